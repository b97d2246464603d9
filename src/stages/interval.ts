import { map, pipe, toArray } from 'rxjs';
import { z } from 'zod';
import { list, optional, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { scoreFunction, type Scores } from '../metrics/scorer.js';
import { bootstrapInterval } from '../metrics/significance.js';
import { seed } from './parts/params.js';
import * as types from './parts/records.js';

/**
 * @example
 * segments$.pipe(interval()) // scores: { bleu_low: 40.1, bleu_high: 43.2 }
 */
export const interval = defineStage({
  name: 'interval',
  summary: "Gives the 95% interval of a system's own BLEU by the bootstrap, if BLEU was scored.",
  params: {
    samples: z.int().min(100).default(2000).describe('How many test sets to draw.'),
    seed,
  },
  input: { name: 'segments', type: types.segments },
  sideInputs: { repeats: optional(list(stream(types.segments))) },
  output: types.scores,
  operator: (sampling, { repeats = [] }, runtime) =>
    pipe(
      toArray(),
      map((first): Scores => {
        const result = { segments: first.length, scores: {}, signatures: {} };
        const runs = [first, ...repeats].map((run) => [...run].map((s) => s.statistics.bleu));
        const fits = runs.every((run) => run.length === first.length && run.every(Boolean));
        if (first.length === 0 || !fits) {
          runtime.note('there is no interval: it needs BLEU, on one test set for all repeats');
          return result;
        }
        const bounds = bootstrapInterval(runs, scoreFunction('bleu'), sampling);
        const [low, high] = bounds.map((bound) => Number(bound.toFixed(4)));
        return { ...result, scores: { bleu_low: low, bleu_high: high } };
      }),
    ),
});
