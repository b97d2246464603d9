import { WHITE_SPACE, type Metric, type MetricOptions } from './metric.js';
import { NgramMatcher } from './ngram-matcher.js';

const ORDER = 6;
/** Recall counts this many times as much as precision. */
const BETA = 2;

/** The statistics are, for each order: hypothesis n-grams, reference n-grams, matches. */
function chrfOf(sum: ArrayLike<number>): number {
  let [precision, recall, orders] = [0, 0, 0];
  for (let at = 0; at < sum.length; at += 3) {
    if (sum[at] === 0 || sum[at + 1] === 0) continue;
    precision += sum[at + 2] / sum[at];
    recall += sum[at + 2] / sum[at + 1];
    orders++;
  }
  if (precision + recall === 0) return 0;
  return (100 * (1 + BETA ** 2) * precision * recall) / (BETA ** 2 * precision + recall) / orders;
}

function compare(hypothesis: number[], reference: number[]): number[] {
  return new NgramMatcher([reference], ORDER).matches(hypothesis).flatMap((matches, n) => {
    const wanted = Math.max(0, reference.length - n);
    return [wanted > 0 ? Math.max(0, hypothesis.length - n) : 0, wanted, matches];
  });
}

/** The F-score of character n-grams (Popović 2015). Each sentence counts against its best reference. */
export function chrf({ lowercase }: MetricOptions): Metric {
  const characters = (line: string): number[] =>
    Array.from(
      (lowercase ? line.toLowerCase() : line).replace(WHITE_SPACE, ''),
      (character) => character.codePointAt(0) ?? 0,
    );
  return {
    signature: `case:${lowercase ? 'lc' : 'mixed'}|nc:${ORDER}|nw:0|space:no`,
    statistics: (hypothesis, references) =>
      references
        .map((reference) => compare(characters(hypothesis), characters(reference)))
        .reduce((best, statistics) => (chrfOf(statistics) > chrfOf(best) ? statistics : best)),
    score: chrfOf,
  };
}
