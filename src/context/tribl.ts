import { byGainRatio } from './igtree.js';
import type { InstanceBase } from './instance-base.js';
import { InstanceTree, type Distribution, type TreeNode } from './instance-tree.js';

/** Distances nearer than this are one. */
const SAME = 1e-12;

/** A set of one phrase's instances, as the 32-bit words of its bitmap that are not 0: index, bits, index, bits... */
type InstanceSet = number[];

/** The instances at one distance. */
interface Ring {
  distance: number;
  sets: InstanceSet[];
}

/**
 * TRIBL (Daelemans, van den Bosch and Zavrel 1997) with n = 1: among the instances of the phrase,
 * those at the k nearest distances vote, each with exp(−distance). A distance is the sum of the
 * gain ratios of the features that differ.
 *
 * The instances are indexed by a bitmap for each feature value. The search splits them by each feature
 * into those that match and those that do not, and drops a set once it is further than the k-th ring.
 */
export class Tribl {
  private readonly order: number[];
  /** For each feature, the instances by phrase and value. */
  private readonly indexes: InstanceTree[];
  private readonly bitmaps = new Map<TreeNode, Int32Array>();

  constructor(
    private readonly base: InstanceBase,
    private readonly k: number,
  ) {
    this.order = byGainRatio(base);
    this.indexes = this.order.map((feature) => new InstanceTree(base, [feature]));
  }

  classify(phrase: number, context: ArrayLike<number>): Distribution {
    const rings = this.nearest(phrase, context, this.k);
    const votes = this.vote(phrase, rings);
    if (!isTied(votes) || rings.length < this.k) return votes;
    // As in TiMBL, one more ring is heard if that settles a tie.
    const wider = this.vote(phrase, this.nearest(phrase, context, this.k + 1));
    return isTied(wider) ? votes : wider;
  }

  private nearest(phrase: number, context: ArrayLike<number>, k: number): Ring[] {
    const [first, end] = this.base.firstInstances.subarray(phrase, phrase + 2);
    const bitmaps = this.indexes.map((index) =>
      this.bitmapOf(index.path(phrase, context).at(1), first, end),
    );
    const weights = this.order.map((feature) => this.base.features[feature].gainRatio);
    const rings: Ring[] = [];

    function search(set: InstanceSet, depth: number, distance: number): void {
      if (set.length === 0 || (rings.length === k && distance > rings[k - 1].distance + SAME))
        return;
      if (depth === weights.length) {
        const further = rings.findIndex((ring) => ring.distance >= distance - SAME);
        if (further >= 0 && rings[further].distance <= distance + SAME)
          rings[further].sets.push(set);
        else rings.splice(further < 0 ? rings.length : further, 0, { distance, sets: [set] });
        rings.length = Math.min(rings.length, k);
        return;
      }
      const bitmap = bitmaps[depth];
      if (!bitmap) return search(set, depth + 1, distance + weights[depth]);
      search(restrict(set, bitmap, 0), depth + 1, distance);
      const further = distance + weights[depth];
      if (rings.length < k || further <= rings[k - 1].distance + SAME)
        search(restrict(set, bitmap, -1), depth + 1, further);
    }

    const everything: InstanceSet = [];
    for (let at = 0; at < end - first; at += 32)
      everything.push(at >> 5, (-1 >>> Math.max(0, at + 32 - (end - first))) | 0);
    search(everything, 0, 0);
    return rings;
  }

  private bitmapOf(node: TreeNode | undefined, first: number, end: number): Int32Array | undefined {
    if (!node) return undefined;
    let bitmap = this.bitmaps.get(node);
    if (!bitmap) {
      bitmap = new Int32Array(Math.ceil((end - first) / 32));
      for (const instance of node.instances)
        bitmap[(instance - first) >> 5] |= 1 << (instance - first);
      this.bitmaps.set(node, bitmap);
    }
    return bitmap;
  }

  private vote(phrase: number, rings: readonly Ring[]): Distribution {
    const { classes, firstInstances } = this.base;
    const votes = new Map<number, number>();
    for (const { distance, sets } of rings) {
      const weight = Math.exp(-distance);
      for (const set of sets) {
        for (let at = 0; at < set.length; at += 2) {
          for (let bits = set[at + 1]; bits !== 0; bits &= bits - 1) {
            const label =
              classes[firstInstances[phrase] + 32 * set[at] + 31 - Math.clz32(bits & -bits)];
            votes.set(label, (votes.get(label) ?? 0) + weight);
          }
        }
      }
    }
    return votes;
  }
}

/** The members of a set that are in the bitmap, or with `flip` at −1, those that are not. */
function restrict(set: InstanceSet, bitmap: Int32Array, flip: 0 | -1): InstanceSet {
  const result: InstanceSet = [];
  for (let at = 0; at < set.length; at += 2) {
    const bits = set[at + 1] & (bitmap[set[at]] ^ flip);
    if (bits !== 0) result.push(set[at], bits);
  }
  return result;
}

function isTied(votes: Distribution): boolean {
  const [best, second = -Infinity] = [...votes.values()].sort((a, b) => b - a);
  return best - second < SAME;
}
