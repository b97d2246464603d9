import { rowOf, sharedCopy, type Rows } from '../collections/arrays.js';
import { Random } from '../collections/random.js';
import { Batch } from './batch.js';
import { forEachExample, type AlignedCorpus, type RoutedPair } from './corpus.js';
import { Embedding } from './embedding.js';
import { RARE, type Factoring } from './factors.js';
import { HiddenLayer } from './hidden-layer.js';
import { Machine, type Matrix } from './machine.js';
import {
  BEGIN_MARK,
  END_MARK,
  JUMP_NAMES,
  NOTHING_MARK,
  placeInWindow,
  placeOf,
  slotCount,
  UNTOLD_MARK,
  type NetworkData,
  type Shape,
} from './network.js';
import { OutcomeCounts, Outcomes } from './outcomes.js';
import { factorsOfMove, HISTORY, MOVE_FACTORS, UNTOLD, Walk } from './walk.js';

export interface TrainingSettings extends Shape {
  epochs: number;
  /** Training ends after this many examples at the latest. */
  maxExamples: number;
  dropout: number;
  seed: number;
}

const BATCH = 128;
const RATES = { hidden: 0.003, inputs: 0.2, outcomes: 0.04 };
const WARM_UP_BATCHES = 100;
/** How often a word is passed off as rare. */
const WORD_DROPOUT = 0.1;
/** The search also rates a phrase before it knows what precedes it. So this share of examples gets each shorter history. */
const FORGETTING = [0.08, 0.04, 0.03];

function sourceAt({ source }: RoutedPair, position: number): number {
  return position < 0 ? BEGIN_MARK : source[position];
}

class Trainer {
  readonly total: number;
  private readonly machine = new Machine();
  private readonly random: Random;
  private readonly walk = new Walk();
  private readonly told = new Walk();
  private readonly factorings: { source: Factoring; target: Factoring };
  private readonly source: Embedding;
  private readonly target: Embedding;
  private readonly moves: Embedding;
  private readonly hidden: HiddenLayer;
  private readonly outcomes: Outcomes;
  private readonly batch: Batch;
  /** For each example of the batch, the source word in focus and what came of it. */
  private readonly answers: [source: number, outcome: number][] = [];
  private batches = 0;
  /** How many examples it has been through. */
  seen = 0;
  loss = 0;

  constructor(
    corpus: AlignedCorpus,
    private readonly settings: TrainingSettings,
  ) {
    const { machine, walk } = this;
    const { width, hidden, dropout } = settings;
    const random = (this.random = new Random(settings.seed));
    const counts = new OutcomeCounts(
      settings.predicts === 'words' ? corpus.target.names : JUMP_NAMES,
    );
    for (let s = 0; s < corpus.size; s++) {
      const pair = corpus.pair(s);
      forEachExample(pair, settings, walk, 0, (outcome) =>
        counts.add(sourceAt(pair, walk.focus), outcome),
      );
    }
    const examples = counts.totals.reduce((sum, count) => sum + count);
    this.total = Math.min(settings.epochs * examples, settings.maxExamples);
    this.outcomes = new Outcomes(machine, counts, corpus.source.words.size, hidden, random);
    this.factorings = { source: corpus.source.factorize(), target: corpus.target.factorize() };
    const { source, target } = this.factorings;
    [this.source, this.target, this.moves] = [
      source.factors.size,
      target.factors.size,
      MOVE_FACTORS,
    ].map((rows) => {
      const table = new Embedding(machine, rows, width);
      const values = machine.view(table.matrix);
      for (let at = 0; at < values.length; at++) values[at] = random.between(-0.1, 0.1);
      return table;
    });
    const capacity = BATCH + corpus.source.longest + corpus.target.longest + 16;
    const slots = slotCount(settings);
    this.batch = new Batch(machine, width, slots, capacity, 6 * capacity);
    this.hidden = new HiddenLayer(
      machine,
      { inputs: slots * width, hidden, capacity, dropout },
      random,
    );
  }

