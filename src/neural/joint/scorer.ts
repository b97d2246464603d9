import { oncePer } from '../../collections/once.js';
import { NOT_FOUND } from '../../collections/pair-table.js';
import { Vocabulary } from '../../text/vocabulary.js';
import { END_MARK, MARKS } from '../corpus.js';
import { factorsOf } from '../factors.js';
import { Encoder, Readings } from '../layers/encoder.js';
import { Machine, rowAt } from '../math/machine.js';
import { Parameters } from '../parameters.js';
import { Tape } from '../tape.js';
import {
  BAG,
  MOVE,
  PENDING_WORD,
  placeInWindow,
  placeOf,
  PREVIOUS_WORD,
  WINDOW,
  type NetworkData,
} from './network.js';
import { SentenceLifts } from './sentence-lifts.js';
import { factorsOfMove, HISTORY, MOVES, UNTOLD, type Walk } from './walk.js';

// What is kept for each place of the source: its share of the hidden layer in three roles.
const AS_FOCUS = 0;
const AS_PREVIOUS = 1;
const AS_PENDING = 2;
const ROLES = 3;

/**
 * A trained network in use. The hidden layer is a sum over the slots, so each word's share of it is
 * worked out once. A score then costs about as much as a few look-ups in an n-gram model.
 */
export class Scorer {
  private readonly machine = new Machine();
  private readonly hidden: number;
  private readonly weights: number;
  /** Room for one vector. */
  private readonly input: number;
  private readonly sourceFactors: Vocabulary;
  private readonly targetFactors: Vocabulary;
  private readonly outcomeFactors: Vocabulary;
  private readonly encoder?: Encoder;
  private readonly lifts?: SentenceLifts;
  /** Numbers by factors, so that unknown words share them. */
  private readonly words = new Map<string, number>();
  private readonly outcomes = new Map<string, number>();
  /** By an outcome's number, the address of its row and its number in the lexicon. */
  private readonly rows: number[] = [];
  private readonly listed: number[] = [];
  private readonly moves: number;
  private places = 0;
  private capacity = 0;

  constructor(readonly data: NetworkData) {
    const { hidden, width } = data;
    this.hidden = hidden;
    this.weights = this.machine.load(data.weights);
    this.input = this.machine.allocate(width);
    this.sourceFactors = new Vocabulary(data.sourceFactors);
    this.targetFactors = new Vocabulary(data.targetFactors);
    this.outcomeFactors = new Vocabulary(data.outcomeFactors);
    if (data.lexicon) this.lifts = new SentenceLifts(data.lexicon);
    if (data.encoder) {
      const parameters = new Parameters(this.machine);
      this.encoder = new Encoder(parameters, width);
      parameters.restore(data.encoder);
    }
    this.moves = this.machine.zeros(MOVES, hidden).at;
    for (let move = 0; move < MOVES; move++) {
      this.project(this.moves + move * hidden, MOVE, sumOf(data.moves, factorsOfMove(move), width));
      this.machine.floats[this.moves + move * hidden] = 1;
    }
  }

  startSentence(words: readonly string[]): void {
    const { machine, hidden } = this;
    const { width, window } = this.data;
    const marked = [...MARKS.slice(0, END_MARK), ...words, MARKS[END_MARK]];
    const vectors = this.encode(marked);
    this.lifts?.start(marked);
    const size = vectors.length * ROLES * hidden;
    if (size > this.capacity) this.places = machine.allocate((this.capacity = 2 * size));
    machine.kernels.clear(this.places, size);
    const bag = new Float32Array(width);
    for (const vector of vectors.slice(placeOf(0), -1))
      for (let k = 0; k < width; k++) bag[k] += vector[k] / words.length;
    vectors.forEach((vector, place) => {
      const at = this.places + place * ROLES * hidden;
      this.project(at + AS_PREVIOUS * hidden, PREVIOUS_WORD, vector);
      this.project(at + AS_PENDING * hidden, PENDING_WORD, vector);
    });
    // No walk has its focus at that place.
    const ofBag = this.addressOf(UNTOLD, AS_FOCUS);
    this.project(ofBag, BAG, bag);
    for (let focus = -1; focus < words.length; focus++) {
      const at = this.addressOf(focus, AS_FOCUS);
      machine.kernels.scale(at, 1, ofBag, hidden);
      for (let k = 0; k <= 2 * window; k++)
        this.project(at, WINDOW + k, vectors[placeInWindow(focus + k - window, words.length)]);
    }
  }

