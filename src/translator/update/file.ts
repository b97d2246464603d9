/** One file of a project on its way through an update. */
import { existsSync, readFileSync } from 'node:fs';
import { areForms } from '../../core/memory/kin.js';
import { searchWords } from '../../core/memory/pair-store.js';
import type { Segment, TranslatedSegment } from '../../core/segments/segment.js';
import { InputError, UsageError } from '../../errors.js';
import { isCatalogue } from '../../formats/catalogue/members.js';
import type { Lesson } from '../../formats/lessons.js';
import { answering } from '../../formats/passes.js';
import { compare } from '../../formats/projects/compare.js';
import {
  hasBothChanged,
  ownerOf,
  pairsOf,
  type Changes,
  type Comparison,
  type Part,
  type Revised,
} from '../../formats/projects/comparison.js';
import { sumOf, type LockedFile, type Wording } from '../../formats/projects/lock.js';
import type { Adapter, Job, Opened } from '../../formats/rewriting/adapter.js';
import { labelOf } from '../../graph/run/input-files.js';
import { openBytes, type DocumentOptions } from '../documents.js';
import { faultIn } from './faults.js';
import { isSameFile, type FilePair } from './project.js';
import { recordOf } from './record.js';

export interface Finding {
  file: string;
  /** The key, or else the source. */
  name: string;
  kind: 'missing' | 'stale' | 'broken';
  cause?: string;
}

export type Answers = ReadonlyMap<string, TranslatedSegment>;
type Glosses = ReadonlyMap<string, string>;

export const BY_CONTEXT = { knowsContexts: true };

export class ProjectFile {
  readonly label: string;
  /** Neither file has changed since an update that left nothing to do. */
  readonly isSettled: boolean;
  private readonly source: Opened;
  private readonly target?: Opened;
  private readonly bytes?: Buffer;
  private compared?: Comparison;
  private glosses?: Glosses;
  private bySource?: Map<string | undefined, Part[]>;

  constructor(
    readonly paths: FilePair,
    readonly adapter: Adapter,
    readonly locked: LockedFile,
    private readonly languages: Job['languages'],
    private readonly options: DocumentOptions,
  ) {
    this.label = labelOf(paths.target);
    if (isSameFile(paths) && !(isCatalogue(adapter) && !adapter.rewriteLike))
      throw new UsageError({
        file: this.label,
        cause: 'this is the source, and cannot be its translation too',
        cure: 'Name another file or folder.',
      });
    const open = (path: string, bytes: Buffer): Opened =>
      this.blaming(path, () =>
        openBytes(bytes, adapter, languages, { ...options, file: labelOf(path) }),
      );
    this.source = open(paths.source, readFileSync(paths.source));
    this.bytes = existsSync(paths.target) ? readFileSync(paths.target) : undefined;
    this.target = this.bytes?.length ? open(paths.target, this.bytes) : undefined;
    this.isSettled = this.target !== undefined && locked.sum === this.sumWith(this.target.text);
  }

  get comparison(): Comparison {
    const { adapter, source, target, locked, languages, glosses } = this;
    const texts = { source: source.text, entries: locked.entries, languages, glosses };
    try {
      return (this.compared ??= compare(adapter, { ...texts, target: target?.text }));
    } catch (error) {
      // Only reading the source alone tells which of the two is at fault.
      this.blaming(this.paths.source, () => compare(adapter, texts));
      return this.blaming(this.paths.target, () => {
        throw error;
      });
    }
  }

  /** The texts whose translations would settle a doubt: which paragraphs belong together, and which source a person had in mind. */
  get doubtful(): string[] {
    const { doubtful = [], parts } = this.comparison;
    return [...doubtful, ...parts.filter(hasBothChanged).flatMap((part) => this.sourcesOf(part))];
  }

  consider(glosses: Glosses): void {
    this.glosses = glosses;
    if (this.comparison.doubtful?.length) this.compared = undefined;
  }

  /** What is wrong now, or will still be once some parts are `done`. */
  findings(done?: ReadonlyMap<Part, unknown>): Finding[] {
    const found = this.comparison.parts
      .filter((part) => !done?.has(part))
      .flatMap((part): Finding[] => {
        const about = {
          file: this.label,
          name: part.isWhole ? '' : (part.key ?? part.source ?? ''),
        };
        const need = this.needOf(part);
        if (need && part.isWhole && ownerOf(part) === 'person')
          return [
            {
              ...about,
              kind: need,
              cause: 'a person has edited it, so move it away to get a new draft',
            },
          ];
        if (need) return [{ ...about, kind: need }];
        const cause = part.source === undefined ? undefined : faultIn(part, this.languages.target);
        return cause ? [{ ...about, kind: 'broken', cause }] : [];
      });
    return !done && this.comparison.isOutdated && !found.some(({ kind }) => kind !== 'broken')
      ? [...found, { file: this.label, name: '', kind: 'stale' }]
      : found;
  }

  /** The sources that people have translated here, each with a way to its pairs. A settled file is only read if they are wanted. */
  translated(): { source: string; pairs(): Lesson[] }[] {
    const earlier = this.locked.earlier.flatMap(({ source, target }) =>
      source ? { source, pairs: () => this.comparison.segmentsOf(source, target) as Lesson[] } : [],
    );
    const pairsFor = (source: string): Lesson[] =>
      this.partsFrom(source).flatMap((part) =>
        pairsOf(this.comparison, part, part.source !== undefined && !this.needOf(part)),
      );
    const sources = this.isSettled
      ? this.locked.entries.flatMap(({ source, by }) => (source && !by ? source : []))
      : this.comparison.parts.flatMap((part) =>
          ownerOf(part) === 'person' ? (part.was?.source ?? part.source ?? []) : [],
        );
    return [
      ...[...new Set(sources)].map((source) => ({ source, pairs: () => pairsFor(source) })),
      ...earlier,
    ];
  }

