import { concatAll, map, pipe } from 'rxjs';
import { z } from 'zod';
import { Aligner, type AlignerData } from '../align/aligner.js';
import { HEURISTICS } from '../align/symmetrize.js';
import { ALIGNMENT_MODELS, trainAligner } from '../align/training.js';
import { model, optional } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { TextBuilder } from '../text/corpus.js';
import { targetOf, train } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * sentences$.pipe(align({ model: 'diagonal' })) // { id, source, target, links: [[0, 0], [1, 2]] }
 */
export const align = defineStage({
  name: 'align',
  summary:
    'Aligns words in both directions and merges the two. It trains on its input unless it is given a model.',
  params: {
    model: z.enum(ALIGNMENT_MODELS).default('hmm').describe('The HMM starts from Model 1.'),
    agreement: z.boolean().default(true).describe('Trains the two directions to agree.'),
    iterations: z.int().min(1).default(4).describe('Of EM, for each model.'),
    nullProbability: z
      .number()
      .gt(0)
      .lt(1)
      .default(0.08)
      .describe('That a word comes from no word.'),
    prior: z
      .number()
      .min(0)
      .default(0.2)
      .describe(
        'The Dirichlet prior of the lexicon. 0 gives plain EM. With agreement, values just above 0 starve rare words.',
      ),
    symmetrize: z
      .enum(HEURISTICS)
      .default('grow-diag-final-and')
      .describe('How the directions are merged.'),
  },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: { model: optional(model(types.aligner)) },
  output: types.aligned,
  extraOutputs: { model: types.aligner },
  operator: (params, inputs, runtime) => {
    function aligningWith(data: AlignerData): (sentence: types.Sentence) => types.Aligned {
      const aligner = new Aligner(data);
      runtime.emit('model', data);
      return (sentence) => {
        const [{ id, source }, target] = [sentence, targetOf(sentence)];
        return { id, source, target, links: aligner.align(source, target, params.symmetrize) };
      };
    }
    if (inputs.model) return map(aligningWith(inputs.model));

    const [sources, targets] = [new TextBuilder(), new TextBuilder()];
    const ids: number[] = [];
    function add(sentence: types.Sentence): void {
      ids.push(sentence.id);
      sources.add(sentence.source);
      targets.add(targetOf(sentence));
    }
    function* trainAndAlign(): Generator<types.Aligned> {
      const report = (done: number, total: number): void =>
        runtime.progress(done, total + 1, 'passes');
      const aligned = aligningWith(trainAligner(sources.build(), targets.build(), params, report));
      for (const [s, id] of ids.entries())
        yield aligned({ id, source: sources.words(s), target: targets.words(s) });
    }
    runtime.progress(0, 1, 'passes');
    return pipe(train(add, trainAndAlign), concatAll());
  },
});
