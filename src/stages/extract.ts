import { z } from 'zod';
import { defineStage } from '../graph/stage.js';
import { HieroExtractor } from '../rules/hiero-extractor.js';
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
  summary: 'Extracts and scores phrase pairs or hierarchical rules, and says where each occurred.',
  params: {
    grammar: z
      .enum(['phrase', 'hiero'])
      .default('phrase')
      .describe('Phrase pairs with lexicalised reordering, or rules with gaps.'),
    maxSpan: z
      .int()
      .min(1)
      .max(30)
      .default(10)
      .describe('For hiero: the most words that a rule covers, on either side.'),
    maxSymbols: z
      .int()
      .min(1)
      .default(5)
      .describe("For hiero: the most words and gaps on a rule's source side."),
    maxGaps: z.int().min(0).max(2).default(2).describe('For hiero: the most gaps in a rule.'),
    minGap: z.int().min(1).default(2).describe('For hiero: the fewest source words in a gap.'),
    maxLength: z
      .int()
      .min(1)
      .max(30)
      .default(7)
      .describe('For phrase: the most words on either side of a phrase pair.'),
    smoothing: z
      .enum(SMOOTHINGS)
      .default('kneser-ney')
      .describe('Of the two phrase probabilities.'),
  },
  input: { name: 'aligned', type: types.aligned },
  output: types.ruleTable,
  extraOutputs: { occurrences: types.occurrences, counts: types.ruleCounts },
  operator: ({ grammar, maxLength, smoothing, ...limits }, _, runtime) => {
    const extractor =
      grammar === 'hiero' ? new HieroExtractor(limits) : new PhraseExtractor(maxLength);
    const ids: number[] = [];
    return train(
      ({ id, source, target, links }) => {
        ids.push(id);
        extractor.add(source, target, links);
      },
      () => {
        const { table, occurrences } = extractor.finish(smoothing);
        let [s, total] = [0, 0];
        for (const found of occurrences) {
          runtime.emit('occurrences', { id: ids[s++], ...found });
          total += found.rules.length;
        }
        runtime.emit('counts', { grammar, distinct: table.counts.length, total });
        return table;
      },
    );
  },
});
