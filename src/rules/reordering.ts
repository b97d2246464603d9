import { sharedArray, withRoom } from '../collections/arrays.js';
import { Trie } from '../collections/trie.js';
import type { AlignedPair } from './aligned-pair.js';
import { distinctRows, type RuleTableData } from './rule-table.js';

export const MONOTONE = 0;
export const SWAP = 1;
export const DISCONTINUOUS = 2;
export const ORIENTATIONS = ['monotone', 'swap', 'discontinuous'] as const;

/** A rule's scores: three for its orientation to the phrase before, then three to the phrase after. */
export const TO_NEXT = ORIENTATIONS.length;
export const REORDERING_WIDTH = 2 * ORIENTATIONS.length;

/** Added to every count. */
const SMOOTHING = 0.5;

function orientation(inOrder: boolean, swapped: boolean): number {
  return inOrder === swapped ? DISCONTINUOUS : inOrder ? MONOTONE : SWAP;
}

/**
 * Lexicalised reordering, msd-bidirectional (Koehn et al. 2005). An orientation is read from the
 * links at the corners of the phrase pair.
 */
export class ReorderingCounter {
  private counts: Int32Array = new Int32Array(0);

  add(rule: number, pair: AlignedPair, start: number, end: number, from: number, to: number): void {
    const at = rule * REORDERING_WIDTH;
    this.counts = withRoom(this.counts, at + REORDERING_WIDTH);
    const before = orientation(pair.isLinked(start - 1, from - 1), pair.isLinked(end, from - 1));
    const after = orientation(pair.isLinked(end, to), pair.isLinked(start - 1, to));
    this.counts[at + before]++;
    this.counts[at + TO_NEXT + after]++;
  }

  /** Most rules were seen once or twice, so a few thousand distributions serve them all. */
  build(ruleCount: number): RuleTableData['reordering'] {
    const distinct = new Trie();
    const nodes = new Int32Array(ruleCount).map((_, rule) =>
      distinct.addAll(this.counts.subarray(rule * REORDERING_WIDTH, (rule + 1) * REORDERING_WIDTH)),
    );
    const { rows, rowOf } = distinctRows(distinct, nodes);
    const scores = sharedArray(Float32Array, rows.items.length);
    for (let at = 0; at < scores.length; at += ORIENTATIONS.length) {
      const counts = Array.from(
        rows.items.subarray(at, at + TO_NEXT),
        (count) => count + SMOOTHING,
      );
      const total = counts.reduce((sum, count) => sum + count);
      counts.forEach((count, k) => (scores[at + k] = Math.log(count / total)));
    }
    return { scores, rowOf };
  }
}
