import { defineStage } from '../graph/stage.js';
import { CasingTrainer } from '../text/casing.js';
import { targetOf, train } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * const model = await lastValueFrom(sentences$.pipe(casing()))
 */
export const casing = defineStage({
  name: 'casing',
  summary: 'Learns how the target language is cased, for `detokenize`.',
  input: { name: 'sentences', type: types.sentences },
  output: types.casing,
  operator: () => {
    const trainer = new CasingTrainer();
    return train(
      (sentence: types.Sentence) => trainer.add(sentence.cased?.target ?? targetOf(sentence)),
      () => trainer.build(),
    );
  },
});
