import { Vocabulary } from '../text/vocabulary.js';
import type { NetworkData } from './network.js';

/** A network's shape, and then the vector of each word and affix. */
export function* listNetwork(data: NetworkData): Generator<object> {
  const { predicts, window, width, hidden } = data;
  yield { predicts, window, width, hidden };
  for (const side of ['source', 'target'] as const) {
    const factors = new Vocabulary(data[`${side}Factors`]);
    for (let id = 0; id < factors.size; id++) {
      const vector = data[side].subarray(id * width, (id + 1) * width);
      yield { [side]: factors.word(id), vector: Array.from(vector, (x) => Number(x.toFixed(4))) };
    }
  }
}
