import { bleu } from './bleu.js';
import { chrf } from './chrf.js';
import { addInto, type Metric, type MetricOptions } from './metric.js';

const METRICS = { bleu, chrf };

export type MetricName = keyof typeof METRICS;
export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

export interface Scores {
  segments: number;
  scores: Record<string, number>;
  signatures: Record<string, string>;
}

/** Scores a corpus a segment at a time. */
export class Scorer {
  private readonly tallies: { name: string; metric: Metric; sum: number[] }[];
  private segments = 0;
  private references = 0;

  constructor(names: readonly MetricName[], options: MetricOptions) {
    this.tallies = names.map((name) => ({ name, metric: METRICS[name](options), sum: [] }));
  }

  /** Returns the segment's statistics by metric. */
  add(hypothesis: string, references: readonly string[]): Record<string, number[]> {
    this.segments++;
    this.references = references.length;
    const statistics: Record<string, number[]> = {};
    for (const { name, metric, sum } of this.tallies) {
      addInto(sum, (statistics[name] = metric.statistics(hypothesis, references)));
    }
    return statistics;
  }

  result(): Scores {
    const result: Scores = { segments: this.segments, scores: {}, signatures: {} };
    for (const { name, metric, sum } of this.tallies) {
      result.scores[name] = this.segments > 0 ? Number(metric.score(sum).toFixed(4)) : 0;
      result.signatures[name] = `nrefs:${this.references}|${metric.signature}`;
    }
    return result;
  }
}

/** A metric as a function of the sum of any segments' statistics. */
export function scoreFunction(name: MetricName): (sum: ArrayLike<number>) => number {
  const metric = METRICS[name]({ lowercase: false });
  return (sum) => metric.score(sum);
}
