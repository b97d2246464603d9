import { map, pipe, reduce } from 'rxjs';
import { InputError } from '../errors.js';
import { model, optional } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { Evaluation } from '../syntax/evaluation.js';
import { Parser } from '../syntax/parser.js';
import { Tagger } from '../syntax/tagger.js';
import { checkField } from './parts/annotators.js';
import * as types from './parts/records.js';

/**
 * @example
 * bytes$.pipe(treebank({ field: 'pos', language: 'en' }), evaluate({}, { tagger }))
 */
export const evaluate = defineStage({
  name: 'evaluate',
  summary: "Scores a tagger or a parser, on a treebank's own words and from its raw text.",
  input: { name: 'treebank', type: types.treebank },
  sideInputs: { tagger: optional(model(types.tagger)), parser: optional(model(types.parser)) },
  output: types.scores,
  operator: (_, { tagger, parser }) => {
    const annotator = tagger ? new Tagger(tagger) : parser && new Parser(parser);
    if (!annotator || (tagger && parser)) {
      throw new InputError({
        cause: 'evaluate needs exactly one model',
        cure: 'Give it the input `tagger` or the input `parser`.',
      });
    }
    const add = (evaluation: Evaluation, sentence: types.TreebankRecord): Evaluation => {
      checkField(sentence, tagger?.field ?? 'dependency');
      evaluation.add(sentence);
      return evaluation;
    };
    return pipe(
      reduce(add, new Evaluation(annotator)),
      map((evaluation) => evaluation.result(tagger ? ['accuracy'] : ['uas', 'las'])),
    );
  },
});
