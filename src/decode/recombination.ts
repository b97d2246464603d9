import { IntList } from '../collections/arrays.js';
import { MaxHeap } from '../collections/heap.js';
import { PairTable } from '../collections/pair-table.js';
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
  private readonly signatures = new PairTable();
  /** Within the stack or cell: the pairs (group, words' states), and (hypothesis, tags' states). */
  private readonly hypotheses = new PairTable();
  private readonly nodes = new PairTable();
  private readonly hypothesisOf = new IntList();
  private readonly taggingCounts = new IntList();
  private readonly bestTaggings = new IntList();
  private readonly queue = new MaxHeap();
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
  }

  /** Empties the lattice but for node 0, the empty translation. */
  startSentence(state: Int32Array): void {
    this.lattice.clear();
    this.nextInGroup.length = this.nextTagging.length = 0;
    this.addNode(state, 0);
  }

  open(): void {
    for (const table of [this.signatures, this.hypotheses, this.nodes]) table.clear();
    this.hypothesisOf.length = this.taggingCounts.length = this.bestTaggings.length = 0;
    this.firstNode = this.lattice.nodeCount;
  }

  /** The node of the state at `at`, which is made if it is new. Nothing follows a whole translation, so those all share one. */
  nodeOf(group: number, states: Int32Array, at: number, isWhole: boolean): number {
    const { wordSlots, tagSlots, taggingCounts } = this;
    const words = isWhole ? 0 : this.signatureOf(wordSlots, states, at);
    const hypothesis = this.hypotheses.add(group, words);
    const node =
      isWhole || tagSlots.length === 0
        ? hypothesis
        : this.nodes.add(hypothesis, this.signatureOf(tagSlots, states, at));
    if (node === this.hypothesisOf.length) {
      this.addNode(states, at);
      this.hypothesisOf.push(hypothesis);
      if (hypothesis === taggingCounts.length) {
        taggingCounts.push(0);
        this.bestTaggings.push(NONE);
      }
      taggingCounts.items[hypothesis]++;
    }
    return this.firstNode + node;
  }

  /** Chains the nodes from best to worst, by putting them in front in the opposite order. Each group gets its best. */
  close(groups: readonly { best: number }[]): void {
    const { queue, lattice, firstNode } = this;
    for (let node = firstNode; node < lattice.nodeCount; node++)
      queue.push(node, -lattice.scores[node]);
    while (queue.size > 0) {
      const node = queue.pop();
      const hypothesis = this.hypothesisOf.items[node - firstNode];
      const better = --this.taggingCounts.items[hypothesis];
      if (better >= this.taggings) continue;
      this.nextTagging.items[node] = this.bestTaggings.items[hypothesis];
      this.bestTaggings.items[hypothesis] = node;
      if (better > 0) continue;
      const group = groups[this.hypotheses.first(hypothesis)];
      this.nextInGroup.items[node] = group.best;
      group.best = node;
    }
  }

  private signatureOf(slots: readonly number[], states: Int32Array, at: number): number {
    let signature = states[at + slots[0]];
    for (let k = 1; k < slots.length; k++)
      signature = this.signatures.add(signature, states[at + slots[k]]);
    return signature;
  }

  private addNode(states: Int32Array, at: number): void {
    this.lattice.addNode(states, at, this.tagSlots.length + this.wordSlots.length);
    this.nextInGroup.push(NONE);
    this.nextTagging.push(NONE);
  }
}
