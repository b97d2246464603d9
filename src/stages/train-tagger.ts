import { z } from 'zod';
import { defineStage } from '../graph/stage.js';
import { learnTagger } from '../syntax/tagger.js';
import { trainingVersions } from '../syntax/treebank.js';
import { train } from './parts/operators.js';
import { seed } from './parts/params.js';
import * as types from './parts/records.js';

/**
 * @example
 * const model = await lastValueFrom(bytes$.pipe(treebank({ field: 'pos' }), trainTagger()))
 */
export const trainTagger = defineStage({
  name: 'train-tagger',
  summary: "Learns a treebank's tags: parts of speech, CCG categories or LTAG supertags.",
  params: {
    epochs: z.int().min(1).default(4).describe('How often to go through the treebank.'),
    seed,
  },
  input: { name: 'treebank', type: types.treebank },
  output: types.tagger,
  operator: (options) => {
    const sentences: types.TreebankRecord[] = [];
    return train(
      (sentence) => sentences.push(sentence),
      () => learnTagger(sentences.flatMap(trainingVersions), sentences[0].field, options),
    );
  },
});
