import { z } from 'zod';
import { defineStage } from '../graph/stage.js';
import { PhraseExtractor } from '../rules/phrase-extractor.js';
import { SMOOTHINGS } from '../rules/probabilities.js';
import { train } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * const table = await lastValueFrom(aligned$.pipe(extract({ maxLength: 5 })))
 */
export const extract = defineStage({
  name: 'extract',
  summary:
    'Extracts and scores phrase pairs, with lexicalised reordering, and says where each occurred.',
  params: {
    maxLength: z
      .int()
      .min(1)
      .max(30)
      .default(7)
      .describe('The most words on either side of a phrase pair.'),
    smoothing: z
      .enum(SMOOTHINGS)
      .default('kneser-ney')
      .describe('Of the two phrase probabilities.'),
  },
  input: { name: 'aligned', type: types.aligned },
  output: types.ruleTable,
  extraOutputs: { occurrences: types.occurrences },
  operator: ({ maxLength, smoothing }, _, runtime) => {
    const extractor = new PhraseExtractor(maxLength);
    const ids: number[] = [];
    return train(
      ({ id, source, target, links }) => {
        ids.push(id);
        extractor.add(source, target, links);
      },
      () => {
        const { table, occurrences } = extractor.finish(smoothing);
        let s = 0;
        for (const rules of occurrences) runtime.emit('occurrences', { id: ids[s++], rules });
        return table;
      },
    );
  },
});
