import { IntList, withRoom } from '../collections/arrays.js';
import { MaxHeap } from '../collections/heap.js';
import { PairTable } from '../collections/pair-table.js';
import { ROOT, Trie } from '../collections/trie.js';
import { allowsStep, type Constraints } from './constraints.js';
import { Coverage } from './coverage.js';
import { FutureCost } from './future-cost.js';
import { Lattice, NONE } from './lattice.js';
import type { LogLinearModel } from './log-linear.js';
import type { Choice, OptionTable } from './options.js';

export interface SearchLimits {
  /** How many hypotheses each stack takes. */
  popLimit: number;
  /** The longest jump in the source. */
  distortionLimit: number;
}

/** The hypotheses of a stack that share a coverage and a last position, and so can go on in the same ways. */
interface Group {
  gap: number;
  ahead: number;
  lastEnd: number;
  /** Its best node. The others follow by `nextInGroup`. */
  best: number;
}

// A candidate is a cell of a cube, whose sides are a group's nodes and a span's options.
const NODE = 0;
const OPTION = 1;
const GAP = 2;
const AHEAD = 3;
const STATE = 4;

/**
 * Stack decoding (Koehn 2004) with cube pruning (Huang and Chiang 2007). Stack k holds
 * translations of k source words. It is filled from one queue, which starts with the best corner
 * of every cube that leads to it and takes in the neighbours of each candidate that leaves.
 */
export class PhraseSearch {
  readonly lattice = new Lattice();
  private readonly queue = new MaxHeap();
  private readonly coverage = new Coverage();
  private readonly nextInGroup = new IntList();
  private readonly groupOfNode = new IntList();
  /** Within the stack being filled: the coverages, the groups, and the states of each group. */
  private readonly coverages = new PairTable();
  private readonly groups = new PairTable();
  private readonly signatures = new Trie();
  private readonly distinct = new PairTable();
  private candidates: Int32Array = new Int32Array(0);
  private candidateScores: Float64Array = new Float64Array(0);
  private candidateCount = 0;
  private readonly width: number;
  private length = 0;
  private constraints?: Constraints;

  constructor(
    private readonly model: LogLinearModel,
    private readonly options: OptionTable,
    private readonly limits: SearchLimits,
  ) {
    this.width = STATE + model.stateWidth;
  }

  /** Searches a sentence whose options are collected, and returns the node of all whole translations. */
  search(length: number, constraints?: Constraints): number {
    const { model, lattice, options } = this;
    const future = new FutureCost(options, length, this.limits.distortionLimit);
    lattice.clear();
    this.length = length;
    this.constraints = constraints;
    this.nextInGroup.length = 0;
    this.nextInGroup.push(NONE);
    const best = lattice.addNode(model.initialState(), 0, model.stateWidth);
    const stacks: Group[][] = [[{ gap: 0, ahead: 0, lastEnd: 0, best }]];
    for (let covered = 1; covered <= length; covered++) {
      this.queue.clear();
      this.candidateCount = 0;
      for (let size = 1; size <= Math.min(options.longest, covered); size++) {
        for (const group of stacks[covered - size]) this.offerCorners(group, size, future);
      }
      stacks.push(this.fillStack(future));
    }
    // Constraints that contradict each other, as after a user's stage has moved tokens, leave no way through.
    return stacks[length].length > 0 || !constraints ? stacks[length][0].best : this.search(length);
  }

  private offerCorners(
    { gap, ahead, lastEnd, best }: Group,
    size: number,
    future: FutureCost,
  ): void {
    const { coverage, options, constraints } = this;
    const limit = this.limits.distortionLimit;
    // A span beyond the gap must end near enough to jump back, or the gap could never be filled.
    const lastStart = Math.min(
      this.length - size,
      lastEnd + limit,
      Math.max(gap, gap + limit - size),
    );
    for (let start = gap; start <= lastStart; start++) {
      const choices = options.choicesAt(start, size);
      if (!choices || !coverage.extend(gap, ahead, start, size)) continue;
      if (
        constraints &&
        !allowsStep(constraints, coverage.gap, coverage.ahead, start, start + size, limit)
      )
        continue;
      this.offer(
        best,
        choices[0].first,
        coverage.gap,
        coverage.ahead,
        future.of(coverage.gap, coverage.ahead),
      );
    }
  }

