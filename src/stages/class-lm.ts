import { z } from 'zod';
import { list, optional, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { estimateClassModel } from '../lm/class-model.js';
import { TextBuilder } from '../text/corpus.js';
import { targetOf, train } from './parts/operators.js';
import * as types from './parts/records.js';
import { allowanceOf } from './parts/work.js';

/**
 * @example
 * const model = await lastValueFrom(sentences$.pipe(classLm({ classes: 50 })))
 */
export const classLm = defineStage({
  name: 'class-lm',
  summary:
    'Sorts the target words into classes by their neighbours, and estimates an n-gram model of those.',
  params: {
    classes: z.int().min(2).max(2000).default(150).describe('How many.'),
    order: z.int().min(1).max(10).default(7).describe('The longest n-gram.'),
  },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: { monolingual: optional(list(stream(types.sentences))) },
  output: types.classLm,
  operator: (params, { monolingual = [] }, runtime) => {
    const text = new TextBuilder();
    for (const more of monolingual)
      for (const { source } of more) if (source.length > 0) text.add(source);
    return train(
      (sentence: types.Sentence) => text.add(targetOf(sentence)),
      () => estimateClassModel(text.build(), params, allowanceOf(runtime)),
    );
  },
});
