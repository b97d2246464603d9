/** A metric is statistics of each sentence, and one function of their sum. */
export interface Metric {
  /** The settings that a score depends on. */
  signature: string;
  statistics(hypothesis: string, references: readonly string[]): number[];
  /** From 0 to 100. */
  score(sum: ArrayLike<number>): number;
}

export interface MetricOptions {
  lowercase: boolean;
}

/** What Python counts as white space, which the published scores depend on. */
export const WHITE_SPACE =
  // eslint-disable-next-line no-control-regex
  /[\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+/g;

export function addInto(sum: number[], statistics: ArrayLike<number>): number[] {
  for (let k = 0; k < statistics.length; k++) sum[k] = (sum.at(k) ?? 0) + statistics[k];
  return sum;
}
