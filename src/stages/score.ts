import { map, pipe, reduce } from 'rxjs';
import { z } from 'zod';
import { joinById } from '../graph/join.js';
import { list, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { METRIC_NAMES, Scorer } from '../metrics/scorer.js';
import { targetOf } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * translations$.pipe(score({ metrics: ['bleu'] }, { references: [pairs] }))
 */
export const score = defineStage({
  name: 'score',
  summary: 'Scores translations against the target sides of one or more sets of pairs.',
  params: {
    metrics: z
      .array(z.enum(METRIC_NAMES))
      .min(1)
      .default(['bleu', 'chrf'])
      .describe('Which metrics.'),
    lowercase: z.boolean().default(false).describe('Ignores case.'),
  },
  input: { name: 'translations', type: types.translations },
  sideInputs: { references: list(stream(types.pairs)) },
  output: types.scores,
  extraOutputs: { segments: types.segments },
  operator: ({ metrics, lowercase }, { references }, runtime) => {
    const readers = references.map((pairs) => joinById(pairs, 'references'));
    const add = (scorer: Scorer, { id, text }: types.Translation): Scorer => {
      const statistics = scorer.add(
        text,
        readers.map((read) => targetOf(read(id))),
      );
      runtime.emit('segments', { id, statistics });
      return scorer;
    };
    return pipe(
      reduce(add, new Scorer(metrics, { lowercase })),
      map((scorer) => scorer.result()),
    );
  },
});
