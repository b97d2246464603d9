import type { Range } from '../segments/layout.js';
import { closenessOf, type Evidence, type Query } from './evidence.js';
import type { Example } from './examples.js';
import { PHRASE_VALUES, type HintedPhrase, type Hints } from './hints.js';
import type { LinkCounts } from './link-counts.js';
import { isWrittenAlike } from './spelling.js';

/** A longer phrase is only taken if it is nearly all of a stretch that the two sentences share. */
const LONGEST = 7;
const SLACK = 2;
const MOST_FOR_A_SPAN = 6;
/** The least that a link's words count for in a lexical weight, since they were seen together. */
const LEAST_LEXICAL = 0.1;

/** Where an example has a phrase pair. */
interface Occurrence {
  example: Example;
  source: Range;
  target: Range;
}

/** What the examples say of a phrase pair. */
interface Candidate {
  first: Occurrence;
  weight: number;
  count: number;
  similarity: number;
}

interface SpanEntry {
  span: Range;
  /** The weight of all occurrences, those that no phrase pair could be made of too. */
  total: number;
  candidates: Map<string, Candidate>;
}

/** The target stretches that are consistent with a source stretch: the tight one, and those with unlinked function words beside it. */
function targetsOf({ alignment: { links, known } }: Example, [start, end]: Range): Range[] {
  let [low, high] = [Infinity, 0];
  for (const [i, j] of links)
    if (i >= start && i < end) [low, high] = [Math.min(low, j), Math.max(high, j + 1)];
  if (high === 0) return [];
  let [first, last] = [low, high];
  while (first > 0 && !known[1][first - 1].isContent) first--;
  while (last < known[1].length && !known[1][last].isContent) last++;
  for (const [i, j] of links) {
    if (j < low) first = Math.max(first, j + 1);
    else if (j >= high) last = Math.min(last, j);
    else if (i < start || i >= end) return [];
  }
  const targets: Range[] = [];
  const ends = new Set([high, Math.min(last, high + 1), last]);
  for (const from of new Set([low, Math.max(first, low - 1), first]))
    for (const to of ends) targets.push([from, to]);
  return targets;
}

/** A phrase table for one sentence, from the stretches that it shares with its near matches. */
export class MatchedPhrases {
  private readonly spans = new Map<number, SpanEntry>();

  constructor(
    private readonly query: Query,
    private readonly counts: LinkCounts,
  ) {}

  add(evidence: Evidence): void {
    const [{ tokens }, own] = [this.query, evidence.example.source.tokens];
    for (const [k, places] of evidence.places.entries()) {
      for (const i of places ?? []) {
        let [before, run] = [0, 1];
        while (
          before <= SLACK &&
          before < Math.min(i, k) &&
          tokens[i - before - 1] === own[k - before - 1]
        )
          before++;
        while (i + run < tokens.length && tokens[i + run] === own[k + run]) run++;
        for (let length = 1; length <= run; length++)
          if (length <= LONGEST || (before <= SLACK && length >= run - SLACK))
            this.addOccurrence(evidence, [i, i + length], [k, k + length]);
      }
    }
  }

  list(): HintedPhrase[] {
    return [...this.spans.values()].flatMap(({ span, total, candidates }) =>
      [...candidates.values()]
        .sort((a, b) => b.weight - a.weight)
        .slice(0, MOST_FOR_A_SPAN)
        .map((candidate) => this.phraseOf(span, total, candidate)),
    );
  }

  /** Whether a comma that joined two clauses in the example would open or close this sentence. */
  private dangles([start, end]: Range, words: string): boolean {
    const { tokens } = this.query;
    if (start === 0 && /^\S?,/u.test(words) && !tokens[0].includes(',')) return true;
    const isLast = end >= tokens.length - 1 && /^\P{L}*$/u.test(tokens[end] ?? '');
    return isLast && /,\P{L}?$/u.test(words) && !tokens[end - 1].includes(',');
  }

