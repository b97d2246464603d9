import { withRoom } from '../collections/arrays.js';
import type { Grid } from './grid.js';
import { UNALIGNED } from './links.js';
import type { PositionModel, Positions } from './position-model.js';

/** Jumps of this length or more share one parameter in each direction. */
const MAX_JUMP = 12;
/** The share of each transition that is uniform (Och and Ney 2003). */
const SMOOTHING = 0.2;

/** A link this much less likely than its best rival is left out of the sums, which makes them sparse. */
const NEGLIGIBLE = 1e-7;

function highest(values: Float64Array, from: number, to: number): number {
  let top = 0;
  for (let at = from; at < to; at++) if (values[at] > top) top = values[at];
  return top;
}

export function bucketOf(jump: number): number {
  return Math.max(-MAX_JUMP, Math.min(MAX_JUMP, jump)) + MAX_JUMP;
}

/** Jump weights to start from: a step forward is likeliest. */
export function initialJumps(): number[] {
  return Array.from({ length: 2 * MAX_JUMP + 1 }, (_, b) => 0.6 ** Math.abs(b - bucketOf(1)));
}

/**
 * The HMM of Vogel, Ney and Tillmann (1996): a link depends on its jump from the link before.
 * The empty word keeps the position (Och and Ney 2003), so the state after each target word is a
 * *place*: 0 before any link, and i + 1 when the last link went to source word i.
 */
export class HiddenMarkovModel implements PositionModel {
  private transitionsByLength: (Float64Array | undefined)[] = [];
  /** For each sentence length, the expected count of each transition, over its probability. */
  private countsByLength: (Float64Array | undefined)[] = [];
  private readonly absorbed = initialJumps().fill(0);
  /** Row j: the probability of each place before target word j, scaled to sum to 1. */
  private forward: Float64Array = new Float64Array(0);
  /** Row j: the probability of jumping to each source word for target word j. */
  private arrivals: Float64Array = new Float64Array(0);
  private scales: Float64Array = new Float64Array(0);
  private backward: Float64Array = new Float64Array(0);
  private earlier: Float64Array = new Float64Array(0);
  /** For Viterbi search: the place that a link came from, or `UNALIGNED` where the empty word kept the place. */
  private from: Int32Array = new Int32Array(0);

  constructor(
    private jumps: number[],
    private readonly nullProbability: number,
  ) {}

  expect(grid: Grid): void {
    const { values, sourceLength: n, targetLength: m } = grid;
    const transitions = this.transitions(n);
    this.runForward(grid, transitions);
    const { forward, arrivals, scales } = this;
    const counts = (this.countsByLength[n] ??= new Float64Array(transitions.length));
    let backward = (this.backward = withRoom(this.backward, n + 1)).fill(1, 0, n + 1);
    let earlier = (this.earlier = withRoom(this.earlier, n + 1));
    for (let j = m - 1; j >= 0; j--) {
      const row = j * (n + 1);
      const stay = (this.nullProbability * values[row + n]) / scales[j];
      values[row + n] = 0;
      for (let place = 0; place <= n; place++) {
        earlier[place] = stay * backward[place];
        values[row + n] += forward[row + place] * earlier[place];
      }
      for (let i = 0; i < n; i++) {
        const onward = (values[row + i] * backward[i + 1]) / scales[j];
        const posterior = arrivals[row + i] * onward;
        values[row + i] = posterior < NEGLIGIBLE ? 0 : posterior;
        if (posterior < NEGLIGIBLE) continue;
        for (let place = 0, at = i * (n + 1); place <= n; place++, at++) {
          earlier[place] += transitions[at] * onward;
          counts[at] += forward[row + place] * onward;
        }
      }
      const done = backward;
      backward = earlier;
      earlier = done;
    }
  }

  /** The expected count of each jump. */
  statistics(): number[] {
    const jumps = this.absorbed.slice();
    this.countsByLength.forEach((counts, n) => {
      const transitions = this.transitions(n);
      for (let i = 0, at = 0; counts && i < n; i++) {
        for (let place = 0; place <= n; place++, at++)
          jumps[bucketOf(i + 1 - place)] += counts[at] * transitions[at];
      }
    });
    return jumps;
  }

