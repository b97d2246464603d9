import { withRoom } from '../../collections/arrays.js';
import { PairTable } from '../../collections/pair-table.js';
import { SequenceTable } from '../../collections/sequence-table.js';
import type { NgramModelData } from '../../lm/ngram-model.js';
import { UNKNOWN } from '../../lm/symbols.js';
import type { CorpusModels } from '../../memory/mixture.js';
import type { Feature, HistoryScorer } from '../feature.js';
import { NgramScorer } from './language-model.js';
import { K } from '../../memory/knobs.js';

const BETA = K('BETA', 1);
const LMS = K('LMS', 1);

class MixedScorer implements HistoryScorer {
  readonly empty = 0;
  readonly begin = 1;
  state = 0;
  private shares: readonly number[] = [];
  private readonly states = new SequenceTable();
  private readonly asked = new PairTable();
  private scores: Float32Array = new Float32Array(0);
  private nexts: Int32Array = new Int32Array(0);
  private readonly next: Int32Array;

  constructor(private readonly parts: readonly NgramScorer[], shares: readonly number[]) {
    this.next = new Int32Array(parts.length);
    this.weigh(shares);
  }

  weigh(shares: readonly number[]): void {
    this.shares = shares;
    this.asked.clear();
    this.states.clear();
    for (const start of ['empty', 'begin'] as const)
      this.states.add(Int32Array.from(this.parts, (part) => part[start]), 0, this.parts.length);
  }

  score(state: number, word: number): number {
    const known = this.asked.size;
    const question = this.asked.add(state, word);
    if (question === known) this.answer(question, state, word);
    this.state = this.nexts[question];
    return this.scores[question];
  }

  private weightOf(k: number, state: number): number {
    return this.shares[k] * (k > 0 ? LMS : 1) * (BETA === 1 ? 1 : BETA ** this.parts[k].lengthOf(state));
  }

  private answer(question: number, state: number, word: number): void {
    const { parts, next, states } = this;
    let [sum, total] = [0, 0];
    for (let k = 0; k < parts.length; k++) {
      const own = states.items[state * parts.length + k];
      const weight = this.weightOf(k, own);
      total += weight;
      if (k > 0 && parts[k].idOf(word) === UNKNOWN) next[k] = parts[k].empty;
      else {
        sum += weight * Math.exp(parts[k].score(own, word));
        next[k] = parts[k].state;
      }
    }
    (this.scores = withRoom(this.scores, question + 1))[question] = Math.log(sum / total);
    (this.nexts = withRoom(this.nexts, question + 1))[question] = states.add(next, 0, parts.length);
  }

  scoreEnd(state: number): number {
    const { parts, states } = this;
    let [sum, total] = [0, 0];
    for (let k = 0; k < parts.length; k++) {
      const own = states.items[state * parts.length + k];
      const weight = this.weightOf(k, own);
      total += weight;
      sum += weight * Math.exp(parts[k].scoreEnd(own));
    }
    return Math.fround(Math.log(sum / total));
  }

  lengthOf(state: number): number {
    const { parts, states } = this;
    return Math.max(...parts.map((part, k) => part.lengthOf(states.items[state * parts.length + k])));
  }
}

export function mixedLanguageModel(
  lm: NgramModelData,
  { lms, shares }: CorpusModels,
  spell: (word: number) => string,
): Feature {
  const parts = [lm, ...lms].map((data) => new NgramScorer(data, spell));
  const history = new MixedScorer(parts, shares);
  return {
    weights: { lm: 0.5 },
    startSentence: ({ hints }) => history.weigh((K('LMFIX', 0) ? undefined : hints?.shares) ?? shares),
    history,
  };
}
