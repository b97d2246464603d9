import { defineStage } from '../graph/stage.js';
import { learnParser, type ParsedWords } from '../syntax/parser-training.js';
import { trainingVersions } from '../syntax/treebank.js';
import { checkField, epochs } from './parts/annotators.js';
import { train } from './parts/operators.js';
import { seed } from './parts/params.js';
import * as types from './parts/records.js';

/**
 * @example
 * const model = await lastValueFrom(bytes$.pipe(treebank({ field: 'dependency' }), trainParser()))
 */
export const trainParser = defineStage({
  name: 'train-parser',
  summary: "Learns a treebank's labelled dependencies, and its parts of speech with them.",
  params: { epochs: epochs(5), seed },
  input: { name: 'treebank', type: types.treebank },
  output: types.parser,
  operator: (options) => {
    const sentences: ParsedWords[] = [];
    return train(
      (sentence) => {
        checkField(sentence, 'dependency');
        for (const { heads, ...rest } of trainingVersions(sentence))
          if (heads) sentences.push({ ...rest, heads });
      },
      () => learnParser(sentences, options),
    );
  },
});
