import type { Links } from '../align/links.js';
import { reachesOut, type Marks, type Range } from './layout.js';

/** A translation of a sentence, and how its words belong to the source's. */
export interface Aligned {
  words: readonly string[];
  links: Links;
  /** How some of the words must be written, whatever the casing model says. */
  forms?: readonly (string | undefined)[];
  /** Of each rule: its source words and its target words, those of the rules in its gaps included. */
  spans: readonly (readonly [start: number, end: number, targetStart: number, targetEnd: number])[];
}

/** For each word of one side, the rule that it is a word of. */
export function rulesOf({ spans }: Aligned, side: 'source' | 'target'): number[] {
  const [rules, at] = [[] as number[], side === 'source' ? 0 : 2];
  // A rule comes before those that fill its gaps.
  spans.forEach((span, rule) => {
    for (let position = span[at]; position < span[at + 1]; position++) rules[position] = rule;
  });
  return rules;
}

/** How much each target word speaks for lying within a pair of tags, or against. */
function votesFor([start, end]: Range, source: readonly string[], aligned: Aligned): number[] {
  const holds = (i: number): boolean => i >= start && i < end;
  const [inside, outside] = [new Set<number>(), new Set<number>()];
  for (const [i, j] of aligned.links) (holds(i) ? inside : outside).add(j);
  const rules = rulesOf(aligned, 'target');
  return aligned.words.map((word, j) => {
    // A comma that the translation adds belongs outside. Markdown's emphasis cannot even start with one.
    if (/^[,;.]$/.test(word) && !source.slice(start, end).includes(word)) return -0.01;
    if (inside.has(j)) return outside.has(j) ? 0.5 : 1;
    if (outside.has(j)) return -0.8;
    // A word with no link goes with its phrase.
    const [from, to] = aligned.spans.at(rules[j]) ?? [0, 0];
    if (holds(from) && holds(to - 1)) return /[\p{L}\p{N}]/u.test(word) ? 0.1 : -0.01;
    return from < end && to > start ? -0.05 : -0.5;
  });
}

/** The run of free words with the most votes (Kadane's algorithm). */
function bestRun(
  votes: readonly number[],
  [start, end]: Range,
  isFree: (j: number) => boolean,
): Range | undefined {
  let [best, top]: [Range | undefined, number] = [undefined, -Infinity];
  for (let j = start, from = start, sum = 0; j < end; j++) {
    if (!isFree(j)) {
      [from, sum] = [j + 1, 0];
      continue;
    }
    if (sum <= 0) [from, sum] = [j, 0];
    sum += votes[j];
    if (sum > top) [best, top] = [[from, j + 1], sum];
  }
  return best;
}

/**
 * The target words that each pair of tags goes round (after Hanneman and Dinu 2020). A pair stays within
 * the one that held it and apart from the others, and holds a word at least.
 */
export function placePairs(
  pairs: Marks['pairs'],
  source: readonly string[],
  aligned: Aligned,
): Range[] {
  const length = aligned.words.length;
  const placed: Range[] = [];
  const parents = pairs.map(({ range: [start, end] }, k) =>
    pairs.slice(0, k).findLastIndex(({ range }) => range[0] <= start && end <= range[1]),
  );
  const votes = pairs.map(({ range }) => votesFor(range, source, aligned));
  function place(parent: number, within: Range): void {
    const own = [...pairs.keys()].filter((k) => parents[k] === parent);
    const taken = new Set<number>();
    // Those that reach out of the sentence have no choice of one end, and so go first.
    const isHalf = (k: number): number => Number(reachesOut(pairs[k]));
    for (const k of own.sort((a, b) => isHalf(b) - isHalf(a))) {
      // A word that speaks more for a sibling is left to it.
      const mine = votes[k].map((vote, j) =>
        own.some((other) => votes[other][j] > Math.max(0, vote)) ? -2 : vote,
      );
      const anywhere = bestRun(votes[k], within, () => true) ?? within;
      let [start, end] = bestRun(mine, within, (j) => !taken.has(j)) ?? [
        anywhere[0],
        anywhere[0] + 1,
      ];
      if (!pairs[k].open) start = 0;
      if (!pairs[k].close) end = length;
      placed[k] = [start, end];
      for (let j = start; j < end; j++) taken.add(j);
      place(k, placed[k]);
    }
  }
  place(-1, [0, length]);
  return placed;
}

/**
 * The gap between target words that each point goes into: gap j lies before word j. A point stays out
 * of the pairs that did not hold it. `isSpaced` says which gaps have a space.
 */
export function placePoints(
  { points, pairs }: Marks,
  placed: readonly Range[],
  { words, links }: Aligned,
  sourceLength: number,
  isSpaced: readonly boolean[],
): number[] {
  let lastWrap = 0;
  return points.map(({ at, kind }) => {
    const linked = links.filter(([i]) => i === (kind === 'right' ? at : at - 1)).map(([, j]) => j);
    const beside = kind === 'right' ? Math.min(...linked) : Math.max(...linked) + 1;
    const wanted =
      kind === 'wrap' || linked.length === 0 ? (at * words.length) / sourceLength : beside;
    const costOf = (gap: number): number => {
      const intrudes = placed.some(
        ([start, end], k) =>
          start < gap && gap < end && !(pairs[k].range[0] < at && at < pairs[k].range[1]),
      );
      const distance = Math.abs(gap - wanted) + (intrudes ? 1e6 : 0);
      if (kind === 'left' || kind === 'right') return distance;
      const isAtEdge = gap === 0 || gap === words.length;
      const fit = isAtEdge ? 1000 : isSpaced[gap] ? 0 : 100;
      if (kind === 'space') return distance + fit;
      return (
        distance +
        fit +
        (gap < lastWrap ? 1e7 : gap === lastWrap ? 500 : 0) -
        (/^[,;:.!?]$/.test(words[gap - 1]) ? 1.5 : 0)
      );
    };
    let best = words.length;
    for (let gap = 0; gap < words.length; gap++) if (costOf(gap) < costOf(best)) best = gap;
    if (kind === 'wrap') lastWrap = best;
    return best;
  });
}
