import { dot } from '../collections/arrays.js';
import { SequenceTable } from '../collections/sequence-table.js';
import { AlignedPair, type PhrasePairVisitor } from '../rules/aligned-pair.js';
import { REORDERING_WIDTH, reorderingScoresOf, TO_NEXT } from '../rules/reordering.js';
import { NO_WORD, type Bitext } from './bitext.js';
import type { Query } from './evidence.js';
import type { HintedPhrase, Hints } from './hints.js';
import { SOURCE, TARGET, type LinkCounts } from './link-counts.js';
import { isWrittenAlike } from './spelling.js';

/** As in `extract`. */
const LONGEST = 7;
/** Of a common phrase, so many of the newest occurrences stand for all (Germann 2014). */
const SAMPLE = 50;
const MOST_FOR_A_SPAN = 6;
const MOST_REMEMBERED = 20_000;
/** What Kneser-Ney smoothing takes from a phrase pair that was seen once, twice and more often. */
const DISCOUNTS = [0, 0.8, 1.1, 1.3];

/** What that leaves of a count. An imported table has none, and a pair in it was seen at least once. */
export function discounted(count: number): number {
  const seen = count || 1;
  return seen - Math.min(seen, 1) * DISCOUNTS[Math.min(Math.ceil(seen), DISCOUNTS.length - 1)];
}

/** What each bitext has of one translation of a phrase. */
interface Translation {
  phrase: Pick<HintedPhrase, 'words' | 'forms' | 'links' | 'scores' | 'values' | 'reordering'>;
  /** After the discount. */
  counts: number[];
  /** Of the target words, whatever they translate. */
  targetCounts: number[];
}

interface Entry {
  /** By bitext: all of a phrase's translations, and what their discounts freed. */
  totals: number[];
  freed: number[];
  translations: Translation[];
}

/** A translation while its occurrences are gone through. */
interface Tally {
  words: string[];
  links: number[];
  forms?: (string | null)[];
  counts: number[];
  orientations: number[];
}

/** The phrase pairs of some bitexts, with their counts. It must be made anew when those grow. */
export class CountedPhrases {
  private readonly entries = new Map<string, Entry | undefined>();
  private readonly pair = new AlignedPair();
  private readonly targets = new SequenceTable();

  constructor(
    private readonly bitexts: readonly Bitext[],
    private readonly counts: LinkCounts,
    /** What a link of each bitext counts for. */
    private readonly linkWeights: readonly number[],
    /** Whether the last bitext is that of the corrections. */
    private readonly hasCorrections: boolean,
  ) {}

  /** `weights` says what a count of each bitext is worth beside one of the table. */
  find({ tokens, written }: Query, weights: readonly number[]): Pick<Hints, 'phrases' | 'counted'> {
    const found: Pick<Hints, 'phrases' | 'counted'> = { phrases: [], counted: [] };
    if (this.entries.size > MOST_REMEMBERED) this.entries.clear();
    for (let start = 0; start < tokens.length; start++) {
      let key = start === 0 ? '' : ' ';
      for (let end = start + 1; end <= Math.min(tokens.length, start + LONGEST); end++) {
        key += `${tokens[end - 1]} ${written[end - 1]} `;
        if (!this.entries.has(key))
          this.entries.set(key, this.entryOf({ tokens, written }, start, end));
        const entry = this.entries.get(key);
        if (!entry) break;
        if (entry.translations.length === 0) continue;
        const span: [number, number] = [start, end];
        found.counted.push({
          span,
          total: dot(weights, entry.totals),
          freed: dot(weights, entry.freed),
        });
        for (const { phrase, counts, targetCounts } of entry.translations)
          found.phrases.push({
            span,
            words: phrase.words,
            forms: phrase.forms,
            links: phrase.links,
            scores: phrase.scores,
            values: phrase.values,
            reordering: phrase.reordering,
            count: dot(weights, counts),
            targetCount: dot(weights, targetCounts),
            // Tuning only knows the first corpus. At the weight of corrections, each word in one would outbid its rivals everywhere.
            weight: weights[0],
            isCorrected: this.hasCorrections && counts[counts.length - 1] > 0,
          });
      }
    }
    return found;
  }

