/** Compares two pages by their paragraphs. The translation follows the source's order, and keeps its own bytes wherever the source has not changed. */
import { CODE, withoutCodes } from '../../core/segments/marks.js';
import type { Segment } from '../../core/segments/segment.js';
import { InputError } from '../../errors.js';
import { lineEndOf, type Adapter, type Job } from '../rewriting/adapter.js';
import {
  idleJob,
  type Changes,
  type Comparison,
  type Part,
  type Revised,
  type Texts,
  type Written,
} from './comparison.js';
import { sumOf, withLineFeeds, type Entry } from './lock.js';
import { likeness, pairEqual, pairRest, type Pairing } from './pairing.js';

/** A page is a list of these. The last has no text, and only holds what ends the page. */
interface Paragraph {
  before: string;
  text: string;
  segments: Segment[];
}

/** Unicode sets this noncharacter aside for use within a program. */
const FENCE = '\ufdee';
const NO_LANGUAGE = 'und';

/** `translate` is also told the number of the paragraph. */
function paragraphsOf(
  adapter: Adapter,
  page: string,
  job: Omit<Job, 'translate'>,
  translate?: (segment: Segment, k: number) => string | undefined,
): Paragraph[] {
  const all: Segment[][] = [[]];
  const written = adapter.rewrite(page, {
    ...job,
    translate(segment) {
      const own = all[all.length - 1];
      if (own.at(-1)?.source !== segment.source) own.push(segment);
      return translate?.(segment, all.length - 1);
    },
    mark: (text) => (all[all.length - 1].length > 0 && all.push([]) ? FENCE + text + FENCE : text),
  });
  const pieces = written.split(FENCE);
  if (pieces.length !== 2 * all.length - 1 || (!translate && pieces.join('') !== page))
    throw new InputError({
      cause: 'the paragraphs of this page cannot be told apart',
      cure: 'Translate it anew with `ctxsmt translate`.',
    });
  return all.map((segments, k) => ({
    before: pieces[2 * k],
    text: pieces[2 * k + 1] ?? '',
    segments,
  }));
}

const plainOf = ({ segments }: Paragraph): string =>
  withoutCodes(segments.at(-1)?.source ?? '', '');
const sumOfGap = (gap: string): string | undefined =>
  /^(?:\r?\n){2}$/.test(gap) ? undefined : sumOf(gap);
/** What a paragraph's markup starts with, such as `## ` or `<li>`. */
const shapeOf = ({ before }: Paragraph): string =>
  /<\w+(?=[^<>]*>\s*$)|[^\n]{0,8}$/.exec(before.slice(-300))?.[0].replace(/\d+/, '1') ?? '';

class Pages implements Comparison {
  readonly parts: Part[];
  readonly isOutdated: boolean;
  readonly doubtful: string[] = [];
  private readonly ours: Paragraph[];
  private readonly theirs: Paragraph[];
  private readonly partners: Pairing;
  /** The parts that only the translation has, by their place in it. */
  private readonly strays = new Map<number, Part>();

  constructor(
    private readonly adapter: Adapter,
    private readonly texts: Texts,
  ) {
    const { source, target, entries } = texts;
    const [ours, theirs] = [
      (this.ours = this.read(source)),
      (this.theirs = target === undefined ? [] : this.read(target)),
    ];
    const [toSource, toTarget] = this.placesOf(entries);
    this.partners = this.paired(toSource, toTarget);
    const [ofSource, ofTarget] = [toSource, toTarget].map(
      (pairs) => new Map([...pairs].map(([k, at]) => [at, entries[k]])),
    );
    this.parts = ours.map((own, i): Part => {
      const other = theirs[this.partners.get(i) ?? -1] as Paragraph | undefined;
      const segments =
        own.text === '' ? [] : [{ source: plainOf(own), target: other && plainOf(other) }];
      return {
        source: withLineFeeds(own.text),
        segments,
        written: other && { text: other.text },
        was: ofSource.get(i),
        before: sumOfGap(own.before),
      };
    });
    const taken = new Set(this.partners.values());
    for (const [j, { text }] of theirs.entries())
      if (!taken.has(j))
        this.strays.set(j, { segments: [], written: { text }, was: ofTarget.get(j) });
    this.isOutdated =
      this.parts.some(({ was, before }) => was && was.before !== before) ||
      [...this.strays.values()].some(({ was }) => was?.source);
    this.parts.push(...this.strays.values());
  }

  segmentsOf(...sides: [string, string]): Segment[] {
    const [source, target] = sides.map((text) => this.read(text).map(plainOf).join(' ').trim());
    return [{ source, target }];
  }

