import { IntList, withRoom } from '../collections/arrays.js';

export const NONE = -1;

/**
 * What a search leaves behind: a hypergraph. A node is a class of recombined hypotheses, and an arc
 * is an option that makes one from up to two others, its tails. In phrase search the one tail is what
 * came before, and in chart search the tails fill the option's gaps. Node 0 is the empty
 * translation. The arrays are kept from one sentence to the next.
 */
export class Lattice {
  /** For each node, the score of its best derivation. */
  scores: Float64Array = new Float64Array(0);
  /** For each node, its features' states. */
  states: Int32Array = new Int32Array(64);
  /** For each node, an arc into it. The others follow by `nextArc`. */
  readonly firstArc = new IntList();
  readonly nextArc = new IntList();
  /** Two for each arc, or `NONE`. */
  readonly tails = new IntList();
  readonly options = new IntList();
  /** For each arc, the score of the best derivation that ends with it. */
  arcScores: Float64Array = new Float64Array(64);

  get nodeCount(): number {
    return this.firstArc.length;
  }

  get arcCount(): number {
    return this.options.length;
  }

  clear(): void {
    for (const list of [this.firstArc, this.nextArc, this.tails, this.options]) list.length = 0;
  }

  addNode(states: Int32Array, at: number, width: number): number {
    const node = this.nodeCount;
    this.firstArc.push(NONE);
    if (node === this.scores.length) {
      this.scores = withRoom(this.scores, node + 1);
      this.states = withRoom(this.states, this.scores.length * width);
    }
    this.scores[node] = node === 0 ? 0 : -Infinity;
    for (let k = 0; k < width; k++) this.states[node * width + k] = states[at + k];
    return node;
  }

  addArc(head: number, option: number, firstTail: number, secondTail: number, score: number): void {
    const arc = this.arcCount;
    this.tails.push(firstTail);
    this.tails.push(secondTail);
    this.options.push(option);
    this.nextArc.push(this.firstArc.items[head]);
    this.firstArc.items[head] = arc;
    if (arc === this.arcScores.length) this.arcScores = withRoom(this.arcScores, arc + 1);
    this.arcScores[arc] = score;
    if (score > this.scores[head]) this.scores[head] = score;
  }
}
