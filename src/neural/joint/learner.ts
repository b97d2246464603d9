import { rowOf, type Rows } from '../../collections/arrays.js';
import type { Random } from '../../collections/random.js';
import {
  BEGIN_MARK,
  END_MARK,
  NOTHING_MARK,
  pairOf,
  UNTOLD_MARK,
  type Pairs,
  type RoutedPair,
} from '../corpus.js';
import { perhapsRare, RARE, type Factored } from '../factors.js';
import { addValues, dropout, embed, gather, linear, rectify } from '../layers/basic.js';
import { rowAt } from '../math/machine.js';
import { Candidates, type Noise, type Outcomes } from '../outcomes.js';
import type { Parameters, Table, Weights } from '../parameters.js';
import type { Tape, Tensor } from '../tape.js';
import type { Learner } from '../training.js';
import { forEachExample } from './examples.js';
import { placeInWindow, placeOf, slotCount, type Shape } from './network.js';
import { factorsOfMove, HISTORY, MOVE_FACTORS, UNTOLD, Walk } from './walk.js';

export interface JointPlan extends Shape {
  pairs: Pairs;
  factors: Record<'source' | 'target' | 'outcomes', Factored>;
  outcomes: Outcomes;
  noise: Noise;
}

export const PER_LANE = 128;
const RATES = { inputs: 0.2, outcomes: 0.03 };
const WORD_DROPOUT = 0.1;
/** The search also rates a phrase before it knows what precedes it. So this share of examples gets each shorter history. */
const FORGETTING = [0.08, 0.04, 0.03];
/** How many outcomes are drawn for an example, beside those that were seen at its source word. */
const SAMPLES = 12;
/** The weight of (ln Z)² in the loss (Devlin et al. 2014). */
const NORMALIZING = 0.1;
const NEGLIGIBLE = 1e-3;

/** A lane's examples. Each of their slots holds a *token*: a vector that is worked out once, however many slots hold it. */
interface Batch {
  tape: Tape;
  random: Random;
  tokens: Tensor;
  tokenCount: number;
  /** The token of each slot of each example. */
  slots: number[];
  answers: [word: number, outcome: number][];
}

/** A joint model in training. */
export class JointLearner implements Learner {
  readonly room: Learner['room'];
  readonly source: Table;
  readonly target: Table;
  readonly moves: Table;
  readonly outcomes: Table;
  readonly weights: Weights;
  private readonly candidates: Candidates;
  private readonly walk = new Walk();
  private readonly told = new Walk();

  constructor(
    private readonly parameters: Parameters,
    private readonly plan: JointPlan,
  ) {
    const { factors, width, hidden, pairs } = plan;
    [this.source, this.target, this.moves] = [
      factors.source.count,
      factors.target.count,
      MOVE_FACTORS,
    ].map((rows) => parameters.table(rows, width, 0.1, RATES.inputs));
    this.outcomes = parameters.table(factors.outcomes.count, hidden, 0, RATES.outcomes);
    const inputs = slotCount(plan) * width;
    this.weights = parameters.weights(inputs, hidden);
    this.candidates = new Candidates(plan.outcomes);
    const words = 2 * PER_LANE + pairs.longest;
    this.room = { floats: words * 8 * (inputs + hidden) + inputs * hidden, notes: 256 * words };
  }

  /** The first hidden unit is always 1. It takes no input, and its weight in an outcome's row starts as the prior. */
  prepare(): void {
    const { floats } = this.parameters.machine;
    const { factors, outcomes } = this.plan;
    for (let row = 0; row < this.weights.rows; row++) floats[rowAt(this.weights, row)] = 0;
    const least = outcomes.priors.reduce((a, b) => Math.min(a, b));
    outcomes.priors.forEach((prior, outcome) => {
      const [own] = rowOf(factors.outcomes.of, outcome);
      floats[rowAt(this.outcomes, own)] = own === RARE ? least : prior;
    });
  }

  study(tape: Tape, sentences: readonly number[], random: Random): void {
    const { width } = this.plan;
    const pairs = sentences.map((s) => pairOf(this.plan.pairs, s));
    const most = pairs.reduce(
      (sum, { source, target }) => sum + 2 * (source.length + target.length + 4),
      0,
    );
    const tokens = tape.tensor(most, width);
    const batch: Batch = { tape, random, tokens, tokenCount: 0, slots: [], answers: [] };
    for (const pair of pairs) this.add(batch, pair);
    if (batch.answers.length === 0) return;

    const inputs = tape.tensor(batch.answers.length, this.weights.rows);
    gather(tape, inputs, tokens, batch.slots);
    const hidden = dropout(tape, rectify(tape, linear(tape, inputs, this.weights)));
    batch.answers.forEach(([word, outcome], e) => {
      tape.machine.floats[rowAt(hidden, e)] = 1;
      this.candidates.clear();
      this.candidates.include(outcome);
      this.candidates.includeRivals(word);
      this.candidates.sample(this.plan.noise, SAMPLES, random);
      this.predict(tape, rowAt(hidden, e), rowAt(hidden.slope, e));
    });
  }

