import { IntList, rowCount } from '../collections/arrays.js';
import { mergeRuns, openRuns, RunCounter } from '../collections/sorted-runs.js';
import { Spool, type Allowance, type Spooled } from '../collections/spool.js';
import { ROOT } from '../collections/trie.js';
import { vocabularySize, type Text } from '../text/corpus.js';
import { BEGIN, END } from './symbols.js';

/** The n-grams of a text, numbered from 1: shortest first, and then in order of their words. 0 is the empty one. */
export interface NgramCounts {
  /** Those of n words start at `firsts[n]`. The last item is the number of all. */
  firsts: number[];
  /** The n-gram without its last word, that word, and the n-gram without its first word. */
  parents: Int32Array;
  words: Int32Array;
  suffixes: Int32Array;
  counts: Int32Array;
}

/** A run of this many n-grams is sorted within the processor's cache. */
const RUN_KEYS = 1 << 16;

/** Counts, for each position, the n-gram of up to `order` words that starts there. */
function sortedRuns(
  { sentences: { starts, items } }: Text,
  order: number,
  spool: Spool,
): Spooled[] {
  const counter = new RunCounter();
  const runs: Spooled[] = [];
  const key = new Int32Array(order);
  for (let s = 0; s < rowCount({ starts, items }); s++) {
    const [start, end] = [starts[s], starts[s + 1]];
    for (let first = start - 1; first <= end; first++) {
      let length = 0;
      for (let at = first; at <= end && length < order; at++)
        key[length++] = at < start ? BEGIN : at < end ? items[at] : END;
      counter.add(key, length, 1);
    }
    if (counter.size >= RUN_KEYS) runs.push(spool.keep(counter.takeRun()));
  }
  return [...runs, spool.keep(counter.takeRun())];
}

/** Merges the runs into one list for each length. Only the longest n-grams, and those that start with <s>, get counts. */
function mergeNgrams(
  runs: readonly Spooled[],
  order: number,
  vocabulary: number,
): Omit<NgramCounts, 'suffixes'> {
  const levels = Array.from({ length: order }, () => ({
    parents: new IntList(),
    words: new IntList(),
    counts: new IntList(),
  }));
  function open(level: number, parent: number, word: number): number {
    const { parents, words, counts } = levels[level];
    parents.push(parent);
    words.push(word);
    counts.push(0);
    return counts.length - 1;
  }
  for (let word = 0; word < vocabulary; word++) open(0, ROOT, word);
  // The n-grams that begin the key in hand, each by its place in its level.
  const path = new Int32Array(order);
  mergeRuns(openRuns(runs), (cursor, shared) => {
    const { items, from, to } = cursor;
    path[0] = items[from];
    for (let k = Math.max(shared, 1); k < to - from; k++)
      path[k] = open(k, path[k - 1], items[from + k]);
    for (let k = path[0] === BEGIN ? 1 : order - 1; k < to - from; k++)
      levels[k].counts.items[path[k]] += cursor.count;
  });

  const firsts = [ROOT, ROOT + 1];
  levels.forEach(({ words }, k) => firsts.push(firsts[k + 1] + words.length));
  const [parents, words, counts] = (['parents', 'words', 'counts'] as const).map((name) => {
    const column = new Int32Array(firsts[order + 1]);
    levels.forEach((level, k) => column.set(level[name].view(), firsts[k + 1]));
    return column;
  });
  for (let n = 2; n <= order; n++) {
    for (let node = firsts[n]; node < firsts[n + 1]; node++) parents[node] += firsts[n - 1];
  }
  return { firsts, parents, words, counts };
}

/** An n-gram's suffix is a child of its parent's suffix, and is found among those by bisection. */
function findSuffixes({ firsts, parents, words }: Omit<NgramCounts, 'suffixes'>): Int32Array {
  const contexts = firsts[firsts.length - 2];
  const firstChildren = new Int32Array(contexts + 1);
  for (let parent = ROOT, node = ROOT + 1; parent <= contexts; parent++) {
    while (node < parents.length && parents[node] < parent) node++;
    firstChildren[parent] = node;
  }
  const suffixes = new Int32Array(parents.length);
  for (let node = firsts[2]; node < parents.length; node++) {
    const context = suffixes[parents[node]];
    let low = context === ROOT ? firsts[1] + words[node] : firstChildren[context];
    for (let high = firstChildren[context + 1] - 1; words[low] !== words[node];) {
      const middle = (low + high + 1) >>> 1;
      if (words[middle] > words[node]) high = middle - 1;
      else low = middle;
    }
    suffixes[node] = low;
  }
  return suffixes;
}

export function countNgrams(text: Text, order: number, allowance: Allowance): NgramCounts {
  const merged = mergeNgrams(
    sortedRuns(text, order, new Spool(allowance)),
    order,
    vocabularySize(text),
  );
  const { firsts, counts } = merged;
  const suffixes = findSuffixes(merged);
  // Every other n-gram counts the distinct words that it follows (Kneser and Ney 1995).
  for (let node = firsts[2]; node < counts.length; node++) counts[suffixes[node]]++;
  return { ...merged, suffixes };
}
