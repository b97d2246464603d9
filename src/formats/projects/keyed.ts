/** Compares two catalogues by their keys, and edits the translation in place. */
import { declaredOf, type Segment } from '../../core/segments/segment.js';
import {
  membersBelow,
  type Catalogue,
  type Member,
  type Placed,
  type Unit,
} from '../catalogue/members.js';
import { edited, type Edit } from '../rewriting/adapter.js';
import {
  idleJob,
  sumOfWritten,
  type Changes,
  type Comparison,
  type Part,
  type Revised,
  type Texts,
  type Written,
} from './comparison.js';
import { withLineFeeds } from './lock.js';
import { merged, without, type Tree } from './merge.js';

type Source = Pick<Unit, 'segments' | 'source'>;

/** The texts of a message's plural forms or sentences, as one. */
const sourceOf = ({ segments, source }: Source): string =>
  withLineFeeds(source ?? [...new Set(segments.map((own) => own.source))].join('\n'));

function writtenIn(
  text: string,
  { start, lead = start, message, unit }: Member,
): Written | undefined {
  if (message)
    return message.text === ''
      ? undefined
      : { text: message.text, notes: text.slice(lead, start).trim() };
  const filled =
    unit?.segments.filter(
      ({ state, target }) => (unit.target?.trim() ?? target) && state !== 'untranslated',
    ) ?? [];
  if (filled.length === 0) return undefined;
  return {
    text: unit?.target ?? filled.map(({ target }) => target).join('\n'),
    notes: unit?.notes,
    isConfirmed: filled.some(({ state }) => state !== 'draft'),
  };
}

