import type { Change, Correction, LogEntry } from './corrections.js';

/** The same text in another context is another source. */
function sourceOf({ source, context = '' }: Correction): string {
  return `${context}\0${source.trim()}`;
}

/** Corrections by source and then by target, each in the order in which it was last added. White space round a text makes no difference. */
class PairIndex {
  readonly sources = new Map<string, Map<string, Correction[]>>();

  /** All that have this one's source and target, oldest first. */
  twinsOf(correction: Correction): Correction[] {
    return this.sources.get(sourceOf(correction))?.get(correction.target.trim()) ?? [];
  }

  add(correction: Correction): void {
    const [source, target] = [sourceOf(correction), correction.target.trim()];
    const twins = this.twinsOf(correction);
    const targets = this.sources.get(source) ?? new Map<string, Correction[]>();
    twins.push(correction);
    targets.delete(target);
    this.sources.set(source, targets.set(target, twins));
  }

  remove(correction: Correction): void {
    const twins = this.twinsOf(correction);
    twins.splice(twins.indexOf(correction), 1);
    if (twins.length > 0) return;
    this.sources.get(sourceOf(correction))?.delete(correction.target.trim());
  }
}

/**
 * The corrections that a log's entries leave in force. A log may have one pair under several ids, as when
 * two processes learn it at once. Such twins count as one correction, which is the newest of them.
 */
export class CorrectionSet {
  /** Oldest first, twins included. */
  private readonly byId = new Map<string, Correction>();
  private readonly pairs = new PairIndex();
  private readonly uncommitted = new Map<string, Change[]>();

  /** `listener` hears of each correction that comes into force, and with nothing, that earlier ones no longer all hold. */
  constructor(private readonly listener: (correction?: Correction) => void = () => undefined) {}

  /** Taking an entry twice in a row changes nothing. */
  take(entry: LogEntry): void {
    if ('commit' in entry) {
      for (const change of this.uncommitted.get(entry.commit) ?? []) this.apply(change);
      this.uncommitted.delete(entry.commit);
      return;
    }
    const { batch, ...change } = entry;
    if (batch === undefined) this.apply(change);
    else if (!this.uncommitted.get(batch)?.push(change)) this.uncommitted.set(batch, [change]);
  }

  clear(): void {
    if (this.byId.size > 0) this.listener();
    for (const map of [this.byId, this.pairs.sources, this.uncommitted]) map.clear();
  }

  get(id: string): Correction | undefined {
    return this.byId.get(id);
  }

  list(): Correction[] {
    return [...this.byId.values()].filter((own) => this.pairs.twinsOf(own).at(-1) === own);
  }

  /** The pairs of batches that have no commit, unless they are in force by another entry. */
  unfinished(): Correction[] {
    return [...this.uncommitted.values()]
      .flat()
      .filter((change) => 'id' in change)
      .filter((own) => this.pairs.twinsOf(own).length === 0);
  }

  /** The correction in force that has this one's source and target. */
  twinOf(correction: Correction): Correction | undefined {
    return this.pairs.twinsOf(correction).at(-1);
  }

  /** Those of some corrections that would not be the newest of their sources unless they were written. */
  unsettled(corrections: readonly Correction[]): Correction[] {
    const [wanted, settled] = [new PairIndex(), new Set<string>()];
    for (const correction of corrections) wanted.add(correction);
    for (const [source, targets] of wanted.sources) {
      const newest = [...(this.pairs.sources.get(source)?.keys() ?? [])].slice(-targets.size);
      if ([...targets.keys()].every((target, k) => target === newest[k])) settled.add(source);
    }
    return corrections.filter(
      (own) => wanted.twinsOf(own).at(-1) === own && !settled.has(sourceOf(own)),
    );
  }

  /** What to write for them. A known pair keeps its id, and is only written again if another translation has overruled it since. */
  changesToAdd(corrections: readonly Correction[]): Change[] {
    return this.unsettled(corrections).flatMap((own) => [
      ...this.changesToRemove([own]),
      { ...own, id: (this.twinOf(own) ?? own).id },
    ]);
  }

  /** What to write so that these pairs are no longer in force, under any id. */
  changesToRemove(corrections: readonly Correction[]): Change[] {
    const twins = new Set(corrections.flatMap((own) => this.pairs.twinsOf(own)));
    return [...twins].map(({ id }) => ({ time: new Date().toISOString(), remove: id }));
  }

  private apply(change: Change): void {
    const known = this.byId.get('remove' in change ? change.remove : change.id);
    if ('remove' in change && known) {
      this.byId.delete(known.id);
      this.pairs.remove(known);
      this.listener();
    } else if ('id' in change && !known) {
      const isNew = !this.twinOf(change);
      this.byId.set(change.id, change);
      this.pairs.add(change);
      this.listener(isNew ? change : undefined);
    }
  }
}
