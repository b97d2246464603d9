import { map } from 'rxjs';
import { z } from 'zod';
import { model } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { Tagger } from '../syntax/tagger.js';
import { unmarked } from '../text/spacing.js';
import { annotatedSide, casedTokens } from './parts/annotators.js';
import * as types from './parts/records.js';

/**
 * @example
 * sentences$.pipe(tag({ layer: 'ccg' }, { model }))
 */
export const tag = defineStage({
  name: 'tag',
  summary: 'Makes a layer with a trained tagger.',
  params: {
    layer: z
      .string()
      .optional()
      .describe("The layer's name. By default it is that of the field that the tagger learned."),
    side: annotatedSide,
  },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: { model: model(types.tagger) },
  output: types.layer,
  operator: ({ layer, side }, { model }) => {
    const tagger = new Tagger(model);
    return map((sentence) => ({
      id: sentence.id,
      layer: layer ?? model.field,
      ...tagger.annotate(casedTokens(sentence, side).map(unmarked)),
    }));
  },
});
