import { concatMap, pipe, toArray } from 'rxjs';
import { readGlossary } from '../../formats/glossary.js';
import { bytes } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { readingOf } from '../corpus/read.js';
import { encoding, language } from '../params.js';
import { glossaryType } from './records/glossary.js';

/**
 * @example
 * const terms = await lastValueFrom(from(createReadStream('terms.tbx')).pipe(glossary({ source: 'en', target: 'nl' })))
 */
export const glossary = defineStage({
  name: 'glossary',
  summary: 'Reads a glossary in TSV, CSV or TBX, for `recall`.',
  params: { source: language('source'), target: language('target'), encoding },
  input: { name: 'text', type: bytes },
  output: glossaryType,
  operator: (params, _, runtime) => {
    const reading = readingOf({ ...params, columns: '1,2' }, (message) => runtime.note(message));
    return pipe(
      toArray(),
      concatMap(async (chunks) => ({
        entries: await readGlossary(chunks, { ...reading, port: 'text' }),
      })),
    );
  },
});
