import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { System } from '../decode/decoder.js';
import type { Source } from '../decode/feature.js';
import { keptDecoder } from '../decode/kept-decoders.js';
import { defineStage } from '../graph/stage.js';
import { layoutOf } from './parts/layouts.js';
import { inBatches } from './parts/operators.js';
import * as types from './parts/records.js';
import { BATCH, searchInputs, searchParams, sourceReader, systemOf } from './parts/search.js';
import { checkWeights } from './parts/weights.js';

/** What a decoder remembers grows with the text, so an endless stream gets a new one after this many batches. */
const BATCHES_PER_DECODER = 200;

export function decodeBatch(
  name: string,
  system: System,
  sources: Source[],
  nbest: number,
): Omit<types.NBest, 'id'>[] {
  const decoder = keptDecoder(name, system);
  const features = decoder.model.names;
  checkWeights(system.weights, features);
  return sources.map((source) => ({ features, ...decoder.translate(source, nbest) }));
}

/**
 * @example
 * sentences$.pipe(decode({ nbest: 10 }, { table, lm, weights }))
 */
export const decode = defineStage({
  name: 'decode',
  summary:
    'Searches for the best distinct translations, and gives each with its feature values and spans.',
  params: {
    ...searchParams,
    detail: z
      .boolean()
      .default(false)
      .describe('Gives each translation its `rules` and its word `links`.'),
    nbest: z.int().min(1).default(1).describe('How many translations of each sentence.'),
  },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: searchInputs,
  output: types.nbest,
  parallel: true,
  shardSize: 500,
  operator: ({ nbest, ...limits }, inputs, runtime) => {
    const sourceOf = sourceReader(inputs);
    const run = randomUUID();
    let batches = 0;
    return inBatches(BATCH, (batch) => {
      const sources = batch.map(sourceOf);
      const work = runtime.spawn(
        import.meta.url,
        decodeBatch,
        `${run} ${Math.floor(batches++ / BATCHES_PER_DECODER)}`,
        systemOf(limits, inputs, sources[0]),
        sources,
        nbest,
      );
      return work.then((lists) =>
        lists.map((list, s) => ({
          id: batch[s].id,
          ...list,
          ...(batch[s].layout && { layout: layoutOf(batch[s]) }),
        })),
      );
    });
  },
});
