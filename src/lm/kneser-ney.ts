import { ROOT } from '../collections/trie.js';
import { vocabularySize, type Text } from '../text/corpus.js';
import { countNgrams, type NgramCounts } from './counts.js';
import { estimateDiscounts, FALLBACK_DISCOUNTS, type Discounts } from './discounts.js';
import type { NgramList } from './ngram-model.js';
import { BEGIN } from './symbols.js';

export interface Estimate {
  ngrams: NgramList;
  /** The orders whose discounts could not be estimated. */
  fallbackOrders: number[];
}

function discountsByOrder(
  { orders, counts }: NgramCounts,
  order: number,
): (Discounts | undefined)[] {
  const countsOfCounts = Array.from({ length: order + 1 }, () => new Float64Array(5));
  for (let node = 1; node < counts.length; node++) {
    if (counts[node] <= 4) countsOfCounts[orders[node]][counts[node]]++;
  }
  return countsOfCounts.map(estimateDiscounts);
}

/**
 * Interpolated modified Kneser-Ney (Chen and Goodman 1998):
 * p(w | h) = (c(hw) − D) / c(h·) + γ(h) · p(w | h without its first word),
 * where γ(h) is the mass that the discounts freed, and unigrams lean on the uniform distribution.
 * The text's vocabulary must come from `vocabularyWithSymbols`.
 */
export function estimateKneserNey(text: Text, order: number): Estimate {
  const counted = countNgrams(text, order);
  const { ngrams, orders, suffixes, counts } = counted;
  const estimated = discountsByOrder(counted, order);
  const discounts = estimated.map((found) => found ?? FALLBACK_DISCOUNTS);
  const discountOf = (node: number): number => discounts[orders[node]][Math.min(counts[node], 3)];

  const totals = new Float64Array(ngrams.size);
  const freed = new Float64Array(ngrams.size);
  for (let node = 1; node < ngrams.size; node++) {
    totals[ngrams.parent(node)] += counts[node];
    freed[ngrams.parent(node)] += discountOf(node);
  }

  const probabilities = new Float64Array(ngrams.size);
  // <s> is never predicted.
  probabilities[ROOT] = 1 / (vocabularySize(text) - 1);
  const logProbabilities = new Float32Array(ngrams.size);
  const logBackoffs = new Float32Array(ngrams.size);
  for (let node = 1; node < ngrams.size; node++) {
    const context = ngrams.parent(node);
    const inherited = freed[context] * probabilities[suffixes[node]];
    probabilities[node] = (counts[node] - discountOf(node) + inherited) / totals[context];
    logProbabilities[node] = Math.log(probabilities[node]);
    if (totals[node] > 0) logBackoffs[node] = Math.log(freed[node] / totals[node]);
  }
  logProbabilities[ngrams.child(ROOT, BEGIN)] = 0;

  return {
    ngrams: { order, vocabulary: text.vocabulary, ngrams, logProbabilities, logBackoffs },
    fallbackOrders: estimated.flatMap((found, n) => (n > 0 && !found ? [n] : [])),
  };
}