  absorb(statistics: readonly number[]): void {
    statistics.forEach((count, bucket) => (this.absorbed[bucket] += count));
  }

  maximize(): Positions {
    this.jumps = this.statistics().map((count) => count + 1);
    this.absorbed.fill(0);
    this.countsByLength = [];
    this.transitionsByLength = [];
    return { jumps: this.jumps };
  }

  /** Viterbi search. */
  best({ values, sourceLength: n, targetLength: m }: Grid): number[] {
    const transitions = this.transitions(n);
    const scores = (this.forward = withRoom(this.forward, (m + 1) * (n + 1)));
    scores.fill(0, 0, n + 1)[0] = 1;
    const from = (this.from = withRoom(this.from, m * (n + 1))).fill(UNALIGNED, 0, m * (n + 1));
    let end = 0;
    for (let j = 0, row = 0; j < m; j++, row += n + 1) {
      const next = row + n + 1;
      const faint = NEGLIGIBLE * highest(values, row, next);
      end = 0;
      for (let place = 0; place <= n; place++) {
        let best = scores[row + place] * this.nullProbability * values[row + n];
        const reachable = place > 0 && values[row + place - 1] > faint;
        for (let before = 0; reachable && before <= n; before++) {
          const step = transitions[(place - 1) * (n + 1) + before] * values[row + place - 1];
          if (scores[row + before] * step <= best) continue;
          best = scores[row + before] * step;
          from[row + place] = before;
        }
        scores[next + place] = best;
        if (best > scores[next + end]) end = place;
      }
      const top = scores[next + end];
      for (let place = 0; place <= n; place++) scores[next + place] /= top;
    }
    const positions = new Array<number>(m).fill(UNALIGNED);
    for (let j = m - 1, place = end; j >= 0; j--) {
      const before = from[j * (n + 1) + place];
      if (before === UNALIGNED) continue;
      positions[j] = place - 1;
      place = before;
    }
    return positions;
  }

  private runForward(grid: Grid, transitions: Float64Array): void {
    const { values, sourceLength: n, targetLength: m } = grid;
    const forward = (this.forward = withRoom(this.forward, (m + 1) * (n + 1)));
    const arrivals = (this.arrivals = withRoom(this.arrivals, m * (n + 1)));
    const scales = (this.scales = withRoom(this.scales, m));
    forward.fill(0, 0, n + 1)[0] = 1;
    for (let j = 0, row = 0; j < m; j++, row += n + 1) {
      const next = row + n + 1;
      const stay = this.nullProbability * values[row + n];
      const faint = NEGLIGIBLE * highest(values, row, next);
      let total = (forward[next] = forward[row] * stay);
      for (let i = 0; i < n; i++) {
        let arriving = 0;
        if (values[row + i] > faint) {
          for (let place = 0, at = i * (n + 1); place <= n; place++, at++)
            arriving += forward[row + place] * transitions[at];
        }
        arrivals[row + i] = arriving;
        total += forward[next + i + 1] = arriving * values[row + i] + forward[row + i + 1] * stay;
      }
      for (let place = 0; place <= n; place++) forward[next + place] /= total;
      scales[j] = total;
    }
  }

  /** Cell i · (n + 1) + place: the probability of linking to source word i from that place. */
  transitions(n: number): Float64Array {
    const known = this.transitionsByLength[n];
    if (known) return known;
    const transitions = new Float64Array(n * (n + 1));
    const sharing = new Int32Array(this.jumps.length);
    for (let place = 0; place <= n; place++) {
      const weightOf = (i: number): number =>
        this.jumps[bucketOf(i + 1 - place)] / sharing[bucketOf(i + 1 - place)];
      sharing.fill(0);
      let total = 0;
      for (let i = 0; i < n; i++) sharing[bucketOf(i + 1 - place)]++;
      for (let i = 0; i < n; i++) total += weightOf(i);
      for (let i = 0; i < n; i++) {
        const smoothed = ((1 - SMOOTHING) * weightOf(i)) / total + SMOOTHING / n;
        transitions[i * (n + 1) + place] = (1 - this.nullProbability) * smoothed;
      }
    }
    return (this.transitionsByLength[n] = transitions);
  }
}
