import { map } from 'rxjs';
import { defineStage } from '../graph/stage.js';
import * as types from './parts/records.js';

/**
 * @example
 * sentences$.pipe(words()) // { id: 1, layer: 'word', tags: ['do', "n't", 'go', '!'] }
 */
export const words = defineStage({
  name: 'words',
  summary: 'Makes the source words a layer, so that they can serve as context.',
  input: { name: 'sentences', type: types.sentences },
  output: types.layer,
  operator: () => map(({ id, source }: types.Sentence) => ({ id, layer: 'word', tags: source })),
});