  /** There is none if no bitext has the words. */
  private entryOf(query: Omit<Query, 'text'>, start: number, end: number): Entry | undefined {
    const { bitexts } = this;
    const source = query.tokens.slice(start, end);
    const tallies = new Map<string, Tally>();
    const scales = bitexts.map(({ sides }, k) => {
      const places = sides[SOURCE].placesOf(source);
      const sample = places.slice(-SAMPLE).reverse();
      if (sample.length > 0) this.tally(k, sample, query, [start, end], tallies);
      return sample.length > 0 ? places.length / sample.length : 0;
    });
    if (scales.every((scale) => scale === 0)) return undefined;
    const [totals, freed] = [scales.map(() => 0), scales.map(() => 0)];
    const all = [...tallies.values()].map((tally) => ({
      tally,
      counts: tally.counts.map((count, k) => {
        const kept = count > 0 ? discounted(count) : 0;
        totals[k] += scales[k] * count;
        freed[k] += scales[k] * (count - kept);
        return scales[k] * kept;
      }),
    }));
    const translations = all
      .sort((a, b) => dot(this.linkWeights, b.counts) - dot(this.linkWeights, a.counts))
      .slice(0, MOST_FOR_A_SPAN)
      .map(({ tally: { words, links, forms, orientations }, counts }) => {
        const [inverse, direct] = this.lexicalWeights([source, words], links);
        return {
          phrase: {
            words,
            links,
            forms: forms ?? words.map(() => null),
            scores: [0, inverse, 0, direct],
            values: [],
            reordering: reorderingScoresOf(orientations),
          },
          counts,
          targetCounts: bitexts.map(({ sides }) => sides[TARGET].placesOf(words).length),
        };
      });
    return { totals, freed, translations };
  }

  /** Counts the translations that a phrase has at some places of bitext `k`. */
  private tally(
    k: number,
    places: readonly number[],
    query: Omit<Query, 'text'>,
    span: [number, number],
    tallies: Map<string, Tally>,
  ): void {
    const [{ pair, targets }, bitext] = [this, this.bitexts[k]];
    const [source, target] = bitext.sides;
    /** By the id that `targets` gives. */
    const known: Tally[] = [];
    let s = 0;
    const tallyOf = (start: number, end: number, from: number, to: number): Tally => {
      const words = target.words.words(pair.target.subarray(from, to));
      const key = words.join(' ');
      const tally = tallies.get(key) ?? {
        words,
        links: pair.linksWithin(start, end, from),
        counts: this.bitexts.map(() => 0),
        orientations: new Array<number>(REORDERING_WIDTH).fill(0),
      };
      tallies.set(key, tally);
      return tally;
    };
    const visitor: PhrasePairVisitor = {
      addPhrasePair(start, end, from, to) {
        const tally = (known[targets.add(pair.target, from, to)] ??= tallyOf(start, end, from, to));
        tally.counts[k]++;
        tally.orientations[pair.orientationBefore(start, end, from)]++;
        tally.orientations[TO_NEXT + pair.orientationAfter(start, end, to)]++;
        if (
          !tally.forms &&
          isWrittenAlike(query, span, source.writtenAt(s, start, end), start === 0)
        )
          tally.forms = target.writtenAt(s, from, to).map((form) => form || null);
      },
    };
    targets.clear();
    for (const place of places) {
      s = source.sentenceOf.items[place];
      const first = place - source.starts.items[s];
      pair.load(source.sentence(s), target.sentence(s), bitext.linksIn(s));
      pair.forEachTranslation(first, first + span[1] - span[0], LONGEST, visitor);
    }
  }

  /** The logarithms of lex(f | e) and lex(e | f), by the links of all corpora (Koehn, Och and Marcu 2003). */
  private lexicalWeights(sides: readonly string[][], links: readonly number[]): number[] {
    return sides.map((words, side) => {
      let sum = 0;
      for (let at = 0; at < words.length; at++) {
        let mass = 0;
        let partners = 0;
        for (let link = 0; link < links.length; link += 2) {
          if (links[link + side] !== at) continue;
          mass += this.probability(side, words[at], sides[1 - side][links[link + 1 - side]]);
          partners++;
        }
        sum += Math.log(partners > 0 ? mass / partners : this.probability(side, words[at]));
      }
      return sum;
    });
  }

  /** That of a word of one side, given a word of the other side or none. */
  private probability(side: number, word: string, given?: string): number {
    const { counts, bitexts, linkWeights } = this;
    const own = counts.know(side, word);
    const other = given === undefined ? undefined : counts.know(1 - side, given);
    let [count, total] = other
      ? [side === SOURCE ? counts.linksOf(own, other) : counts.linksOf(other, own), other.count]
      : counts.unlinkedOf(side, own);
    for (let k = 0; k < bitexts.length; k++) {
      const { sides, unlinked } = bitexts[k];
      const ours = sides[side].words.find(word);
      const theirs = given === undefined ? NO_WORD : sides[1 - side].words.find(given);
      const links =
        side === SOURCE ? bitexts[k].linksOf(ours, theirs) : bitexts[k].linksOf(theirs, ours);
      count += linkWeights[k] * links;
      total += linkWeights[k] * (other ? sides[1 - side].countOf(theirs) : unlinked[side]);
    }
    return count / total;
  }
}
