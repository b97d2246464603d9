import { pipe } from 'rxjs';
import { z } from 'zod';
import { linesOf } from '../../formats/lines.js';
import {
  reorderingType,
  USUAL_REORDERING,
  type ReorderingType,
} from '../../formats/moses/reordering-types.js';
import { MosesTableReader } from '../../formats/moses/table-reader.js';
import { bytes, optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { lines } from '../corpus/lines.js';
import { train } from '../training.js';
import { ruleTableType } from './records/rule-table.js';

/**
 * @example
 * const table = await lastValueFrom(from(createReadStream('phrase-table')).pipe(tableLoad()))
 */
export const tableLoad = defineStage({
  name: 'table-load',
  summary: "Loads Moses's phrase table, with its reordering table, or its Hiero rule table.",
  params: {
    maxSpan: z
      .int()
      .min(1)
      .max(50)
      .default(10)
      .describe('For a rule table: the most words that a rule may cover.'),
    scores: z
      .literal([1, 2, 4, 5])
      .optional()
      .describe('How many each rule has. By default, as many as the first.'),
    reorderingType: z
      .string()
      .refine(
        reorderingType,
        "expected one of Moses's types, such as msd-backward-fe or hier-mslr-bidirectional-fe",
      )
      .default(USUAL_REORDERING)
      .describe("Moses's name for the model in the reordering table."),
  },
  input: { name: 'table', type: bytes },
  sideInputs: { reordering: optional(stream(bytes)) },
  output: ruleTableType,
  operator: ({ maxSpan, scores, ...params }, { reordering = [] }) => {
    const reader = new MosesTableReader(scores);
    const type = reorderingType(params.reorderingType) as ReorderingType;
    return pipe(
      lines(),
      train(
        (line) => reader.addRule(line),
        () => {
          for (const line of linesOf(reordering, { port: 'reordering', asWritten: true }))
            reader.addReordering(line, type);
          return reader.finish(maxSpan);
        },
      ),
    );
  },
});
