import { Random } from '../collections/random.js';

/** One run of a system: each segment's statistics. */
export type Run = readonly (readonly number[])[];

export type Interval = [low: number, high: number];

interface Sampling {
  samples: number;
  seed: number;
}

type Score = (sum: Float64Array) => number;

export interface Comparison {
  /** The system's score less the baseline's. */
  delta: number;
  /** The 95% interval of that difference. */
  interval: Interval;
  /** Two-sided: how often chance alone would give a difference this large. */
  p: number;
}

function scoreOfSample(run: Run, times: Int32Array, score: Score): number {
  const sum = new Float64Array(run[0].length);
  for (let s = 0; s < run.length; s++) {
    if (times[s] === 0) continue;
    const statistics = run[s];
    for (let k = 0; k < sum.length; k++) sum[k] += times[s] * statistics[k];
  }
  return score(sum);
}

/** A system with several runs, one for each tuning seed, scores their mean (Clark et al. 2011). */
function meanScore(runs: readonly Run[], times: Int32Array, score: Score): number {
  return runs.reduce((sum, run) => sum + scoreOfSample(run, times, score), 0) / runs.length;
}

/** A measure of many resampled test sets, sorted. `times` says how often each segment was drawn. */
function resample(
  segments: number,
  measure: (times: Int32Array) => number,
  { samples, seed }: Sampling,
): Float64Array {
  const times = new Int32Array(segments);
  const random = new Random(seed);
  const values = new Float64Array(samples).map(() => {
    times.fill(0);
    for (let draw = 0; draw < segments; draw++) times[random.below(segments)]++;
    return measure(times);
  });
  return values.sort();
}

function middle95(sorted: Float64Array): Interval {
  const tail = Math.floor(0.025 * sorted.length);
  return [sorted[tail], sorted[sorted.length - 1 - tail]];
}

/** The 95% interval of one system's own score, by the bootstrap (Koehn 2004). */
export function bootstrapInterval(
  runs: readonly Run[],
  score: Score,
  sampling: Sampling,
): Interval {
  return middle95(resample(runs[0].length, (times) => meanScore(runs, times, score), sampling));
}

/**
 * The paired bootstrap (Koehn 2004): both systems are scored on the same resampled test sets. The
 * p-value counts the resamples that lie as far from the observed difference as that lies from 0.
 */
export function pairedBootstrap(
  system: readonly Run[],
  baseline: readonly Run[],
  score: Score,
  sampling: Sampling,
): Comparison {
  const difference = (times: Int32Array): number =>
    meanScore(system, times, score) - meanScore(baseline, times, score);
  const delta = difference(new Int32Array(system[0].length).fill(1));
  const deltas = resample(system[0].length, difference, sampling);
  const extreme = deltas.filter((sampled) => Math.abs(sampled - delta) >= Math.abs(delta)).length;
  return { delta, interval: middle95(deltas), p: (extreme + 1) / (sampling.samples + 1) };
}
