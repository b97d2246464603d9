import { withRoom } from '../collections/arrays.js';
import { PairTable } from '../collections/pair-table.js';
import type { AlignedPair } from './aligned-pair.js';

const NULL_WORD = -1;

/** Which half of a link, and of a pair of words. */
export const SOURCE = 0;
export const TARGET = 1;

/** Word translation probabilities, by relative frequency of links. An unaligned word links to the empty word. */
export class LexicalWeights {
  private readonly pairs = new PairTable();
  private counts: Int32Array = new Int32Array(0);
  /** For each side, the links of each word, with the empty word first. */
  private readonly totals: Int32Array[] = [new Int32Array(0), new Int32Array(0)];

  add(pair: AlignedPair): void {
    pair.source.forEach((word, i) => {
      if (pair.targetsOf[i].length === 0) this.count(word, NULL_WORD);
      for (const j of pair.targetsOf[i]) this.count(word, pair.target[j]);
    });
    pair.target.forEach((word, j) => {
      if (!pair.isTargetAligned(j)) this.count(NULL_WORD, word);
    });
  }

  /**
   * The lexical weight of the words on one `side` given those on the other (Koehn, Och and Marcu
   * 2003): the product, over the words, of the mean probability given each word that it links to.
   * Gaps count for nothing. `links` holds source, target, source, target...
   */
  weight(
    side: number,
    words: ArrayLike<number>,
    given: ArrayLike<number>,
    links: Int32Array,
  ): number {
    let product = 1;
    for (let position = 0; position < words.length; position++) {
      if (words[position] < 0) continue;
      let sum = 0;
      let linked = 0;
      for (let at = 0; at < links.length; at += 2) {
        if (links[at + side] !== position) continue;
        sum += this.probability(side, words[position], given[links[at + 1 - side]]);
        linked++;
      }
      product *= linked > 0 ? sum / linked : this.probability(side, words[position], NULL_WORD);
    }
    return product;
  }

  private probability(side: number, word: number, given: number): number {
    const pair = side === SOURCE ? this.pairs.find(word, given) : this.pairs.find(given, word);
    return this.counts[pair] / this.totals[1 - side][given + 1];
  }

  private count(source: number, target: number): void {
    const pair = this.pairs.add(source, target);
    (this.counts = withRoom(this.counts, pair + 1))[pair]++;
    (this.totals[SOURCE] = withRoom(this.totals[SOURCE], source + 2))[source + 1]++;
    (this.totals[TARGET] = withRoom(this.totals[TARGET], target + 2))[target + 1]++;
  }
}
