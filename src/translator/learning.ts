import type { Learnt, Snapshot } from '../core/memory/learnt.js';
import { GrowingStore, type CorrectedTerm } from '../core/memory/pair-store.js';
import { exactMatches } from '../core/memory/search.js';
import { CorrectionLog, type LogOptions } from '../formats/correction-log.js';
import type { Correction } from '../formats/corrections.js';
import type { Lesson } from '../formats/lessons.js';
import type { SharedBundle } from '../graph/bundle/open.js';
import { sha256 } from '../graph/cache/fingerprint.js';
import type { LiveCorrections } from '../stages/memory/opened.js';
import { VERSION } from '../version.js';
import { LearningCache } from './learning-cache.js';

/** Up to so many pairs at a time are edits, whose terms are orders. More are a bulk of text, which is only counted. */
export const MOST_EDITS = 100;
/** The counts are saved whenever this many pairs, and a fiftieth of all, have been counted since. */
const WORTH_SAVING = 200;
/** It rises with any change in how corrections are tokenised, aligned or counted. */
const REVISION = 1;
/** Lines that lie closer together than this were written by one `learn`. */
const SAME_RUN_MS = 50;

type Counts = Snapshot & { digest: string; lists: Map<string, number[]> };

/** Corrections as translation searches them. */
export class CorrectionStore extends GrowingStore implements LiveCorrections {
  private saved = 0;

  constructor(private readonly cache?: LearningCache<Counts>) {
    super();
  }

  restore(settings: string): Snapshot | undefined {
    const counts = this.cache?.read();
    const size = counts?.sizes.length ?? Infinity;
    if (size <= this.size && counts?.digest === this.digestOf(settings, size)) {
      this.saved = size;
      if (this.index.size < size) this.index = { size, lists: counts.lists };
      return counts;
    }
    this.cache?.write();
    return undefined;
  }

  keep(settings: string, learnt: Learnt): void {
    if (learnt.size - this.saved < Math.max(WORTH_SAVING, learnt.size / 50)) return;
    this.saved = learnt.size;
    const digest = this.digestOf(settings, learnt.size);
    this.cache?.write({ ...learnt.snapshot(), digest, lists: this.postings() });
  }

  private digestOf(settings: string, size: number): string {
    const pairs = Array.from({ length: size }, (_, k) => {
      const { time, source, target, syntax } = this.pairAt(k);
      return [time, source, target, syntax];
    });
    return sha256(settings + JSON.stringify(pairs));
  }
}

const keyOf = ({ source, target }: Correction): string => sha256(`${source}\0${target}`);

/** The newest edits that were stored without their terms. */
function editsWithoutTerms(corrections: readonly Correction[]): Correction[] {
  const runs: Correction[][] = [];
  let last = -Infinity;
  for (const correction of corrections.filter(({ terms }) => !terms)) {
    const time = Date.parse(correction.time);
    if (Math.abs(time - last) < SAME_RUN_MS) runs[runs.length - 1].push(correction);
    else runs.push([correction]);
    last = time;
  }
  return runs
    .filter(({ length }) => length <= MOST_EDITS)
    .flat()
    .slice(-MOST_EDITS);
}

/** A model's corrections: their log, and the index of them that translation searches. */
export class Learning {
  readonly log: CorrectionLog;
  /** It is made anew after a correction was removed. */
  private store?: CorrectionStore;
  private readonly memory: readonly Lesson[];
  private readonly counts: LearningCache<Counts>;
  private readonly termCache: LearningCache<Map<string, CorrectedTerm[]>>;
  /** Of the edits that the log has without terms, by `keyOf`. */
  private terms = new Map<string, CorrectedTerm[]>();

  constructor(
    { folder, bundle }: SharedBundle,
    options: Pick<LogOptions, 'save' | 'warn'> & { memory?: readonly Lesson[] },
  ) {
    this.memory = options.memory ?? [];
    const key = JSON.stringify([VERSION, REVISION, bundle]);
    this.counts = new LearningCache(
      folder,
      'counts',
      key,
      options.save !== false && this.memory.length === 0,
    );
    this.termCache = new LearningCache(folder, 'terms', key, options.save !== false);
    this.log = new CorrectionLog(folder, {
      ...options,
      listener: (correction) => {
        if (correction) this.store?.add(correction);
        else this.store = undefined;
      },
    });
  }

  /** All corrections, as the log has them now. */
  corrections(): CorrectionStore {
    this.log.refresh();
    if (this.store) return this.store;
    const store = new CorrectionStore(this.counts);
    for (const own of this.log.list())
      store.add(
        own.terms || this.terms.size === 0 ? own : { ...own, terms: this.terms.get(keyOf(own)) },
      );
    // They come last, so that the saved counts of the corrections still hold. Where a correction has spoken, they must then be silent.
    const all =
      this.memory.length > 0 ? Array.from({ length: store.size }, (_, k) => store.pairAt(k)) : [];
    const sources = new Set(all.map(({ source }) => source.trim()));
    const terms = new Set(all.flatMap((own) => own.terms?.map(({ source }) => source) ?? []));
    for (const pair of this.memory.filter(({ source }) => !sources.has(source.trim())))
      store.add({ ...pair, id: 0, terms: pair.terms?.filter(({ source }) => !terms.has(source)) });
    return (this.store = store);
  }

  /** Gives terms to the edits that an earlier release stored, in memory. The log stays as it is. */
  async migrate(termsOf: (edits: Correction[]) => Promise<CorrectedTerm[][]>): Promise<void> {
    const edits = editsWithoutTerms(this.log.list());
    if (edits.length === 0) return;
    const known = this.termCache.read();
    const missing = edits.filter((own) => !known?.has(keyOf(own)));
    const found = missing.length > 0 ? await termsOf(missing) : [];
    this.terms = new Map(
      edits.map((own) => [keyOf(own), known?.get(keyOf(own)) ?? found[missing.indexOf(own)]]),
    );
    if (missing.length > 0 || known?.size !== edits.length) this.termCache.write(this.terms);
    this.store = undefined;
  }

  /** The newest correction of a whole text, with the text's own marks. */
  corrected(source: string): string | undefined {
    const store = this.store ?? this.corrections();
    const found =
      store.size > 0 && source.trim() !== '' ? exactMatches(store, { source }).at(0) : undefined;
    return found && source.replace(source.trim(), () => found.text);
  }
}