  private add(batch: Batch, pair: RoutedPair): void {
    const { plan } = this;
    const { tape, tokens, slots } = batch;
    const { length } = pair.source;
    const first = this.addWords(batch, this.source, plan.factors.source.of, [
      ...[UNTOLD_MARK, NOTHING_MARK, BEGIN_MARK],
      ...pair.source,
      END_MARK,
    ]);
    const bag = batch.tokenCount++;
    const tokenAt = (token: number): [Tensor, number] => [tokens, token * plan.width];
    for (let i = 0; i < length; i++)
      addValues(tape, tokenAt(bag), tokenAt(first + placeOf(i)), plan.width, 1 / length);
    const untold = this.addWords(batch, this.target, plan.factors.target.of, [
      ...[UNTOLD_MARK, BEGIN_MARK],
      ...pair.target,
    ]);
    forEachExample(pair, plan, this.walk, untold + 2, (word, outcome) => {
      const walk =
        plan.predicts === 'words' ? this.forgetful(outcome, untold, batch.random) : this.walk;
      if (!walk) return;
      const move = batch.tokenCount++;
      embed(tape, tokens, move, this.moves, factorsOfMove(walk.move));
      for (let k = 0; k < HISTORY; k++) slots.push(walk.history[k]);
      slots.push(first + placeOf(walk.previous), first + placeOf(walk.pending), move, bag);
      for (let offset = -plan.window; offset <= plan.window; offset++)
        slots.push(first + placeInWindow(walk.focus + offset, length));
      batch.answers.push([word, outcome]);
    });
  }

  /** Returns the first one's token. */
  private addWords(batch: Batch, table: Table, factors: Rows, words: readonly number[]): number {
    const first = batch.tokenCount;
    for (const word of words) {
      const rows = perhapsRare(
        rowOf(factors, word),
        word > END_MARK ? WORD_DROPOUT : 0,
        batch.random,
      );
      embed(batch.tape, batch.tokens, batch.tokenCount++, table, rows);
    }
    return first;
  }

  /** The walk as the network is told it. An omitted word has no history, and so is only shown as often as any word without one. */
  private forgetful(outcome: number, untold: number, random: Random): Walk | undefined {
    const { walk, told } = this;
    let chance = random.between(0, 1);
    const kept = FORGETTING.findIndex((share) => (chance -= share) < 0);
    if (outcome === NOTHING_MARK && kept !== 0) return undefined;
    if (kept < 0) return walk;
    told.restart(kept === 0 ? UNTOLD : walk.previous, UNTOLD, untold);
    told.jump(walk.focus, UNTOLD);
    told.history.set(walk.history.subarray(0, Math.min(kept, HISTORY)));
    return told;
  }

  /** The output layer of one example, whose true outcome is the first candidate. */
  private predict({ machine: { kernels }, lesson }: Tape, hidden: number, slope: number): void {
    const { outcomes: table } = this;
    const { count, outcomes, weights: terms } = this.candidates;
    const { starts, items } = this.plan.factors.outcomes.of;
    const { columns } = table;
    let sum = 0;
    for (let c = 0; c < count; c++) {
      let score = 0;
      for (let at = starts[outcomes[c]]; at < starts[outcomes[c] + 1]; at++)
        score += kernels.dot(rowAt(table, items[at]), hidden, columns);
      sum += terms[c] *= Math.exp(Math.max(-60, Math.min(score, 60)));
    }
    const pull = (1 + 2 * NORMALIZING * Math.log(sum)) / sum;
    for (let c = 0; c < count; c++) {
      const change = terms[c] * pull - (c === 0 ? 1 : 0);
      if (Math.abs(change) < NEGLIGIBLE) continue;
      for (let at = starts[outcomes[c]]; at < starts[outcomes[c] + 1]; at++) {
        kernels.addScaled(slope, change, rowAt(table, items[at]), columns);
        lesson?.findings.note(table, items[at], change, hidden);
      }
    }
  }
}
