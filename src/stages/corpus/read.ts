import { map, pipe } from 'rxjs';
import { z } from 'zod';
import { readCorpus } from '../../formats/read-corpus.js';
import type { Reading } from '../../formats/corpus/reading.js';
import { CORPUS_FORMATS, formatsWith, titlesOf } from '../../formats/registry.js';
import { pulling } from '../../graph/operators.js';
import { bytes, optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { encoding, language, SET_ENCODING } from '../params.js';
import { pairsType } from './records/pairs.js';

const COLUMNS =
  'expected the numbers or names of the source and target columns, such as 1,2 or en,nl';

function areColumns(text: string): boolean {
  const columns = text.split(',');
  const isColumn = (column: string): boolean => !/^(?:0*|-\d+)$/.test(column);
  return columns.length <= 2 && columns[0] !== columns[1] && columns.every(isColumn);
}

const params = {
  columns: z
    .preprocess(
      (value: string | number | (string | number)[]) =>
        String(value)
          .split(',')
          .map((column) => column.trim())
          .join(),
      z.string().refine(areColumns, COLUMNS),
    )
    .default('1,2')
    .describe('The columns of source and target, or of the source alone, by number or by name.'),
  source: language('source'),
  target: language('target'),
  format: z.enum(CORPUS_FORMATS).optional().describe('By default, the content tells.'),
  header: z
    .boolean()
    .optional()
    .describe(
      'Whether a table starts with a header. By default, if it names languages, or a source and a target.',
    ),
  encoding,
};

/** The stage's params as the readers take them. */
export function readingOf(
  settings: z.output<z.ZodObject<typeof params>>,
  note: Reading['note'],
): Reading {
  const { columns, source, target, ...rest } = settings;
  return {
    ...rest,
    columns: columns.split(',').map((column) => (/^\d+$/.test(column) ? Number(column) : column)),
    languages: [source, target].map((code) => (code === 'und' ? undefined : code)),
    encodingOption: SET_ENCODING,
    note,
  };
}

/**
 * @example
 * from(createReadStream('memory.tmx')).pipe(read({ source: 'en', target: 'nl' }))
 */
export const read = defineStage({
  name: 'read',
  summary: `Reads a corpus in ${titlesOf([...CORPUS_FORMATS, ...formatsWith('packed')])}, two parallel files, or several corpora. In a file of lines, the id is the line number.`,
  params,
  input: { name: 'text', type: bytes },
  sideInputs: { second: optional(stream(bytes)) },
  output: pairsType,
  operator: (settings, { second }, runtime) => {
    const reading = { ...readingOf(settings, (message) => runtime.note(message)), port: 'text' };
    const beside = second && { chunks: second, origin: { port: 'second' } };
    return pipe(
      map((chunk: Uint8Array | string) => (typeof chunk === 'string' ? Buffer.from(chunk) : chunk)),
      pulling(
        (chunks) => readCorpus(chunks, reading, beside),
        (work) => runtime.track(work),
      ),
    );
  },
});
