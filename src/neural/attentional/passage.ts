import type { Outlook } from '../layers/attention.js';
import { Chains, NO_ROW } from '../layers/recurrence.js';

/** A source word as rows of the network's tables. */
export interface SourceWord {
  factors: ArrayLike<number>;
  tags: ArrayLike<number>;
}

/** What goes through an encoder-decoder at once: some source sentences, and the beginnings of their translations. */
export class Passage {
  readonly words: SourceWord[] = [];
  readonly forwards = new Chains();
  readonly backwards = new Chains();
  /** Each *prefix* of a translation is a row, which holds the factors of its last word. */
  readonly prefixes: ArrayLike<number>[] = [];
  readonly outlooks: Outlook[] = [];
  readonly growth = new Chains();

  addSource(words: readonly SourceWord[]): Outlook {
    const [from, to] = [this.words.length, this.words.length + words.length];
    this.words.push(...words);
    for (let row = from; row < to; row++) this.forwards.link(row, row > from ? row - 1 : NO_ROW);
    for (let row = to - 1; row >= from; row--)
      this.backwards.link(row, row < to - 1 ? row + 1 : NO_ROW);
    return { from, to };
  }

  /** Adds the prefix that is `parent` and one more word, and returns its row. */
  addPrefix(parent: number, factors: ArrayLike<number>, outlook: Outlook): number {
    const row = this.prefixes.push(factors) - 1;
    this.outlooks.push(outlook);
    this.growth.link(row, parent);
    return row;
  }
}
