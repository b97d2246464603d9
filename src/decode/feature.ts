import type { SpanScores } from '../context/span-scores.js';

/** A sentence to translate. */
export interface Source {
  words: readonly string[];
  context?: SpanScores;
}

/** The rule of a word that the table cannot translate: it is copied. */
export const COPY = -1;

/** A rule at a span of the sentence. */
export class Option {
  rule = COPY;
  /** The rule's place among those of its source phrase, from 0 for the likeliest. */
  rank = 0;
  start = 0;
  end = 0;
  /** The target words are `words[from]` up to `words[to]`. Their ids are those of `OutputWords`. */
  words: Int32Array = new Int32Array(0);
  from = 0;
  to = 0;
  /** The weighted values that do not depend on the rest of the translation. */
  score = 0;
  /** That score, and a guess at the rest. */
  estimate = 0;
}

/** Where features put their values. */
export class Tally {
  score = 0;
  /** Where the values of the feature in hand begin. */
  offset = 0;
  readonly values: Float64Array;

  constructor(private readonly weights: Float64Array) {
    this.values = new Float64Array(weights.length);
  }

  /** Adds to the feature's value number `index`. */
  add(index: number, value: number): void {
    this.values[this.offset + index] += value;
    this.score += this.weights[this.offset + index] * value;
  }

  /** Takes the option that is being scored out of the search, whatever the weights. */
  ruleOut(): void {
    this.score = -Infinity;
  }
}

/**
 * The part of a feature that depends on what was translated before. Its state is one integer, and
 * hypotheses whose states are all equal are recombined.
 */
export interface StatefulScorer {
  initial(): number;
  /** Scores an option after `state`, and returns the next state. */
  extend(state: number, option: Option, tally: Tally): number;
  /** Guesses what `extend` will add, for pruning and for the future cost. */
  estimate?(option: Option, tally: Tally): void;
  /** Scores the end of the sentence. */
  finish?(state: number, tally: Tally): void;
}

/** One or more terms of the log-linear model. A feature has only the methods that it needs. */
export interface Feature {
  /** The name of each value, in order, with its weight before tuning. */
  weights: Record<string, number>;
  /** Tuning leaves the weights as they are. */
  fixed?: boolean;
  startSentence?(source: Source): void;
  /** Scores what holds for a rule wherever it is used. */
  scoreRule?(option: Option, tally: Tally): void;
  /** Scores a rule at its span. */
  scoreSpan?(option: Option, tally: Tally): void;
  state?: StatefulScorer;
}
