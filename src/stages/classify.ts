import { map } from 'rxjs';
import { z } from 'zod';
import { SpanScorer } from '../context/span-scores.js';
import { joinById } from '../graph/join.js';
import { model, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { RuleTable } from '../rules/rule-table.js';
import * as types from './parts/records.js';
import { candidates } from './parts/search.js';

/**
 * @example
 * sentences$.pipe(classify({}, { contexts, instances, table }))
 */
export const classify = defineStage({
  name: 'classify',
  summary:
    'Scores the translations of every span in its context, for the decoder: h_mbl and h_best.',
  params: {
    floor: z
      .number()
      .min(0)
      .lt(1)
      .default(1e-4)
      .describe(
        'The probability of a translation that the classifier does not propose. 0 rules it out.',
      ),
    candidates,
  },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: {
    contexts: stream(types.contexts),
    instances: model(types.instances),
    table: model(types.ruleTable),
  },
  output: types.spanScores,
  operator: (params, { contexts, instances, table }) => {
    const contextOf = joinById(contexts, 'contexts');
    const scorer = new SpanScorer(new RuleTable(table), instances, params);
    return map(({ id, source }) => ({ id, ...scorer.score(source, contextOf(id).features) }));
  },
});