  revise({ drafts, job }: Changes): Revised {
    const { adapter, ours, theirs, parts, partners, strays, texts } = this;
    const answered = new Set<number>();
    const fresh = paragraphsOf(adapter, texts.source, job, (segment, i) => {
      if (drafts.has(parts[i])) {
        const translation = job.translate(segment, parts[i]);
        if (translation !== undefined) answered.add(i);
        return translation;
      }
      // A link to a heading must follow the heading that stays.
      const kept = theirs[partners.get(i) ?? -1] as Paragraph | undefined;
      return kept && !CODE.test(segment.source) ? plainOf(kept) : undefined;
    });
    const lineEnd = lineEndOf(texts.target ?? texts.source);
    const anew = (text: string): string => text.replace(/\r?\n/g, lineEnd);
    const endOf = (gap: string): string => adapter.paragraphEnd?.exec(gap)?.[0] ?? '';
    const [written, used] = [new Map<Part, Written>(), new Set<number>()];
    let [text, last]: [string, number | undefined] = ['', -1];
    for (const [i, own] of fresh.entries()) {
      const [part, j] = [parts[i], partners.get(i)];
      // A person's own paragraphs stay after the one that they follow.
      let [next, extra] = [(last ?? NaN) + 1, -1];
      const isAdjacent = (): boolean =>
        j === next &&
        (!part.was || part.was.before === part.before) &&
        [...Array(next - (last ?? 0) - 1).keys()].every((k) => used.has((last ?? 0) + 1 + k));
      const mayLead =
        i > 0 ||
        !/\p{L}/u.test(own.before) ||
        (j !== undefined && part.was?.before === (part.was && part.before));
      for (let stray; (stray = strays.get(next)); next++) {
        if (stray.was?.source || !mayLead) continue;
        text += theirs[next].before + theirs[next].text;
        written.set(stray, { text: theirs[(extra = next)].text });
        used.add(next);
      }
      const keepsGap =
        j !== undefined &&
        (isAdjacent() ||
          (extra < 0 &&
            part.was?.before === part.before &&
            part.was !== undefined &&
            !strays.has(j - 1) &&
            i > 0 &&
            j > 0));
      if (keepsGap) used.add(j);
      if (keepsGap) text += theirs[j].before;
      else if (extra < 0) text += anew(own.before);
      else
        text +=
          endOf(theirs[extra + 1].before) +
          anew(i > 0 ? own.before.slice(endOf(own.before).length) : `\n\n${own.before}`);
      const paragraph = j === undefined || answered.has(i) ? anew(own.text) : theirs[j].text;
      written.set(part, { text: paragraph });
      text += paragraph;
      last = j;
    }
    const known = new Set([
      ...texts.entries.map(({ before }) => before),
      ...[...ours, ...fresh].map(({ before }) => sumOfGap(before)),
    ]);
    const displaced = theirs.flatMap(({ before }, j) =>
      used.has(j) || known.has(sumOfGap(before)) || !/\p{L}/u.test(before) ? [] : before,
    );
    return { text, written, displaced };
  }

  private read(page: string): Paragraph[] {
    return paragraphsOf(
      this.adapter,
      page,
      idleJob({ source: this.texts.languages.source, target: NO_LANGUAGE }),
    );
  }

  /** Where the lock's paragraphs now are in the source, and in the translation. The end of a page is the end of the others. */
  private placesOf(entries: readonly Entry[]): Pairing[] {
    const { ours, theirs } = this;
    const alike = likeness();
    const toSource = pairRest(
      pairEqual(
        entries.map(({ source }) => source),
        ours.map(({ text }) => withLineFeeds(text)),
      ),
      [entries.length, ours.length],
      (k, i) =>
        entries[k].source && ours[i].text
          ? alike(entries[k].source, ours[i].text) -
            (entries[k].before === sumOfGap(ours[i].before) ? 0.15 : 0.3)
          : -1,
    );
    const toTarget = pairRest(
      pairEqual(
        entries.map(({ sum }) => sum),
        theirs.map(({ text }) => sumOf(text)),
      ),
      [entries.length, theirs.length],
      (k, j) =>
        entries[k].source === '' || theirs[j].text === ''
          ? -1
          : 1 +
            (entries[k].source === undefined
              ? 0
              : this.fit(toSource.get(k), entries[k].source, j, alike)),
    );
    return [toSource, toTarget];
  }

  /** From about −1 to 1, how well a paragraph of the translation suits a source. */
  private fit(
    i: number | undefined,
    source: string,
    j: number,
    alike: ReturnType<typeof likeness>,
  ): number {
    const [own, other] = [this.ours[i ?? -1] as Paragraph | undefined, this.theirs[j]];
    const gloss = own && this.texts.glosses?.get(plainOf(own));
    const shape = own && (shapeOf(own) === shapeOf(other) ? 0.1 : -0.3);
    const lengths = Math.abs(Math.log((source.length + 10) / (other.text.length + 10)));
    return (
      Math.max(alike(source, other.text), gloss ? alike(gloss, plainOf(other)) : 0) +
      (shape ?? 0) -
      Math.min(0.6, 0.3 * lengths)
    );
  }

  /** Paragraphs that the lock does not know are paired by their shapes, their lengths and their words. */
  private paired(toSource: Pairing, toTarget: Pairing): Pairing {
    const { ours, theirs } = this;
    const pairs: Pairing = new Map(
      [...toSource].flatMap(([k, i]) => (toTarget.has(k) ? [[i, toTarget.get(k) ?? 0]] : [])),
    );
    if (theirs.length === 0) return pairs;
    const isTwin =
      ours.length === theirs.length && ours.every((own, i) => shapeOf(own) === shapeOf(theirs[i]));
    if (toSource.size === 0 && isTwin) return new Map(ours.map((_, i) => [i, i]));
    pairs.set(ours.length - 1, theirs.length - 1);
    const [locked, alike] = [new Set(toTarget.values()), likeness()];
    const doubtful = new Set<string>();
    // With a lock, a paragraph that is new in the translation is more likely a person's own.
    const all = pairRest(pairs, [ours.length, theirs.length], (i, j) => {
      if (locked.has(j)) return -1;
      doubtful.add(plainOf(ours[i]));
      return (
        this.fit(i, ours[i].text, j, alike) +
        (toSource.size > 0 ? -0.25 : this.texts.glosses ? -0.1 : 0.2)
      );
    });
    if (!this.texts.glosses) for (const text of doubtful) this.doubtful.push(text);
    return all;
  }
}

export function compareParagraphs(adapter: Adapter, texts: Texts): Comparison {
  return new Pages(adapter, texts);
}
