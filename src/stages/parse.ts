import { model } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { Parser, type ParserData } from '../syntax/parser.js';
import { unmarked } from '../text/spacing.js';
import { annotatedSide, inTokenBatches, type Tokens } from './parts/annotators.js';
import * as types from './parts/records.js';

export function parseBatch(data: ParserData, batch: Tokens[]): types.Layer[] {
  const parser = new Parser(data);
  return batch.map(([id, tokens]) => ({
    id,
    layer: 'dependency',
    ...parser.annotate(tokens.map(unmarked)),
  }));
}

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
  parallel: true,
  shardSize: 10_000,
  operator: ({ side }, { model }, runtime) =>
    inTokenBatches(side, (batch) => runtime.spawn(import.meta.url, parseBatch, model, batch)),
});
