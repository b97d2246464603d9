import { IntList, withRoom } from '../collections/arrays.js';
import { MaxHeap } from '../collections/heap.js';
import { PairTable } from '../collections/pair-table.js';
import { ChartHistory } from './chart-history.js';
import { Lattice, NONE } from './lattice.js';
import type { LogLinearModel } from './log-linear.js';
import type { OptionTable } from './options.js';

// A candidate is a cell of a cube, whose sides are a site's options and the nodes that can fill each gap.
const OPTION = 0;
const OPTIONS_END = 1;
const FIRST = 2;
const SECOND = 3;
/** The first side that it may step along. Never going back to an earlier one, no cell is reached twice. */
const SIDE = 4;
const STATE = 5;

/**
 * Chart search for a hierarchical grammar (Chiang 2007), with cube pruning. The cell of a span holds
 * its translations by one rule, whose gaps are filled from the cells of shorter spans. The glue rule
 * then puts such pieces one after another from the start of the sentence.
 */
export class ChartSearch {
  readonly lattice = new Lattice();
  private readonly histories: ChartHistory[];
  private readonly weights: number[];
  private readonly queue = new MaxHeap();
  /** A cell is its best node. The others follow by this list, from better to worse. */
  private readonly nextInCell = new IntList();
  private readonly signatures = new PairTable();
  private readonly distinct = new PairTable();
  private candidates: Int32Array = new Int32Array(0);
  private candidateScores: Float64Array = new Float64Array(0);
  private candidateCount = 0;
  private readonly width: number;
  /** Whether the cell being filled is that of whole translations. */
  private isGoal = false;

  constructor(
    model: LogLinearModel,
    private readonly options: OptionTable,
    private readonly popLimit: number,
  ) {
    this.histories = model.histories.map(({ scorer }) => new ChartHistory(scorer));
    this.weights = model.histories.map(({ offset }) => model.weights[offset]);
    this.width = STATE + this.histories.length;
  }

  /** Searches a sentence whose options are collected, and returns the node of all whole translations. */
  search(length: number): number {
    const { lattice, options, histories } = this;
    const { longest } = options;
    lattice.clear();
    lattice.addNode(
      Int32Array.from(histories, (history) => history.reset()),
      0,
      histories.length,
    );
    this.nextInCell.length = 0;
    this.nextInCell.push(NONE);
    this.isGoal = false;

    const cells = new Int32Array(length * longest).fill(NONE);
    const cellOf = (start: number, end: number): number => cells[start * longest + end - start - 1];
    for (let size = 1; size <= longest; size++) {
      for (let start = 0; start + size <= length; start++) {
        for (const { site, first, end } of options.choicesAt(start, size) ?? []) {
          const left = site.length > 2 ? cellOf(site[2], site[3]) : NONE;
          const right = site.length > 4 ? cellOf(site[4], site[5]) : NONE;
          const isFillable =
            (site.length <= 2 || left !== NONE) && (site.length <= 4 || right !== NONE);
          if (isFillable) this.offer(first, end, left, right, 0);
        }
        cells[start * longest + size - 1] = this.fillCell();
      }
    }

    const glue = options.addGlue();
    const prefixes = [0];
    for (let end = 1; end <= length; end++) {
      this.isGoal = end === length;
      for (let start = Math.max(0, end - longest); start < end; start++) {
        if (cellOf(start, end) !== NONE)
          this.offer(glue, glue + 1, prefixes[start], cellOf(start, end), 0);
      }
      prefixes.push(this.fillCell());
    }
    return prefixes[length];
  }

  private offer(
    optionId: number,
    optionsEnd: number,
    first: number,
    second: number,
    side: number,
  ): void {
    const { lattice, histories, width } = this;
    const candidate = this.candidateCount++;
    if (candidate === this.candidateScores.length) {
      this.candidateScores = withRoom(this.candidateScores, candidate + 1);
      this.candidates = withRoom(this.candidates, this.candidateScores.length * width);
    }
    const { candidates } = this;
    const at = candidate * width;
    candidates[at + OPTION] = optionId;
    candidates[at + OPTIONS_END] = optionsEnd;
    candidates[at + FIRST] = first;
    candidates[at + SECOND] = second;
    candidates[at + SIDE] = side;
    const option = this.options.options[optionId];
    let score = option.score;
    if (first !== NONE) score += lattice.scores[first];
    if (second !== NONE) score += lattice.scores[second];
    for (let k = 0; k < histories.length; k++) {
      const history = histories[k];
      const state = history.combine(
        option,
        first === NONE ? NONE : lattice.states[first * histories.length + k],
        second === NONE ? NONE : lattice.states[second * histories.length + k],
      );
      score += this.weights[k] * (history.added + (this.isGoal ? history.scoreEnd(state) : 0));
      // Nothing follows a whole translation, so they all share one node.
      candidates[at + STATE + k] = this.isGoal ? 0 : state;
    }
    this.candidateScores[candidate] = score;
    this.queue.push(candidate, score);
  }

  /** Takes the best candidates that were offered and their neighbours. Returns the cell, or `NONE` if it is empty. */
  private fillCell(): number {
    const { queue, lattice, nextInCell, width } = this;
    if (queue.size === 0) return NONE;
    this.signatures.clear();
    this.distinct.clear();
    const firstNode = lattice.nodeCount;
    for (let pops = 0; pops < this.popLimit && queue.size > 0; pops++) {
      const candidate = queue.pop();
      const { candidates } = this;
      const at = candidate * width;
      let signature = candidates[at + STATE];
      for (let k = STATE + 1; k < width; k++)
        signature = this.signatures.add(signature, candidates[at + k]);
      const head = firstNode + this.distinct.add(signature, 0);
      if (head === lattice.nodeCount) {
        lattice.addNode(candidates, at + STATE, width - STATE);
        nextInCell.push(NONE);
      }
      const option = candidates[at + OPTION];
      const end = candidates[at + OPTIONS_END];
      const first = candidates[at + FIRST];
      const second = candidates[at + SECOND];
      const side = candidates[at + SIDE];
      lattice.addArc(head, option, first, second, this.candidateScores[candidate]);

      const nextFirst = first === NONE ? NONE : nextInCell.items[first];
      const nextSecond = second === NONE ? NONE : nextInCell.items[second];
      if (side === 0 && nextFirst !== NONE) this.offer(option, end, nextFirst, second, 0);
      if (side <= 1 && nextSecond !== NONE) this.offer(option, end, first, nextSecond, 1);
      if (option + 1 < end) this.offer(option + 1, end, first, second, 2);
    }
    this.candidateCount = 0;

    // Chains the nodes from best to worst, by putting them in front in the opposite order.
    queue.clear();
    for (let node = firstNode; node < lattice.nodeCount; node++)
      queue.push(node, -lattice.scores[node]);
    let best = NONE;
    while (queue.size > 0) {
      const node = queue.pop();
      nextInCell.items[node] = best;
      best = node;
    }
    return best;
  }
}