  /** The segments of each part that needs a new translation. */
  wanted(): Map<Part, Segment[]> {
    if (this.isSettled) return new Map();
    const drafts = this.comparison.parts.filter(
      (part) => this.needOf(part) && !(part.isWhole && ownerOf(part) === 'person'),
    );
    const wanted = new Map(drafts.map((part) => [part, new Array<Segment>()]));
    const translate = (segment: Segment, part: Part): string => {
      wanted.get(part)?.push(segment);
      return segment.source;
    };
    if (drafts.length > 0)
      this.revised(new Set(drafts), {
        languages: this.languages,
        warn: () => undefined,
        translate,
      });
    return wanted;
  }

  /** The translation and its lock, once the parts that are `done` have their answers. */
  updated(
    done: ReadonlyMap<Part, unknown>,
    answers: Answers,
  ): { content?: Buffer; locked: LockedFile; saved: Wording[] } {
    const warn = (message: string): void => this.options.warn?.(message);
    const { parts } = this.comparison;
    // A unit that stays untranslated must still be there for a person to translate.
    const drafts = new Set(
      parts.filter((part) => done.has(part) || (this.needOf(part) === 'missing' && !part.written)),
    );
    const { translate, answerTo } = answering(answers, BY_CONTEXT);
    const revised = this.revised(drafts, {
      languages: this.languages,
      warn,
      answerTo,
      translate: (segment, part) => (done.has(part) ? translate(segment, 0) : undefined),
    });
    const isStale = (part: Part): boolean => this.needOf(part) === 'stale';
    const { entries, saved } = recordOf(revised, {
      parts,
      done,
      isStale,
      earlier: this.locked.earlier,
    });
    if (saved.length > 0)
      warn(
        `${saved.length} text(s) by people had to make way for the changed source, and are kept under "earlier" in the lock`,
      );
    for (const part of parts.filter((own) => hasBothChanged(own) && !this.needOf(own)))
      warn(
        `${JSON.stringify(part.key ?? part.source)} has changed in both files, and its translation stays`,
      );
    const { text } = revised;
    const writer = this.target && !this.adapter.open ? this.target : this.source;
    const sum = this.findings(done).length === 0 ? this.sumWith(text) : undefined;
    return {
      content: text === this.target?.text ? undefined : writer.write(text),
      saved,
      locked: { sum, entries, earlier: [...this.locked.earlier, ...saved] },
    };
  }

  /** A catalogue with no message, such as Android's colours, needs no translation. */
  get isNeedless(): boolean {
    return (
      !this.target &&
      isCatalogue(this.adapter) &&
      !this.comparison.parts.some(({ source }) => source)
    );
  }

  /** Whether somebody has written to the translation since it was read. */
  hasChanged(): boolean {
    const { target } = this.paths;
    return existsSync(target) && !this.bytes?.equals(readFileSync(target));
  }

  private revised(drafts: ReadonlySet<Part>, job: Changes['job']): Revised {
    const isOurs = (part: Part): boolean =>
      part.was?.by !== undefined && ownerOf(part) !== 'person';
    return this.blaming(this.paths.target, () => this.comparison.revise({ drafts, isOurs, job }));
  }

  private needOf(part: Part): 'missing' | 'stale' | undefined {
    const { source, written, was } = part;
    if (!source) return undefined;
    if (!written || ownerOf(part) === 'source') return 'missing';
    if (was?.source === undefined || was.source === source) return undefined;
    return hasBothChanged(part) && this.fitsNewSource(part) ? undefined : 'stale';
  }

  /** A person may have reviewed the draft before the source changed, or have changed both. The words in which the two sources' translations differ tell which. */
  private fitsNewSource(part: Part): boolean {
    const [old, now] = this.sourcesOf(part).map((text) =>
      searchWords(this.glosses?.get(text) ?? text),
    );
    const theirs = searchWords(part.segments.at(0)?.target ?? '');
    const [gone, come] = [
      old.filter((word) => !now.includes(word)),
      now.filter((word) => !old.includes(word)),
    ];
    const countOf = (words: string[]): number =>
      words.filter((word) => theirs.some((own) => areForms(own, word))).length;
    // If nothing tells, theirs stays, unless the source has only grown and theirs has none of that.
    return (
      !faultIn(part, this.languages.target) &&
      (countOf(come) === countOf(gone)
        ? gone.length > 0 && countOf(gone) === 0
        : countOf(come) > countOf(gone))
    );
  }

  private sourcesOf({ was, source }: Part): string[] {
    return [was?.source, source].map(
      (text = '') => this.comparison.segmentsOf(text, '').at(0)?.source ?? '',
    );
  }

  private partsFrom(source: string): Part[] {
    if (!this.bySource) {
      this.bySource = new Map();
      for (const part of this.comparison.parts) {
        const own = part.was?.source ?? part.source;
        if (!this.bySource.get(own)?.push(part)) this.bySource.set(own, [part]);
      }
    }
    return this.bySource.get(source) ?? [];
  }

  private sumWith(target: string): string {
    return sumOf(
      [isSameFile(this.paths) ? '' : this.source.text, target, this.languages.target].join('\0'),
    );
  }

  private blaming<T>(path: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError
        ? new InputError({ file: labelOf(path), ...error.problem })
        : error;
    }
  }
}
