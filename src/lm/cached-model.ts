import { hashPair } from '../collections/pair-table.js';
import { floatView, NgramModel } from './ngram-model.js';

/** Small enough to stay in the processor's cache, which the model itself is not. */
const SLOTS = 1 << 14;
const WIDTH = 4;

/** A model that remembers its recent answers: a search asks the same things over and over. */
export class CachedNgramModel extends NgramModel {
  /** In each slot: state, word, log probability (a float), next state. */
  private readonly recent = new Int32Array(SLOTS * WIDTH).fill(-1);
  private readonly recentFloats = floatView(this.recent);

  override score(state: number, word: number): number {
    const { recent } = this;
    const at = (hashPair(state, word) & (SLOTS - 1)) * WIDTH;
    if (recent[at] !== state || recent[at + 1] !== word) {
      this.recentFloats[at + 2] = super.score(state, word);
      recent[at] = state;
      recent[at + 1] = word;
      recent[at + 3] = this.state;
    }
    this.state = recent[at + 3];
    return this.recentFloats[at + 2];
  }
}
