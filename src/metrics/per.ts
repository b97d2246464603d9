import { tokenize13a } from './bleu.js';
import { editStatistics } from './edit-rate.js';
import type { Metric, MetricOptions } from './metric.js';
import { NgramMatcher } from './ngram-matcher.js';

/** The edit distance if words could be reordered for free: max(|h|, |r|) − |h ∩ r|, as multisets. */
export function bagDistance(hypothesis: ArrayLike<number>, reference: ArrayLike<number>): number {
  const [shared] = new NgramMatcher([reference], 1).matches(hypothesis);
  return Math.max(hypothesis.length, reference.length) - shared;
}

/** The position-independent error rate (Tillmann et al. 1997). */
export function per({ lowercase }: MetricOptions): Metric {
  return {
    signature: `case:${lowercase ? 'lc' : 'mixed'}|tok:13a`,
    statistics: editStatistics(
      (line) => tokenize13a(lowercase ? line.toLowerCase() : line),
      bagDistance,
    ),
  };
}
