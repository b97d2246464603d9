import { InputError } from '../errors.js';
import { wholeFile, type Chunks } from '../files/chunks.js';
import type { GlossaryEntry } from '../core/memory/glossary.js';
import type { TextPair } from '../core/text/hold-out.js';
import { startOf } from './corpus/detect.js';
import { readCorpus } from './read-corpus.js';
import type { Reading } from './corpus/reading.js';

/**
 * Rows that have a source alone make a table too uneven to be known by its fields, so its name counts too.
 * In a file called TSV that has no tab, "Acme, Inc." is one term, and `bike;fiets` is a row all the same.
 */
function formatOf(head: string, name = ''): 'csv' | 'tsv' | undefined {
  if (/\.tsv$/i.test(name))
    return head.includes('\t') ? undefined : /;|,\S|",/.test(head) ? 'csv' : 'tsv';
  const rows = /\.csv$/i.test(name) ? (/^.*[\t,;].*/m.exec(head)?.[0] ?? '') : head;
  return /^[^<{\0-\t]*[,;][^\0-\t]*$/.test(rows) && !/^msgid /m.test(head) ? 'csv' : undefined;
}

async function pairsIn(bytes: Buffer, reading: Reading): Promise<TextPair[]> {
  const { text: head } = startOf(bytes);
  const pairs: TextPair[][] = [];
  for await (const batch of readCorpus([bytes], {
    ...reading,
    isRagged: true,
    format: formatOf(head, reading.file) ?? reading.format,
  }))
    pairs.push(batch);
  return pairs.flat();
}

/**
 * The terms of a TBX file or a table. A term whose target is missing or is the term itself stays
 * untranslated. A row that starts with `# ` is a comment.
 */
export async function readGlossary(chunks: Chunks, reading: Reading): Promise<GlossaryEntry[]> {
  try {
    const entries = (await pairsIn(await wholeFile(chunks), reading))
      .filter(({ source }) => source !== '' && !source.startsWith('# '))
      .map(({ source, target }) => (target ? { source, target } : { source }));
    if (entries.length === 0) reading.note('warning: this glossary has no terms');
    else if (entries.every(({ source, target }) => !target && source.includes(' ')))
      reading.note(
        'no term here has a translation, so all stay untranslated. A tab or a comma parts the two',
      );
    return entries;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError({ file: reading.file, port: reading.port, ...error.problem });
  }
}
