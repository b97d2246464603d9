import { map } from 'rxjs';
import { model } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { Parser } from '../syntax/parser.js';
import { unmarked } from '../text/spacing.js';
import { annotatedSide, casedTokens } from './parts/annotators.js';
import * as types from './parts/records.js';

/**
 * @example
 * sentences$.pipe(parse({}, { model })) // tags: ['nsubj', 'root'], heads: [1, -1], pos: ['NOUN', 'VERB']
 */
export const parse = defineStage({
  name: 'parse',
  summary:
    "Makes the layer `dependency` with a trained parser: each token's relation, head and part of speech.",
  params: { side: annotatedSide },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: { model: model(types.parser) },
  output: types.layer,
  operator: ({ side }, { model }) => {
    const parser = new Parser(model);
    return map((sentence) => ({
      id: sentence.id,
      layer: 'dependency',
      ...parser.annotate(casedTokens(sentence, side).map(unmarked)),
    }));
  },
});
