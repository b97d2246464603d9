import { map } from 'rxjs';
import { defineStage } from '../graph/stage.js';
import { lowercase } from '../text/casing.js';
import * as types from './parts/records.js';

/**
 * @example
 * bytes$.pipe(treebank({ field: 'pos' }), treebankText(), lm({ side: 'source' }))
 */
export const treebankText = defineStage({
  name: 'treebank-text',
  summary: "Gives a treebank's sentences without their annotation, as `tokenize` would.",
  input: { name: 'treebank', type: types.treebank },
  output: types.sentences,
  operator: () =>
    map(({ id, tokens }: types.TreebankRecord) => ({
      id,
      source: tokens.map(lowercase),
      cased: { source: tokens },
    })),
});