  private addOccurrence(evidence: Evidence, span: Range, source: Range): void {
    const { example, weight, similarity } = evidence;
    const key = span[0] * (this.query.tokens.length + 1) + span[1];
    let entry = this.spans.get(key);
    if (!entry) this.spans.set(key, (entry = { span, total: 0, candidates: new Map() }));
    entry.total += weight;
    for (const target of targetsOf(example, source)) {
      const words = example.target.tokens.slice(...target).join(' ');
      if (this.dangles(span, words)) continue;
      let candidate = entry.candidates.get(words);
      if (!candidate) {
        candidate = { first: { example, source, target }, weight: 0, count: 0, similarity: 0 };
        entry.candidates.set(words, candidate);
      }
      candidate.weight += weight;
      candidate.count++;
      candidate.similarity = Math.max(candidate.similarity, similarity);
    }
  }

  private phraseOf(span: Range, total: number, candidate: Candidate): HintedPhrase {
    const { first, weight, count, similarity } = candidate;
    const { example, source, target } = first;
    const [length, share] = [span[1] - span[0], weight / total];
    const links = example.alignment.links.filter(([i]) => i >= source[0] && i < source[1]);
    // `flatMap` would take most of the time here.
    const inner: number[] = [];
    for (const [i, j] of links) inner.push(i - source[0], j - target[0]);
    const values: Record<(typeof PHRASE_VALUES)[number], number> = {
      phrases: 1,
      likely: length * share,
      seen: length * share * Math.log(count),
      near: length * similarity ** 2,
      close: length * closenessOf(similarity),
    };
    const probability = Math.log(0.3 * share);
    const isAlike = isWrittenAlike(
      this.query,
      span,
      example.source.written.slice(...source),
      source[0] === 0,
    );
    const [inverse, direct] = [source, target].map(([from, to], side) => {
      const { known } = example.alignment;
      const best = new Array<number>(to - from).fill(LEAST_LEXICAL / 2);
      for (const link of links) {
        const count = this.counts.linksOf(known[0][link[0]], known[1][link[1]]);
        const share = count / (known[1 - side][link[1 - side]].count + 1);
        best[link[side] - from] = Math.max(best[link[side] - from], share, LEAST_LEXICAL);
      }
      return best.reduce((sum, share) => sum + Math.log(share), 0);
    });
    return {
      span,
      words: example.target.tokens.slice(...target),
      forms: example.forms.slice(...target).map((form) => (isAlike && form) || null),
      links: inner,
      scores: [probability, inverse, probability, direct],
      values: PHRASE_VALUES.map((name) => values[name]),
      ...(typeof example.pair.id === 'string' && { isCorrected: true }),
    };
  }
}

/**
 * The stretches of a match's translation, without the words for what the query does not say. With those, a
 * match for "the next page" would pull "the previous page" towards its own translation.
 */
export function frameOf({ example, places }: Evidence): string[][] {
  const { links } = example.alignment;
  const stretches: string[][] = [[]];
  for (const [j, word] of example.target.tokens.entries()) {
    const sources = links.filter((link) => link[1] === j).map(([i]) => i);
    const isForeign = sources.length > 0 && !sources.some((i) => places[i]);
    if (isForeign) stretches.push([]);
    else stretches[stretches.length - 1].push(word);
  }
  return stretches.filter(({ length }) => length > 0);
}

/** For each content word of the query, how far the near matches' translations of it are preferred to others. */
export function preferencesOf(evidence: readonly Evidence[]): Hints['preferences'] {
  const tallies = new Map<number, { total: number; weights: Map<string, number> }>();
  for (const { example, places, weight } of evidence) {
    const { links, known } = example.alignment;
    for (const [k, own] of places.entries()) {
      for (const i of known[0][k].isContent ? (own ?? []) : []) {
        const tally = tallies.get(i) ?? { total: 0, weights: new Map<string, number>() };
        tallies.set(i, tally);
        tally.total += weight;
        for (const [, j] of links.filter((link) => link[0] === k && known[1][link[1]].isContent))
          tally.weights.set(known[1][j].text, (tally.weights.get(known[1][j].text) ?? 0) + weight);
      }
    }
  }
  return [...tallies].flatMap(([at, { total, weights }]) => {
    const best = Math.max(0, ...weights.values());
    const costOf = (weight: number): number => (best - weight) / (total + 0.1);
    const costs = [...weights].map(([word, weight]): [string, number] => [word, costOf(weight)]);
    return best === 0 ? [] : { at, costs, otherwise: costOf(0) };
  });
}