  add(pair: RoutedPair): void {
    const { batch, settings, factorings } = this;
    const { length } = pair.source;
    const first = this.addTokens(this.source, factorings.source.of, [
      ...[UNTOLD_MARK, NOTHING_MARK, BEGIN_MARK],
      ...pair.source,
      END_MARK,
    ]);
    const bag = batch.mean(first + placeOf(0), first + placeOf(length));
    const untold = this.addTokens(this.target, factorings.target.of, [
      ...[UNTOLD_MARK, BEGIN_MARK],
      ...pair.target,
    ]);
    forEachExample(pair, settings, this.walk, untold + 2, (outcome) => {
      this.seen++;
      const walk = settings.predicts === 'words' ? this.forgetful(outcome, untold) : this.walk;
      if (!walk) return;
      for (const word of walk.history) batch.push(word);
      batch.push(first + placeOf(walk.previous));
      batch.push(first + placeOf(walk.pending));
      batch.push(batch.token(this.moves, factorsOfMove(walk.move)));
      batch.push(bag);
      for (let offset = -settings.window; offset <= settings.window; offset++)
        batch.push(first + placeInWindow(walk.focus + offset, length));
      this.answers.push([sourceAt(pair, walk.focus), outcome]);
    });
    if (batch.examples >= BATCH || batch.tokenCount >= 4 * BATCH) this.step();
  }

  finish(): NetworkData {
    const { predicts, window, width, hidden } = this.settings;
    const copy = (matrix: Matrix): Float32Array => sharedCopy(this.machine.view(matrix));
    return {
      ...{ predicts, window, width, hidden },
      sourceFactors: this.factorings.source.factors.data(),
      targetFactors: this.factorings.target.factors.data(),
      outcomeFactors: this.outcomes.factoring.factors.data(),
      source: copy(this.source.matrix),
      target: copy(this.target.matrix),
      moves: copy(this.moves.matrix),
      outcomes: copy(this.outcomes.rows.matrix),
      weights: copy(this.hidden.weights),
    };
  }

  /** Returns the first one's token. */
  private addTokens(table: Embedding, factors: Rows, words: readonly number[]): number {
    const first = this.batch.tokenCount;
    for (const word of words) {
      const rows = rowOf(factors, word);
      const isDropped = word > END_MARK && this.random.between(0, 1) < WORD_DROPOUT;
      this.batch.token(table, isDropped ? rows.with(0, RARE) : rows);
    }
    return first;
  }

  /** The walk as the network is told it. An omitted word has no history, and so is only shown as often as any word without one. */
  private forgetful(outcome: number, untold: number): Walk | undefined {
    const { walk, told } = this;
    let chance = this.random.between(0, 1);
    const kept = FORGETTING.findIndex((share) => (chance -= share) < 0);
    if (outcome === NOTHING_MARK && kept !== 0) return undefined;
    if (kept < 0) return walk;
    told.restart(kept === 0 ? UNTOLD : walk.previous, UNTOLD, untold);
    told.jump(walk.focus, UNTOLD);
    told.history.set(walk.history.subarray(0, Math.min(kept, HISTORY)));
    return told;
  }

  private step(): void {
    const { batch, hidden, answers } = this;
    const left = Math.max(0, 1 - this.seen / this.total);
    const pace = left * Math.min(1, ++this.batches / WARM_UP_BATCHES);
    const inputs = batch.matrix;
    hidden.forward(inputs);
    answers.forEach(([source, outcome], e) => {
      const row = e * this.settings.hidden;
      const [values, gradient] = [hidden.values.at + row, hidden.gradients.at + row];
      this.loss += this.outcomes.learn(values, gradient, source, outcome, left * RATES.outcomes);
    });
    hidden.backward(inputs, pace * RATES.hidden);
    batch.learn(left * RATES.inputs);
    answers.length = 0;
  }
}

/** Trains on one thread, with learning rates that fall to 0. */
export function trainNetwork(
  corpus: AlignedCorpus,
  settings: TrainingSettings,
  progress: (done: number, total: number) => void,
): NetworkData {
  const trainer = new Trainer(corpus, settings);
  const random = new Random(settings.seed + 1);
  while (trainer.seen < trainer.total) {
    for (const [k, s] of random.permutation(corpus.size).entries()) {
      if (trainer.seen >= trainer.total) break;
      if (k % 500 === 0) progress(trainer.seen, trainer.total);
      trainer.add(corpus.pair(s));
    }
  }
  return trainer.finish();
}
