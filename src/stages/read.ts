import { map, pipe } from 'rxjs';
import { z } from 'zod';
import { parseTsvLine } from '../formats/tsv.js';
import { defineStage } from '../graph/stage.js';
import { lines } from './parts/operators.js';
import * as types from './parts/records.js';

const COLUMNS = 'expected the column numbers of source and target, such as 1,2';

/**
 * @example
 * from(createReadStream('corpus.tsv')).pipe(read({ columns: '2,1' }))
 */
export const read = defineStage({
  name: 'read',
  summary: 'Reads a tab-separated corpus: one pair for each line, with the line number as its id.',
  params: {
    columns: z
      .preprocess(
        (value: string | number | (string | number)[]) => String(value).replaceAll(' ', ''),
        z.string().regex(/^([1-9]\d*)(,(?!\1$)[1-9]\d*)?$/, COLUMNS),
      )
      .default('1,2')
      .describe('The columns of source and target, or of the source alone.'),
  },
  input: { name: 'text', type: types.bytes },
  output: types.pairs,
  operator: ({ columns }) => {
    const wanted = columns.split(',').map(Number);
    return pipe(
      lines(),
      map((line) => ({ id: line.number, ...parseTsvLine(line, wanted) })),
    );
  },
});