class Catalogues implements Comparison {
  readonly parts: Part[];
  private readonly byPath = new Map<string, Part>();
  private readonly target?: Tree;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly texts: Texts,
  ) {
    const { target, entries } = texts;
    this.target = target === undefined ? undefined : this.treeOf(target);
    const sources = this.sources();
    const theirs = this.target ? leavesOf(this.target) : new Map<string, Placed>();
    const locked = new Map(entries.map((entry) => [entry.key ?? entry.source, entry]));
    for (const path of new Set([...sources.keys(), ...theirs.keys()])) {
      const [ours, { member, parent } = {}, was] = [
        sources.get(path),
        theirs.get(path),
        locked.get(path),
      ];
      // What is not translated is none of our business, unless it once was.
      if (!ours && !was && member?.message?.isData) continue;
      const source = ours && sourceOf(ours);
      const {
        segments = (ours?.segments ?? []).map((own) => ({ ...own, target: member?.message?.text })),
      } = member?.unit ?? {};
      // A unit says by itself what it was translated from.
      const said = member?.unit && sourceOf(member.unit);
      const written = member && writtenIn(target ?? '', member);
      const sum = written ? sumOfWritten(written) : '';
      const known =
        said === undefined || (was && said === source)
          ? was
          : { source: said, sum, by: was?.sum === sum ? was.by : undefined };
      const isForm =
        segments.length > 1 ||
        parent?.holds === 'forms' ||
        /(?:^|[._])(?:zero|one|two|few|many)$/.test(path);
      this.byPath.set(path, {
        key: path === source ? undefined : path,
        source,
        segments,
        written,
        was: known,
        isForm,
      });
    }
    this.parts = [...this.byPath.values()];
  }

  segmentsOf(source: string, target: string): Segment[] {
    return [{ source, target }];
  }

  revise(changes: Changes): Revised {
    const text = this.catalogue.rewriteLike ? this.withValues(changes) : this.withUnits(changes);
    const written = new Map<Part, Written>();
    for (const [path, { member }] of leavesOf(this.treeOf(text))) {
      const [part, own] = [this.byPath.get(path), writtenIn(text, member)];
      if (part && own) written.set(part, own);
    }
    return { text, written };
  }

  private treeOf(text: string): Tree {
    return { text, root: this.catalogue.outline(text, this.texts.languages) };
  }

  /** The segments of each message that a translation needs, plural forms too, by its path. */
  private sources(): Map<string, Source> {
    const { source, languages } = this.texts;
    const found = new Map<string, Source>();
    const add = (path: string, own: Source): void => {
      const segments = own.segments.map((segment) => ({
        source: segment.source,
        ...declaredOf(segment),
      }));
      if (sourceOf(own).trim() !== '') found.set(path, { segments, source: own.source });
    };
    if (this.catalogue.rewriteLike)
      this.catalogue.rewrite(
        source,
        idleJob(languages, (segment) => add(segment.context ?? '', { segments: [segment] })),
      );
    else
      for (const [
        path,
        {
          member: { unit },
        },
      ] of leavesOf(this.treeOf(source)))
        if (unit && !unit.reviving) add(path, unit);
    return found;
  }

  private membersOf(tree: Tree, holds: (part: Part, member: Member) => unknown): Set<Member> {
    const all = [...leavesOf(tree)].filter(([path, { member }]) =>
      holds(this.byPath.get(path) ?? { segments: [] }, member),
    );
    return new Set(all.map(([, { member }]) => member));
  }

  /** The source is translated, and the target takes the values that it needs from that. */
  private withValues({ drafts, isOurs, job }: Changes): string {
    const [{ source, target }, answered] = [this.texts, new Set<Part>()];
    const translate = (segment: Segment): string | undefined => {
      const part = this.byPath.get(segment.context ?? '');
      const translation = part && drafts.has(part) ? job.translate(segment, part) : undefined;
      if (part && translation !== undefined) answered.add(part);
      return translation;
    };
    const fresh = this.treeOf(
      this.catalogue.rewriteLike?.(source, { ...job, translate }, target) ?? source,
    );
    if (!this.target)
      return without(
        fresh,
        this.membersOf(fresh, (part) => part.source !== undefined && !answered.has(part)),
      );
    const whole = this.treeOf(
      merged(
        this.target,
        fresh,
        this.membersOf(fresh, (part) => answered.has(part)),
      ),
    );
    return without(
      whole,
      this.membersOf(whole, (part) => part.source === undefined && isOurs(part)),
    );
  }

  /** The target takes the units that it needs with no translations, and then has those filled in. */
  private withUnits({ drafts, isOurs, job }: Changes): string {
    const { source } = this.texts;
    const changed = (
      tree: Tree,
      editsOf: (member: Member, part?: Part) => Edit[] | false | undefined,
    ): Tree => {
      const edits = [...leavesOf(tree)].flatMap(
        ([path, { member }]) => editsOf(member, this.byPath.get(path)) || [],
      );
      return edits.length > 0 ? this.treeOf(edited(tree.text, edits)) : tree;
    };
    const blank = changed(this.treeOf(source), ({ unit }) => !unit?.reviving && unit?.blanking);
    let tree =
      this.target ??
      this.treeOf(
        without(
          blank,
          this.membersOf(blank, (_, { unit }) => unit?.reviving),
        ),
      );
    tree = changed(tree, ({ unit }, part) => part?.source !== undefined && unit?.reviving);
    const there = leavesOf(tree);
    // An empty unit that is there may have a person's notes, and so stays if its source is the same.
    const taken = this.membersOf(
      blank,
      (part) => drafts.has(part) && (part.written ?? part.was?.source !== part.source),
    );
    for (const [path, { member }] of leavesOf(blank))
      if (!there.has(path) && this.byPath.get(path)?.source !== undefined) taken.add(member);
    if (this.target && taken.size > 0) tree = this.treeOf(merged(tree, blank, taken));
    const isUnused = (part?: Part): part is Part => part !== undefined && part.source === undefined;
    const gone = this.membersOf(
      tree,
      (part, { unit }) =>
        isUnused(part) &&
        unit?.retiring?.length !== 0 &&
        !unit?.reviving &&
        !unit?.notes &&
        (!part.written || isOurs(part)),
    );
    if (gone.size > 0) tree = this.treeOf(without(tree, gone));
    tree = changed(tree, ({ unit }, part) => isUnused(part) && unit?.retiring);
    const leaves = [...leavesOf(tree)].sort(([, a], [, b]) => a.member.start - b.member.start);
    let at = 0;
    const translate = (segment: Segment, offset: number): string | undefined => {
      while (at + 1 < leaves.length && leaves[at][1].member.end <= offset) at++;
      const part = this.byPath.get(leaves[at][0]);
      return part && drafts.has(part) ? job.translate(segment, part) : undefined;
    };
    return this.catalogue.rewrite(tree.text, { ...job, translate });
  }
}

/** By their paths. Of two with one path the last holds, as it does for the program. */
function leavesOf({ root }: Tree): Map<string, Placed> {
  const leaves = membersBelow(root).filter(({ member }) => member.message ?? member.unit);
  return new Map(leaves.map((own) => [own.path, own]));
}

export function compareKeys(catalogue: Catalogue, texts: Texts): Comparison {
  return new Catalogues(catalogue, texts);
}
