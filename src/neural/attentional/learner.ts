import { rowOf, type Rows } from '../../collections/arrays.js';
import type { Random } from '../../collections/random.js';
import { BEGIN_MARK, END_MARK, pairOf, type Pairs } from '../corpus.js';
import { perhapsRare } from '../factors.js';
import { NO_ROW } from '../layers/recurrence.js';
import { Softmax } from '../layers/softmax.js';
import { Candidates, type Noise, type Outcomes } from '../outcomes.js';
import type { Parameters } from '../parameters.js';
import type { Tape } from '../tape.js';
import type { Learner } from '../training.js';
import { EncoderDecoder, type Dimensions } from './network.js';
import { Passage } from './passage.js';

export interface AttentionalPlan extends Dimensions {
  pairs: Pairs;
  /** For each sentence, the tags of its first word, then those of its second, and so on. */
  tags: Rows;
  layers: number;
  factors: Record<'source' | 'target', Rows>;
  outcomes: Outcomes;
  noise: Noise;
}

export const PER_LANE = 100;
const WORD_DROPOUT = 0.1;
/** How many of each source word's translations compete with the true words, and how many words are drawn beside. */
const RIVALS = 5;
const SAMPLES = 192;
/** The first weight of the loss that draws attention to the aligned words. It falls to 0. */
const GUIDANCE = 0.5;

/** An encoder-decoder in training. */
export class AttentionalLearner implements Learner {
  readonly room: Learner['room'];
  private readonly network: EncoderDecoder;
  private readonly candidates: Candidates;

  constructor(
    parameters: Parameters,
    private readonly plan: AttentionalPlan,
  ) {
    const { width, pairs } = plan;
    this.network = new EncoderDecoder(parameters, plan);
    this.candidates = new Candidates(plan.outcomes);
    // Each side of a lane has at most this many rows, and all layers together make under 256 vectors of each.
    const rows = Math.max(PER_LANE, pairs.longest) + 4;
    const choices = (1 + RIVALS) * rows + SAMPLES;
    this.room = {
      floats: 256 * rows * width + 4 * choices * (rows + width) + 16 * width * width,
      notes: 8 * choices + plan.layers * rows,
    };
  }

  study(tape: Tape, sentences: readonly number[], random: Random, left: number): void {
    const { plan, candidates } = this;
    const { layers } = plan;
    const factorsOf = (side: Rows, word: number): Int32Array =>
      perhapsRare(rowOf(side, word), word > END_MARK ? WORD_DROPOUT : 0, random);
    const passage = new Passage();
    const answers: number[] = [];
    candidates.clear();
    for (const s of sentences) {
      const { source, target, focuses } = pairOf(plan.pairs, s);
      const tags = rowOf(plan.tags, s);
      const { from, to } = passage.addSource(
        [...source, END_MARK].map((word, i) => ({
          factors: factorsOf(plan.factors.source, word),
          tags: tags.subarray(i * layers, (i + 1) * layers),
        })),
      );
      for (const word of source) candidates.includeRivals(word, RIVALS);
      for (let j = 0, row = NO_ROW; j <= target.length; j++) {
        const last = factorsOf(plan.factors.target, j > 0 ? target[j - 1] : BEGIN_MARK);
        const aligned = from + (focuses.at(j) ?? source.length);
        row = passage.addPrefix(row, last, { from, to, aligned });
        answers.push(candidates.include(target.at(j) ?? END_MARK));
      }
    }
    candidates.sample(plan.noise, SAMPLES, random);
    const choices = candidates.outcomes.slice(0, candidates.count).map((word, c) => ({
      factors: rowOf(plan.factors.target, word),
      offset: plan.outcomes.priors[word] + Math.log(candidates.weights[c]),
    }));
    const states = this.network.apply(tape, passage, GUIDANCE * left);
    const softmax = new Softmax(tape, states, this.network.target, choices);
    answers.forEach((answer, row) => softmax.expect(row, answer));
  }
}