  /** The number by which a walk's history holds a target word. */
  word(word: string): number {
    const factors = factorsOf(this.targetFactors, word);
    let at = this.words.get(factors.join());
    if (at !== undefined) return at;
    this.words.set(factors.join(), (at = this.machine.zeros(HISTORY, this.hidden).at));
    const vector = sumOf(this.data.target, factors, this.data.width);
    for (let slot = 0; slot < HISTORY; slot++) this.project(at + slot * this.hidden, slot, vector);
    return at;
  }

  /** The number by which `score` takes an outcome. */
  outcome(name: string): number {
    const factors = factorsOf(this.outcomeFactors, name);
    const listed = this.lifts?.outcomes.find(name) ?? NOT_FOUND;
    const key = [listed, ...factors].join();
    if (!this.outcomes.has(key)) {
      this.outcomes.set(key, this.rows.length);
      this.rows.push(this.machine.load(sumOf(this.data.outcomes, factors, this.hidden)));
      this.listed.push(listed);
    }
    return this.outcomes.get(key) as number;
  }

  /** About ln p(outcome | the walk so far). */
  score(walk: Walk, outcome: number): number {
    const { hidden } = this;
    const { history } = walk;
    const lift = this.lifts?.logAt(placeOf(walk.focus), this.listed[outcome]) ?? 0;
    return (
      lift +
      this.machine.kernels.respond(
        this.rows[outcome],
        history[0],
        history[1] + hidden,
        history[2] + 2 * hidden,
        this.addressOf(walk.previous, AS_PREVIOUS),
        this.addressOf(walk.pending, AS_PENDING),
        this.moves + walk.move * hidden,
        this.addressOf(walk.focus, AS_FOCUS),
        hidden,
      )
    );
  }

  private encode(words: readonly string[]): Float32Array[] {
    const { machine, encoder } = this;
    const { source, width } = this.data;
    const vectors = words.map((word) => sumOf(source, factorsOf(this.sourceFactors, word), width));
    if (!encoder) return vectors;
    return machine.briefly(() => {
      const [tape, readings] = [new Tape(machine), new Readings()];
      const x = tape.tensor(words.length, width);
      vectors.forEach((vector, row) => machine.floats.set(vector, rowAt(x, row)));
      readings.add(words.length);
      const y = encoder.apply(tape, x, readings);
      return words.map((_, row) => machine.floats.slice(rowAt(y, row), rowAt(y, row + 1)));
    });
  }

  private addressOf(position: number, role: number): number {
    return this.places + (placeOf(position) * ROLES + role) * this.hidden;
  }

  /** Adds what a vector in a slot gives the hidden layer. */
  private project(to: number, slot: number, vector: Float32Array): void {
    const { hidden, input, machine } = this;
    machine.floats.set(vector, input);
    machine.kernels.project(
      to,
      input,
      this.weights + slot * vector.length * hidden,
      vector.length,
      hidden,
    );
  }
}

function sumOf(table: Float32Array, rows: readonly number[], width: number): Float32Array {
  const sum = new Float32Array(width);
  for (const row of rows) for (let k = 0; k < width; k++) sum[k] += table[row * width + k];
  return sum;
}

/** One scorer serves all that a thread does with a network, since it keeps nothing of a decoder's between sentences. */
export const scorerOf = oncePer((data: NetworkData) => new Scorer(data));
