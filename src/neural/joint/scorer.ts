import { oncePer } from '../../collections/once.js';
import { Vocabulary } from '../../text/vocabulary.js';
import { END_MARK, MARKS } from '../corpus.js';
import { factorsOf } from '../factors.js';
import { Machine } from '../math/machine.js';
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
import { factorsOfMove, HISTORY, MOVES, type Walk } from './walk.js';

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
  /** Addresses by factors, so that unknown words share them. */
  private readonly words = new Map<string, number>();
  private readonly outcomes = new Map<string, number>();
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
    this.moves = this.machine.allocate(MOVES * hidden);
    for (let move = 0; move < MOVES; move++) {
      this.project(this.moves + move * hidden, MOVE, sumOf(data.moves, factorsOfMove(move), width));
      this.machine.floats[this.moves + move * hidden] = 1;
    }
  }

  startSentence(words: readonly string[]): void {
    const { machine, hidden } = this;
    const { source, width, window } = this.data;
    const vectors = [...MARKS.slice(0, END_MARK), ...words, MARKS[END_MARK]].map((word) =>
      sumOf(source, factorsOf(this.sourceFactors, word), width),
    );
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
    for (let focus = -1; focus < words.length; focus++) {
      const at = this.addressOf(focus, AS_FOCUS);
      this.project(at, BAG, bag);
      for (let k = 0; k <= 2 * window; k++)
        this.project(at, WINDOW + k, vectors[placeInWindow(focus + k - window, words.length)]);
    }
  }

  /** The number by which a walk's history holds a target word. */
  word(word: string): number {
    const factors = factorsOf(this.targetFactors, word);
    let at = this.words.get(factors.join());
    if (at !== undefined) return at;
    this.words.set(factors.join(), (at = this.machine.allocate(HISTORY * this.hidden)));
    const vector = sumOf(this.data.target, factors, this.data.width);
    for (let slot = 0; slot < HISTORY; slot++) this.project(at + slot * this.hidden, slot, vector);
    return at;
  }

  /** The number by which `score` takes an outcome. */
  outcome(name: string): number {
    const factors = factorsOf(this.outcomeFactors, name);
    const at =
      this.outcomes.get(factors.join()) ??
      this.machine.load(sumOf(this.data.outcomes, factors, this.hidden));
    this.outcomes.set(factors.join(), at);
    return at;
  }

  /** About ln p(outcome | the walk so far). */
  score(walk: Walk, outcome: number): number {
    const { hidden } = this;
    const { history } = walk;
    return this.machine.kernels.respond(
      outcome,
      history[0],
      history[1] + hidden,
      history[2] + 2 * hidden,
      this.addressOf(walk.previous, AS_PREVIOUS),
      this.addressOf(walk.pending, AS_PENDING),
      this.moves + walk.move * hidden,
      this.addressOf(walk.focus, AS_FOCUS),
      hidden,
    );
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
