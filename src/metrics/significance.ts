import { Random } from '../collections/random.js';

/** One run of a system: each segment's statistics. */
export type Run = readonly (readonly number[])[];

export interface Comparison {
  /** The system's score less the baseline's. */
  delta: number;
  /** The 95% interval of that difference. */
  interval: [low: number, high: number];
  /** Two-sided: how often chance alone would give a difference this large. */
  p: number;
}

function scoreOfSample(run: Run, times: Int32Array, score: (sum: Float64Array) => number): number {
  const sum = new Float64Array(run[0].length);
  for (let s = 0; s < run.length; s++) {
    if (times[s] === 0) continue;
    const statistics = run[s];
    for (let k = 0; k < sum.length; k++) sum[k] += times[s] * statistics[k];
  }
  return score(sum);
}

/**
 * The paired bootstrap (Koehn 2004): both systems are scored on the same resampled test sets. A
 * system with several runs, one for each tuning seed, scores their mean (Clark et al. 2011). The
 * p-value counts the resamples that lie as far from the observed difference as that lies from 0.
 */
export function pairedBootstrap(
  system: readonly Run[],
  baseline: readonly Run[],
  score: (sum: Float64Array) => number,
  { samples, seed }: { samples: number; seed: number },
): Comparison {
  const times = new Int32Array(system[0].length).fill(1);
  const mean = (runs: readonly Run[]): number =>
    runs.reduce((sum, run) => sum + scoreOfSample(run, times, score), 0) / runs.length;
  const delta = mean(system) - mean(baseline);
  const random = new Random(seed);
  const deltas = new Float64Array(samples).map(() => {
    times.fill(0);
    for (let draw = 0; draw < times.length; draw++) times[random.below(times.length)]++;
    return mean(system) - mean(baseline);
  });
  const extreme = deltas.filter((sampled) => Math.abs(sampled - delta) >= Math.abs(delta)).length;
  const tail = Math.floor(0.025 * samples);
  deltas.sort();
  return {
    delta,
    interval: [deltas[tail], deltas[samples - 1 - tail]],
    p: (extreme + 1) / (samples + 1),
  };
}
