import { editDistance } from '../metrics/wer.js';
import type { Example, Examples } from './examples.js';
import { likePairs } from './search.js';

/** A sentence to translate. */
export interface Query {
  /** With its marks. */
  text: string;
  tokens: readonly string[];
  written: readonly string[];
}

/** An example beside a query. */
export interface Evidence {
  example: Example;
  /** 1 less their word edit distance over the longer length: the fuzzy match score. */
  similarity: number;
  /** How much it counts where examples disagree. */
  weight: number;
  /** For each source token of the example, where the query has it. */
  places: (number[] | undefined)[];
}

/** All pairs are counted anyway, so only the nearest add anything. */
const NEAR = { pairs: 6, leastShare: 0.45, leastSimilarity: 0.35, kept: 3 };
const CLOSE = 0.6;

/** From 0 to 1, how far a match is to be kept, with only its difference translated (Koehn and Senellart 2010). */
export function closenessOf(similarity: number): number {
  return Math.max(0, similarity - CLOSE) / (1 - CLOSE);
}

function compare(examples: readonly Example[], { tokens }: Query): Evidence[] {
  const positions = new Map<string, number[]>();
  for (const [i, token] of tokens.entries())
    positions.set(token, [...(positions.get(token) ?? []), i]);
  const ids = tokens.map((token) => positions.get(token)?.[0] ?? -1);
  return examples.map((example) => {
    const places = example.source.tokens.map((token) => positions.get(token));
    const distance = editDistance(
      ids,
      places.map((own) => own?.[0] ?? -1),
    );
    const similarity = 1 - distance / Math.max(ids.length, places.length, 1);
    return { example, similarity, weight: (0.25 + similarity) ** 2, places };
  });
}

/** The near matches in one store. */
export function evidenceIn(examples: Examples | undefined, query: Query): Evidence[] {
  if (!examples?.store.size) return [];
  const pairs = likePairs(examples.store, query.text, NEAR.pairs, NEAR.leastShare);
  return compare(
    pairs.flatMap((at) => examples.of(at)),
    query,
  ).filter(({ similarity }) => similarity >= NEAR.leastSimilarity);
}

/** The near matches of a sentence, by where they are stored. */
export type Found = Record<'corrections' | 'training', Evidence[]>;

/**
 * The best of them, best first. Of equals, one in the same context comes first, and then a correction. A
 * sentence that was corrected counts only in its last form.
 */
export function nearest({ corrections, training }: Found, context?: string): Evidence[] {
  const seen = new Set<string>();
  const keyOf = ({ example }: Evidence): string => example.source.written.join(' ');
  const current = corrections
    .toSorted((a, b) => b.example.at - a.example.at)
    .filter((own) => seen.size < seen.add(keyOf(own)).size);
  const isInContext = ({ example }: Evidence): number =>
    Number(context !== undefined && example.pair.context === context);
  return [...current, ...training.filter((own) => !seen.has(keyOf(own)))]
    .sort((a, b) => b.similarity - a.similarity || isInContext(b) - isInContext(a))
    .slice(0, NEAR.kept);
}
