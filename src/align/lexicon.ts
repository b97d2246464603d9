import { NOT_FOUND, type PairTable, type PairTableData } from '../collections/pair-table.js';
import type { Grid } from './grid.js';

/** The id of the empty word, from which words with no counterpart come. */
export const NULL_WORD = -2;

/** What any pair gets at the least, so that no sentence is impossible. */
const FLOOR = 1e-12;

export const FORWARD = 0;
export const REVERSE = 1;

/** How many entries `listEntries` gives a pair of n and m words. */
export function entryCount(n: number, m: number): number {
  return (n + 1) * m + n;
}

/**
 * Lists the lexicon entries of a sentence pair, from `into[at]` on: those of the forward grid, row by
 * row, and then each source word's with the empty word. `entryOf` takes a source word and a target word.
 */
export function listEntries(
  source: ArrayLike<number>,
  target: ArrayLike<number>,
  entryOf: (source: number, target: number) => number,
  into: Int32Array,
  at: number,
): void {
  for (let j = 0; j < target.length; j++) {
    for (let i = 0; i < source.length; i++) into[at++] = entryOf(source[i], target[j]);
    into[at++] = entryOf(NULL_WORD, target[j]);
  }
  for (let i = 0; i < source.length; i++) into[at++] = entryOf(source[i], NULL_WORD);
}

/** The translation tables of both directions. Side by side, an entry's two numbers share a cache line. */
export class Lexicon {
  constructor(
    readonly pairs: PairTable,
    /** For each pair of words: t(target | source), then t(source | target). */
    private readonly probabilities: Float32Array,
  ) {}

  /** Fills the grids, which have their sizes, from the entries that start at `at`. */
  load(entries: Int32Array, at: number, forward: Grid, { values: reverse }: Grid): void {
    const { probabilities } = this;
    const { values, sourceLength: n, targetLength: m } = forward;
    for (let j = 0, cell = 0; j < m; j++) {
      for (let i = 0; i <= n; i++, cell++) {
        const entry = entries[at++];
        values[cell] = entry === NOT_FOUND ? FLOOR : probabilities[2 * entry + FORWARD];
        if (i < n)
          reverse[i * (m + 1) + j] =
            entry === NOT_FOUND ? FLOOR : probabilities[2 * entry + REVERSE];
      }
    }
    for (let i = 0; i < n; i++) {
      const entry = entries[at++];
      reverse[i * (m + 1) + m] = entry === NOT_FOUND ? FLOOR : probabilities[2 * entry + REVERSE];
    }
  }

  /** Adds grids of posteriors to the expected counts. */
  count(
    entries: Int32Array,
    at: number,
    forward: Grid,
    { values: reverse }: Grid,
    counts: Float64Array,
  ): void {
    const { values, sourceLength: n, targetLength: m } = forward;
    for (let j = 0, cell = 0; j < m; j++) {
      for (let i = 0; i <= n; i++, cell++) {
        const entry = entries[at++];
        counts[2 * entry + FORWARD] += values[cell];
        if (i < n) counts[2 * entry + REVERSE] += reverse[i * (m + 1) + j];
      }
    }
    for (let i = 0; i < n; i++) counts[2 * entries[at++] + REVERSE] += reverse[i * (m + 1) + m];
  }
}

/**
 * The task that does the M step of one direction, whose given words have ids below `words`. A Dirichlet
 * `prior` above 0 makes it variational Bayes (Riley and Gildea 2012), t ∝ exp ψ(count + prior), which
 * keeps rare words from collecting their neighbours' links.
 */
export function maximizeLexicon(
  { pairs: { pairs }, probabilities }: { pairs: PairTableData; probabilities: Float32Array },
  lanes: readonly Float64Array[],
  direction: number,
  words: number,
  prior: number,
): void {
  // In all three arrays, `at` is an entry's half for this direction, and `at ^ 1` is its other half.
  function countAt(at: number): number {
    let count = 0;
    for (let lane = 0; lane < lanes.length; lane++)
      if (at < lanes[lane].length) count += lanes[lane][at];
    return count + prior;
  }
  const totals = new Float64Array(words - NULL_WORD);
  for (let at = direction; at < pairs.length; at += 2) {
    if (pairs[at ^ 1] !== NULL_WORD) totals[pairs[at] - NULL_WORD] += countAt(at);
  }
  const norms = prior > 0 ? totals.map(expDigamma) : totals;
  for (let at = direction; at < pairs.length; at += 2) {
    const probability =
      (prior > 0 ? expDigamma(countAt(at)) : countAt(at)) / norms[pairs[at] - NULL_WORD];
    probabilities[at] = probability > FLOOR && probability < Infinity ? probability : FLOOR;
  }
}

/** exp ψ(x), by ψ(x) = ψ(x + 1) − 1/x and the asymptotic series (Abramowitz and Stegun 6.3.18). */
export function expDigamma(x: number): number {
  // Σ 1/x as one fraction, which saves a division for each term.
  let [above, below] = [0, 1];
  for (; x < 6; x++) {
    above = above * x + below;
    below *= x;
  }
  const r = 1 / (x * x);
  return x * Math.exp(-above / below - 0.5 / x - r * (1 / 12 - r * (1 / 120 - r / 252)));
}
