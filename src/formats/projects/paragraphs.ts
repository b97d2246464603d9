/** Compares two pages by their paragraphs. The translation follows the source's order, and keeps its own bytes wherever the source has not changed. */
import { CODE } from '../../core/segments/marks.js';
import type { Segment } from '../../core/segments/segment.js';
import { lineEndOf, type Adapter } from '../rewriting/adapter.js';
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
import { paragraphsOf, plainOf, shapeOf, sumOfGap, type Paragraph } from './page.js';
import { likeness, pairEqual, pairRest, type Pairing } from './pairing.js';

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

  revise(changes: Changes): Revised {
    const { adapter, ours, theirs, parts, partners, strays, texts } = this;
    const { fresh, answered } = this.translated(changes);
    const lineEnd = lineEndOf(texts.target ?? texts.source);
    const anew = (text: string): string => text.replace(/\r?\n/g, lineEnd);
    const endOf = (gap: string): string => adapter.paragraphEnd?.exec(gap)?.[0] ?? '';
    const [written, keptGaps] = [new Map<Part, Written>(), new Set<number>()];
    const carried = this.carriedGaps(fresh);
    let text = '';
    for (const [i, own] of fresh.entries()) {
      const [j, { extras, keepsGap }] = [partners.get(i), this.wayTo(i)];
      for (const extra of extras) {
        text += theirs[extra].before + theirs[extra].text;
        written.set(strays.get(extra) ?? parts[i], { text: theirs[extra].text });
        keptGaps.add(extra);
      }
      if (j !== undefined && keepsGap) {
        text += theirs[j].before;
        keptGaps.add(j);
      } else if (extras.length > 0) {
        // The person's paragraph is closed as they closed it, and the next is opened as the source does.
        const opening = i > 0 ? own.before.slice(endOf(own.before).length) : `\n\n${own.before}`;
        text += endOf(theirs[extras[extras.length - 1] + 1].before) + anew(opening);
      } else text += anew(carried.get(i)?.text ?? own.before);
      keptGaps.add(carried.get(i)?.from ?? -1);
      const paragraph = j === undefined || answered.has(i) ? anew(own.text) : theirs[j].text;
      written.set(parts[i], { text: paragraph });
      text += paragraph;
    }
    const known = new Set([
      ...texts.entries.map(({ before }) => before),
      ...[...ours, ...fresh].map(({ before }) => sumOfGap(before)),
    ]);
    const displaced = theirs.flatMap(({ before }, j) =>
      keptGaps.has(j) || known.has(sumOfGap(before)) || !/\p{L}/u.test(before) ? [] : before,
    );
    return { text, written, displaced };
  }

  /** The source with its drafts translated, and the places of those that got a translation. */
  private translated({ drafts, job }: Changes): { fresh: Paragraph[]; answered: Set<number> } {
    const [{ parts, partners, theirs }, answered] = [this, new Set<number>()];
    const fresh = paragraphsOf(this.adapter, this.texts.source, job, (segment, i) => {
      if (drafts.has(parts[i])) {
        const translation = job.translate(segment, parts[i]);
        if (translation !== undefined) answered.add(i);
        return translation;
      }
      // A link to a heading must follow the heading that stays.
      const j = partners.get(i);
      return j === undefined || CODE.test(segment.source) ? undefined : plainOf(theirs[j]);
    });
    return { fresh, answered };
  }

  /** Where paragraphs have come or gone beside a picture or a block of code that is otherwise unchanged, the translation's own version of that goes with it. */
  private carriedGaps(fresh: readonly Paragraph[]): Map<number, { text: string; from: number }> {
    const { ours, theirs, parts, partners } = this;
    const carried = new Map<number, { text: string; from: number }>();
    // The first line of a gap closes the paragraph before it, and the last opens the next.
    const joined = (head: string, tail: string, cut: (gap: string) => number): string =>
      head.slice(0, cut(head)) + tail.slice(cut(tail));
    const [first, last] = [
      (gap: string) => gap.indexOf('\n') + 1,
      (gap: string) => gap.lastIndexOf('\n') + 1,
    ];
    for (const [i, from] of partners) {
      let start = i;
      while (start > 0 && !partners.has(start - 1)) start--;
      const { was, before } = parts[i];
      const next = (partners.get(i - 1) ?? NaN) + 1;
      const gone = this.strays.get(next)?.was;
      if (gone?.source && gone.before === before)
        carried.set(i, { text: theirs[next].before, from: next });
      if (start === i || !was || was.before === before || partners.get(start - 1) !== from - 1)
        continue;
      const wasSo = (cut: typeof first): boolean =>
        sumOfGap(joined(ours[start].before, ours[i].before, cut)) === was.before;
      if (wasSo(last))
        carried.set(start, { text: joined(theirs[from].before, fresh[start].before, last), from });
      else if (wasSo(first))
        carried.set(i, { text: joined(fresh[i].before, theirs[from].before, first), from });
    }
    return carried;
  }

  /** What comes before a paragraph of the source: a person's own paragraphs that follow the one before it, and then the translation's markup or the source's. */
  private wayTo(i: number): { extras: number[]; keepsGap: boolean } {
    const { partners, strays } = this;
    const [{ was, before }, j] = [this.parts[i], partners.get(i)];
    const first = i === 0 ? 0 : (partners.get(i - 1) ?? NaN) + 1;
    const between: number[] = [];
    while (strays.has(first + between.length)) between.push(first + between.length);
    const mayKeep = j !== undefined && (!was || was.before === before);
    // Nothing can stand before a page's front matter or its head, unless that is the translation's own.
    const hasRoom = i > 0 || mayKeep || !/\p{L}/u.test(this.ours[0].before);
    const extras = hasRoom ? between.filter((own) => !strays.get(own)?.was?.source) : [];
    const follows = j === first + between.length && extras.length === between.length;
    const standsAlone =
      was !== undefined &&
      extras.length === 0 &&
      i > 0 &&
      j !== undefined &&
      j > 0 &&
      (!strays.has(j - 1) || Boolean(strays.get(j - 1)?.was?.source));
    return { extras, keepsGap: mayKeep && (follows || standsAlone) };
  }

  private read(page: string): Paragraph[] {
    return paragraphsOf(
      this.adapter,
      page,
      idleJob({ source: this.texts.languages.source, target: 'und' }),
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
