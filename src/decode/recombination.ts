import { IntList } from '../collections/arrays.js';
import { SequenceTable } from '../collections/sequence-table.js';
import { NONE, type Lattice } from './lattice.js';
import type { LogLinearModel } from './log-linear.js';

/**
 * Sorts the candidates of one stack or chart cell into the lattice's nodes. Those of a group whose
 * states are all equal share a node. Nodes that differ only in their tags are the *taggings* of one
 * hypothesis, and take one place in their group, so that they do not crowd out other words.
 */
export class Recombination {
  /** From the best tagging of a hypothesis to that of the next worse one in its group. */
  readonly nextInGroup = new IntList();
  /** From a node to the next worse tagging of the same hypothesis. */
  readonly nextTagging = new IntList();
  /** The places in a state that depend on tags, and the others. */
  private readonly tagSlots: number[];
  private readonly wordSlots: number[];
  private readonly key: Int32Array;
  /** Within the stack or cell: a group with the words' states, and a hypothesis with the tags' states. */
  private readonly hypotheses = new SequenceTable();
  private readonly nodes = new SequenceTable();
  private readonly bestTaggings = new IntList();
  private firstNode = 0;

  /** A hypothesis goes on with at most `taggings` of its nodes. */
  constructor(
    private readonly lattice: Lattice,
    { histories, stateWidth }: LogLinearModel,
    private readonly taggings: number,
  ) {
    const slots = Array.from({ length: stateWidth }, (_, slot) => slot);
    this.tagSlots = slots.filter((slot) => histories[slot]?.scorer.ofTags);
    this.wordSlots = slots.filter((slot) => !this.tagSlots.includes(slot));
    this.key = new Int32Array(1 + stateWidth);
  }

  /** Empties the lattice but for node 0, the empty translation. */
  startSentence(state: Int32Array): void {
    this.lattice.clear();
    this.nextInGroup.length = this.nextTagging.length = 0;
    this.addNode(state, 0);
  }

  open(): void {
    this.hypotheses.clear();
    this.nodes.clear();
    this.firstNode = this.lattice.nodeCount;
  }

  /** The node of the state at `at`, which is made if it is new. Nothing follows a whole translation, so those all share one. */
  nodeOf(group: number, states: Int32Array, at: number, isWhole: boolean): number {
    let number = this.numberOf(this.hypotheses, group, this.wordSlots, states, at, isWhole);
    if (this.tagSlots.length > 0)
      number = this.numberOf(this.nodes, number, this.tagSlots, states, at, isWhole);
    const node = this.firstNode + number;
    if (node === this.lattice.nodeCount) this.addNode(states, at);
    return node;
  }

  /** Chains the nodes from best to worst. Each group gets its best. */
  close(groups: readonly { best: number }[]): void {
    const { hypotheses, firstNode } = this;
    const bestTaggings = this.tagSlots.length > 0 ? this.chainTaggings() : undefined;
    for (let hypothesis = hypotheses.size - 1; hypothesis >= 0; hypothesis--) {
      const group = groups[hypotheses.items[hypotheses.starts[hypothesis]]];
      const node = bestTaggings ? bestTaggings[hypothesis] : firstNode + hypothesis;
      group.best = this.chain(this.nextInGroup.items, group.best, node);
    }
  }

  /** Returns the best node of each hypothesis. */
  private chainTaggings(): Int32Array {
    const { bestTaggings, hypotheses, nodes } = this;
    const next = this.nextTagging.items;
    for (bestTaggings.length = 0; bestTaggings.length < hypotheses.size;) bestTaggings.push(NONE);
    const best = bestTaggings.items;
    for (let number = nodes.size - 1; number >= 0; number--) {
      const hypothesis = nodes.items[nodes.starts[number]];
      best[hypothesis] = this.chain(next, best[hypothesis], this.firstNode + number);
    }
    for (let hypothesis = 0; hypothesis < hypotheses.size; hypothesis++) {
      let last = best[hypothesis];
      for (let kept = 1; kept < this.taggings && next[last] !== NONE; kept++) last = next[last];
      next[last] = NONE;
    }
    return best;
  }

  /**
   * Sorts a node into the chain that begins at `head`, and returns the new head. Nodes are made roughly
   * from best to worst, so if they are taken in the opposite order, most go straight to the front.
   */
  private chain(next: Int32Array, head: number, node: number): number {
    const { scores } = this.lattice;
    let before = NONE;
    let after = head;
    while (after !== NONE && scores[after] > scores[node]) after = next[(before = after)];
    next[node] = after;
    if (before === NONE) return node;
    next[before] = node;
    return head;
  }

  private numberOf(
    table: SequenceTable,
    owner: number,
    slots: readonly number[],
    states: Int32Array,
    at: number,
    isWhole: boolean,
  ): number {
    const { key } = this;
    key[0] = owner;
    for (let k = 0; k < slots.length; k++) key[k + 1] = states[at + slots[k]];
    return table.add(key, 0, isWhole ? 1 : 1 + slots.length);
  }

  private addNode(states: Int32Array, at: number): void {
    this.lattice.addNode(states, at, this.key.length - 1);
    this.nextInGroup.push(NONE);
    this.nextTagging.push(NONE);
  }
}
