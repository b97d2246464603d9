import { rowAt } from '../math/machine.js';
import type { Parameters, Weights } from '../parameters.js';
import type { Tape, Tensor } from '../tape.js';
import { linear } from './basic.js';

/** A word that gets less of the attention than this is skipped. */
const NEGLIGIBLE = 1e-3;

/** The rows of the source that a target row looks at. */
export interface Outlook {
  from: number;
  to: number;
  /** In training, the row that the word alignment points to. */
  aligned?: number;
}

/** Attention by scaled dot products (Vaswani et al. 2017). Each head has its own stretch of the vectors. */
export class Attention {
  private readonly queries: Weights;
  private readonly output: Weights;

  constructor(
    parameters: Parameters,
    width: number,
    private readonly heads: number,
  ) {
    this.queries = parameters.weights(width, width);
    this.output = parameters.weights(width, width);
  }

  /** `guidance` weighs a loss that draws the first head to the aligned word (Chen et al. 2016). */
  apply(
    tape: Tape,
    x: Tensor,
    source: Tensor,
    outlooks: readonly Outlook[],
    guidance: number,
  ): Tensor {
    const { kernels } = tape.machine;
    const queries = linear(tape, x, this.queries);
    const contexts = tape.tensor(x.rows, x.columns);
    const length = x.columns / this.heads;
    const scale = 1 / Math.sqrt(length);
    const shares: number[] = [];

    outlooks.forEach(({ from, to }, row) => {
      for (let part = 0; part < x.columns; part += length) {
        const [query, context] = [rowAt(queries, row) + part, rowAt(contexts, row) + part];
        const first = shares.length - from;
        let [top, sum] = [-Infinity, 0];
        for (let i = from; i < to; i++) {
          const score = scale * kernels.dot(query, rowAt(source, i) + part, length);
          shares.push(score);
          if (score > top) top = score;
        }
        for (let i = from; i < to; i++)
          sum += shares[first + i] = Math.exp(shares[first + i] - top);
        for (let i = from; i < to; i++)
          if ((shares[first + i] /= sum) > NEGLIGIBLE)
            kernels.addScaled(context, shares[first + i], rowAt(source, i) + part, length);
      }
    });

    tape.onReturn(() => {
      let next = 0;
      outlooks.forEach(({ from, to, aligned }, row) => {
        for (let part = 0; part < x.columns; part += length) {
          const slope = rowAt(contexts.slope, row) + part;
          const mean = kernels.dot(slope, rowAt(contexts, row) + part, length);
          const pull = part === 0 && aligned !== undefined ? guidance : 0;
          for (let i = from; i < to; i++) {
            const share = shares[next++];
            if (share <= NEGLIGIBLE && i !== aligned) continue;
            const [word, wordSlope] = [rowAt(source, i) + part, rowAt(source.slope, i) + part];
            const guide = pull * (i === aligned ? share - 1 : share);
            const change = scale * (share * (kernels.dot(slope, word, length) - mean) + guide);
            kernels.addScaled(wordSlope, share, slope, length);
            kernels.addScaled(wordSlope, change, rowAt(queries, row) + part, length);
            kernels.addScaled(rowAt(queries.slope, row) + part, change, word, length);
          }
        }
      });
    });
    return linear(tape, contexts, this.output);
  }
}
