import { withRoom } from '../collections/arrays.js';
import { MaxHeap } from '../collections/heap.js';
import { PairTable } from '../collections/pair-table.js';
import { allowsStep, type Constraints } from './constraints.js';
import { Coverage } from './coverage.js';
import { FutureCost } from './future-cost.js';
import { Lattice, NONE } from './lattice.js';
import type { LogLinearModel } from './log-linear.js';
import type { Choice, OptionTable } from './options.js';
import { Recombination } from './recombination.js';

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
const SIDE = 4;
const STATE = 5;

// With a tagged table, a cell has two more sides, and steps along them do not count against the pop limit.
const WORDS = 0;
const NODE_TAGS = 1;
const OPTION_TAGS = 2;

/**
 * Stack decoding (Koehn 2004) with cube pruning (Huang and Chiang 2007). Stack k holds
 * translations of k source words. It is filled from one queue, which starts with the best corner
 * of every cube that leads to it and takes in the neighbours of each candidate that leaves.
 * A candidate first queues by an optimistic estimate, as the complement of its number, and the costly
 * features score it only if it reaches the front (Delaney et al. 2006). Most never do.
 */
export class PhraseSearch {
  readonly lattice = new Lattice();
  private readonly queue = new MaxHeap();
  private readonly coverage = new Coverage();
  private readonly nodes: Recombination;
  /** Within the stack being filled. */
  private readonly coverages = new PairTable();
  private readonly groups = new PairTable();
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
    this.nodes = new Recombination(this.lattice, model, options.taggings);
  }

  /** Searches a sentence whose options are collected, and returns the node of all whole translations. */
  search(length: number, constraints?: Constraints): number {
    const { model, options } = this;
    const future = new FutureCost(options, length, this.limits.distortionLimit);
    this.length = length;
    this.constraints = constraints;
    this.nodes.startSentence(model.initialState());
    const stacks: Group[][] = [[{ gap: 0, ahead: 0, lastEnd: 0, best: 0 }]];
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
        WORDS,
      );
    }
  }

  private offer(
    node: number,
    optionId: number,
    gap: number,
    ahead: number,
    future: number,
    side: number,
  ): void {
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
    candidates[at + SIDE] = side;
    const option = this.options.options[optionId];
    const from = node * (width - STATE);
    const added = model.extendQuickly(lattice.states, from, candidates, at + STATE, option, gap);
    this.candidateScores[candidate] = lattice.scores[node] + option.score + added;
    this.queue.push(
      ~candidate,
      lattice.scores[node] + option.estimate + added + model.hope + future,
    );
  }

  /** The best candidate that is scored in full. Those that come up before it are scored, and queue again. */
  private takeBest(future: FutureCost): number {
    const { queue, model, lattice, candidates, width } = this;
    for (;;) {
      const candidate = ~queue.top;
      if (candidate < 0) return queue.pop();
      const at = candidate * width;
      const option = this.options.options[candidates[at + OPTION]];
      const from = candidates[at + NODE] * (width - STATE);
      const gap = candidates[at + GAP];
      const added = model.extendFully(lattice.states, from, candidates, at + STATE, option, gap);
      const score = (this.candidateScores[candidate] += added);
      queue.replaceTop(candidate, score + future.of(gap, candidates[at + AHEAD]));
    }
  }

  private fillStack(future: FutureCost): Group[] {
    const { queue, options, nodes } = this;
    this.coverages.clear();
    this.groups.clear();
    nodes.open();
    const stack: Group[] = [];
    for (let pops = 0; pops < this.limits.popLimit && queue.size > 0;) {
      const candidate = this.takeBest(future);
      const at = candidate * this.width;
      const node = this.candidates[at + NODE];
      const optionId = this.candidates[at + OPTION];
      const gap = this.candidates[at + GAP];
      const ahead = this.candidates[at + AHEAD];
      const side = this.candidates[at + SIDE];
      const { start, end, nextTagging } = options.options[optionId];
      const isWhole = gap === this.length;
      const group = isWhole ? 0 : this.groups.add(this.coverages.add(gap, ahead), end);
      if (group === stack.length) stack.push({ gap, ahead, lastEnd: end, best: NONE });
      const head = nodes.nodeOf(group, this.candidates, at + STATE, isWhole);
      this.lattice.addArc(head, optionId, node, NONE, this.candidateScores[candidate]);

      // No step goes back to an earlier side, so no cell is reached twice.
      const rest = future.of(gap, ahead);
      const retagged = nodes.nextTagging.items[node];
      if (nextTagging !== NONE) this.offer(node, nextTagging, gap, ahead, rest, OPTION_TAGS);
      if (retagged !== NONE && side !== OPTION_TAGS)
        this.offer(retagged, optionId, gap, ahead, rest, NODE_TAGS);
      if (side !== WORDS) continue;
      pops++;
      const [choice] = options.choicesAt(start, end - start) as Choice[];
      const next = nodes.nextInGroup.items[node];
      if (optionId + 1 < choice.end) this.offer(node, optionId + 1, gap, ahead, rest, WORDS);
      if (next !== NONE && optionId === choice.first)
        this.offer(next, optionId, gap, ahead, rest, WORDS);
    }
    nodes.close(stack);
    return stack;
  }
}
