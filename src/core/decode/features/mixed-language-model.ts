import { withRoom } from '../../collections/arrays.js';
import { PairTable } from '../../collections/pair-table.js';
import { SequenceTable } from '../../collections/sequence-table.js';
import type { NgramModelData } from '../../lm/ngram-model.js';
import { UNKNOWN } from '../../lm/symbols.js';
import type { CorpusModels } from '../../memory/mixture.js';
import type { Feature, HistoryScorer } from '../feature.js';
import { languageModel, NgramScorer } from './language-model.js';

/** A corpus's share was fitted on source words, and holds less well for the n-grams of their translation. */
const TRUST = 0.6;

/**
 * A linear mixture of n-gram models, the first of which is the training corpus's. A model's share doubles
 * for each word of the history that it knows, since it then has more to say (Hsu 2007).
 */
class MixedScorer implements HistoryScorer {
  readonly empty = 0;
  readonly begin = 1;
  state = 0;
  private shares: readonly number[] = [];
  /** A state is one of each model. */
  private readonly states = new SequenceTable();
  /** By state, the share of each model there. */
  private weights: Float64Array = new Float64Array(0);
  /** A search asks the same of a state and a word many times. */
  private readonly asked = new PairTable();
  private scores: Float32Array = new Float32Array(0);
  private nexts: Int32Array = new Int32Array(0);
  private readonly next: Int32Array;

  constructor(
    private readonly parts: readonly NgramScorer[],
    shares: readonly number[],
    /** It gives the mixture's log probability less that of the first model. */
    private readonly isGain: boolean,
    readonly guesser?: HistoryScorer,
  ) {
    this.next = new Int32Array(parts.length);
    this.weigh(shares);
  }

  /** Forgets all states. */
  weigh(shares: readonly number[]): void {
    this.shares = shares.map((share, k) => (k > 0 ? TRUST * share : share));
    this.asked.clear();
    this.states.clear();
    for (const start of ['empty', 'begin'] as const) {
      this.parts.forEach((part, k) => (this.next[k] = part[start]));
      this.addNext();
    }
  }

  score(state: number, word: number): number {
    const known = this.asked.size;
    const question = this.asked.add(state, word);
    if (question === known) this.answer(question, state, word);
    this.state = this.nexts[question];
    return this.scores[question];
  }

  scoreEnd(state: number): number {
    const { parts, states, weights } = this;
    let sum = 0;
    for (let k = 0, at = state * parts.length; k < parts.length; k++, at++)
      sum += weights[at] * Math.exp(parts[k].scoreEnd(states.items[at]));
    const own = this.isGain ? parts[0].scoreEnd(states.items[state * parts.length]) : 0;
    return Math.fround(Math.log(sum) - own);
  }

  lengthOf(state: number): number {
    const { parts, states } = this;
    let longest = 0;
    for (let k = 0; k < parts.length; k++)
      longest = Math.max(longest, parts[k].lengthOf(states.items[state * parts.length + k]));
    return longest;
  }

  private answer(question: number, state: number, word: number): void {
    const { parts, next, states, weights } = this;
    const own = parts[0].score(states.items[state * parts.length], word);
    let sum = weights[state * parts.length] * Math.exp(own);
    next[0] = parts[0].state;
    for (let k = 1, at = state * parts.length + 1; k < parts.length; k++, at++) {
      const part = parts[k];
      // What a small model leaves for unknown words is far more than any one of them deserves.
      if (part.idOf(word) === UNKNOWN) next[k] = part.empty;
      else {
        sum += weights[at] * Math.exp(part.score(states.items[at], word));
        next[k] = part.state;
      }
    }
    if (question === this.scores.length) {
      this.scores = withRoom(this.scores, question + 1);
      this.nexts = withRoom(this.nexts, question + 1);
    }
    this.scores[question] = Math.log(sum) - (this.isGain ? own : 0);
    this.nexts[question] = this.addNext();
  }

  /** The state in which each model has that of `next`. */
  private addNext(): number {
    const { parts, next, states, shares } = this;
    const known = states.size;
    const state = states.add(next, 0, parts.length);
    if (state < known) return state;
    const first = state * parts.length;
    const weights = (this.weights = withRoom(this.weights, first + parts.length));
    let total = 0;
    for (let k = 0; k < parts.length; k++)
      total += weights[first + k] = shares[k] * (1 << parts[k].lengthOf(next[k]));
    for (let k = 0; k < parts.length; k++) weights[first + k] /= total;
    return state;
  }
}

type Spell = (word: number) => string;

function mixed(
  lm: NgramModelData,
  { lms, shares }: CorpusModels,
  spell: Spell,
  isGain: boolean,
): Omit<Feature, 'weights'> {
  const parts = [lm, ...lms].map((data) => new NgramScorer(data, spell));
  const history = new MixedScorer(parts, shares, isGain, new MixedScorer(parts, shares, isGain));
  return { startSentence: ({ hints }) => history.weigh(hints?.shares ?? shares), history };
}

/** The log probability under all corpora, with the shares that each sentence's hints give them. */
export function mixedLanguageModel(
  lm: NgramModelData,
  corpora: CorpusModels,
  spell: Spell,
): Feature {
  return { weights: languageModel(lm, spell).weights, ...mixed(lm, corpora, spell, false) };
}

/**
 * What the other corpora add to that. Class models and networks take over most of the language model's weight
 * and know only the training corpus, so without this the others would hardly be heard beside them.
 */
export function mixtureGain(lm: NgramModelData, corpora: CorpusModels, spell: Spell): Feature {
  return { weights: { 'counted.lm': 0.6 }, relative: true, ...mixed(lm, corpora, spell, true) };
}
