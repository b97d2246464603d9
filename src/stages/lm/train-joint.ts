import { z } from 'zod';
import { InputError } from '../../errors.js';
import { defineStage } from '../../graph/stage.js';
import { AlignedCorpus } from '../../neural/corpus.js';
import { PREDICTIONS } from '../../neural/network.js';
import { trainNetwork } from '../../neural/training.js';
import { alignedType, type Aligned } from '../align/records/aligned.js';
import { seed } from '../params.js';
import { train } from '../training.js';
import { networkType } from './records/network.js';

const size = z.int().min(8).max(1024).multipleOf(8);

/**
 * @example
 * const network = await lastValueFrom(aligned$.pipe(trainJoint({ predicts: 'jumps' })))
 */
export const trainJoint = defineStage({
  name: 'train-joint',
  summary:
    'Trains a small neural model of a source window and the last three target words, for phrase search.',
  params: {
    predicts: z
      .enum(PREDICTIONS)
      .default('words')
      .describe('The next target word, or the jump to the source word that it translates.'),
    window: z.int().min(0).max(10).default(4).describe('How many source words on each side.'),
    width: size.default(32).describe("The length of a word's vector."),
    hidden: size.default(192).describe('The number of hidden units.'),
    epochs: z.int().min(1).default(5).describe('Passes over the corpus.'),
    maxExamples: z
      .int()
      .min(1)
      .default(4_000_000)
      .describe('Bounds the time that a large corpus takes. An example is about one target word.'),
    dropout: z.number().min(0).max(0.9).default(0.2).describe('Of the hidden units.'),
    seed,
  },
  input: { name: 'aligned', type: alignedType },
  output: networkType,
  operator: (params, _, runtime) => {
    const corpus = new AlignedCorpus();
    runtime.progress(0, 1, 'examples');
    return train(
      ({ source, target, links }: Aligned) => corpus.add(source, target, links),
      () => {
        if (corpus.size > 0)
          return trainNetwork(corpus, params, (...done) => runtime.progress(...done, 'examples'));
        throw new InputError({
          cause: 'there is nothing to learn from: no sentence pair has a link',
          cure: 'Check the alignment.',
        });
      },
    );
  },
});
