import { BLEU_WIDTH, bleuOf } from '../metrics/bleu.js';
import { addStatistics, PoolBuilder, type Candidates, type Pool } from './pool.js';

export interface Tuner {
  /** An n-best list, best first, for each dev sentence. */
  decode(weights: Float64Array): Promise<Candidates[]>;
  optimize(pool: Pool, weights: Float64Array, iteration: number): Promise<Float64Array>;
  /** Hears the BLEU that each iteration's weights really gave. */
  report(iteration: number, weights: Float64Array, bleu: number): void;
}

/**
 * The outer loop of Och (2003): decode, merge the n-best lists into the pool, optimise on the pool,
 * until the lists bring nothing new. Returns the weights that decoded the dev set best.
 */
export async function tuneWeights(
  tuner: Tuner,
  start: Float64Array,
  iterations: number,
): Promise<Float64Array> {
  let builder: PoolBuilder | undefined;
  let best = { weights: start, bleu: -1 };
  for (let iteration = 0, weights = start; ; iteration++) {
    const lists = await tuner.decode(weights);
    const sum = new Float64Array(BLEU_WIDTH);
    for (const list of lists) addStatistics(sum, list, 0);
    const bleu = bleuOf(sum);
    tuner.report(iteration, weights, bleu);
    if (bleu > best.bleu) best = { weights, bleu };
    builder ??= new PoolBuilder(lists.length, start.length);
    if (iteration === iterations || builder.merge(lists) === 0) return best.weights;
    weights = await tuner.optimize(builder.pool, weights, iteration);
  }
}
