import { map } from 'rxjs';
import { z } from 'zod';
import { windowFeatures } from '../context/features.js';
import { InputError } from '../errors.js';
import { joinById } from '../graph/join.js';
import { list, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import * as types from './parts/records.js';

/**
 * @example
 * sentences$.pipe(featurize({ window: 1 }, { layers: [words, supertags] }))
 */
export const featurize = defineStage({
  name: 'featurize',
  summary:
    'Looks up the context that a phrase would have anywhere in each sentence: a window over each layer.',
  params: { window: z.int().min(1).max(10).default(2).describe('How many tags on each side.') },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: { layers: list(stream(types.layer)) },
  output: types.contexts,
  operator: ({ window }, { layers }) => {
    const readers = layers.map((layer) => joinById(layer, 'layers'));
    return map(({ id, source }) => ({
      id,
      features: readers.flatMap((read) => {
        const { layer, tags } = read(id);
        if (tags.length === source.length) return windowFeatures(layer, tags, window);
        throw new InputError({
          cause: `sentence ${id} has ${source.length} tokens, but ${tags.length} tags in the layer \`${layer}\``,
          cure: 'Make the layer from the same tokens.',
        });
      }),
    }));
  },
});
