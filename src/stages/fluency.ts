import { map } from 'rxjs';
import { z } from 'zod';
import { model } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { NgramModel } from '../lm/ngram-model.js';
import { lowercase } from '../text/casing.js';
import { withFeatures } from './parts/lists.js';
import * as types from './parts/records.js';

/**
 * @example
 * nbest$.pipe(fluency({}, { lm }), rerank({}, { weights }))
 */
export const fluency = defineStage({
  name: 'fluency',
  summary:
    'Adds the features `fluency`, which is ln P under an n-gram model, and `length` to n-best lists.',
  params: {
    lowercase: z.boolean().default(true).describe('Whether the model is of lowercased text.'),
  },
  input: { name: 'nbest', type: types.nbest },
  sideInputs: { lm: model(types.lm) },
  output: types.nbest,
  operator: (params, { lm }) => {
    const ngrams = new NgramModel(lm);
    return map((list) =>
      withFeatures(
        list,
        ['fluency', 'length'],
        list.hypotheses.map(({ words }) => [
          ngrams.scoreSentence(params.lowercase ? words.map(lowercase) : words),
          words.length,
        ]),
      ),
    );
  },
});