  private offer(node: number, optionId: number, gap: number, ahead: number, future: number): void {
    const { model, lattice, width } = this;
    const candidate = this.candidateCount++;
    if (candidate === this.candidateScores.length) {
      this.candidateScores = withRoom(this.candidateScores, candidate + 1);
      this.candidates = withRoom(this.candidates, this.candidateScores.length * width);
    }
    const { candidates } = this;
    const at = candidate * width;
    candidates[at + NODE] = node;
    candidates[at + OPTION] = optionId;
    candidates[at + GAP] = gap;
    candidates[at + AHEAD] = ahead;
    const stateWidth = width - STATE;
    for (let k = 0; k < stateWidth; k++)
      candidates[at + STATE + k] = lattice.states[node * stateWidth + k];
    const option = this.options.options[optionId];
    const added = model.extend(candidates, at + STATE, option, gap);
    const score = lattice.scores[node] + option.score + added;
    this.candidateScores[candidate] = score;
    this.queue.push(candidate, score + future);
  }

  private fillStack(future: FutureCost): Group[] {
    const { queue, options } = this;
    for (const table of [this.coverages, this.groups, this.signatures, this.distinct])
      table.clear();
    this.groupOfNode.length = 0;
    const firstNode = this.nextInGroup.length;
    const stack: Group[] = [];
    for (let pops = 0; pops < this.limits.popLimit && queue.size > 0; pops++) {
      const candidate = queue.pop();
      const at = candidate * this.width;
      const node = this.candidates[at + NODE];
      const optionId = this.candidates[at + OPTION];
      const gap = this.candidates[at + GAP];
      const ahead = this.candidates[at + AHEAD];
      const { start, end } = options.options[optionId];
      const head = firstNode + this.recombine(stack, at, end);
      this.lattice.addArc(head, optionId, node, NONE, this.candidateScores[candidate]);

      // Only a cube's first column steps to the next node, so no cell is reached twice.
      const [choice] = options.choicesAt(start, end - start) as Choice[];
      const rest = future.of(gap, ahead);
      const next = this.nextInGroup.items[node];
      if (optionId + 1 < choice.end) this.offer(node, optionId + 1, gap, ahead, rest);
      if (next !== NONE && optionId === choice.first) {
        this.offer(next, optionId, gap, ahead, rest);
      }
    }
    this.sortGroups(stack, firstNode);
    return stack;
  }

  /** The number, within the stack, of the node that a candidate belongs to. It is made if it is new. */
  private recombine(stack: Group[], at: number, lastEnd: number): number {
    const { candidates, width } = this;
    const gap = candidates[at + GAP];
    const ahead = candidates[at + AHEAD];
    // Nothing follows a whole translation, so they all share one node.
    const whole = gap === this.length;
    const group = whole ? 0 : this.groups.add(this.coverages.add(gap, ahead), lastEnd);
    if (group === stack.length) stack.push({ gap, ahead, lastEnd, best: NONE });
    let signature = ROOT;
    for (let k = STATE; k < width && !whole; k++)
      signature = this.signatures.add(signature, candidates[at + k]);
    const node = this.distinct.add(group, signature);
    if (node === this.groupOfNode.length) {
      this.lattice.addNode(candidates, at + STATE, width - STATE);
      this.groupOfNode.push(group);
      this.nextInGroup.push(NONE);
    }
    return node;
  }

  /** Chains each group's nodes from best to worst, by putting them in front in the opposite order. */
  private sortGroups(stack: Group[], firstNode: number): void {
    const { queue, nextInGroup } = this;
    queue.clear();
    for (let node = firstNode; node < nextInGroup.length; node++)
      queue.push(node, -this.lattice.scores[node]);
    while (queue.size > 0) {
      const node = queue.pop();
      const group = stack[this.groupOfNode.items[node - firstNode]];
      nextInGroup.items[node] = group.best;
      group.best = node;
    }
  }
}
