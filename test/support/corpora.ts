import { listener, through } from './pipe.js';
import { read } from '../../src/index.js';

/** Pairs with the characters that each format must escape. */
export const PAIRS = [
  ['The café is "closed".', 'Het café is "dicht".'],
  ['One, two; three.', 'Eén, twee; drie.'],
  ['Fish & chips cost < 5 €.', 'Vis & friet kost < 5 €.'],
  ['He is naïve.', 'Hij is naïef.'],
];

const lines = (rows) => `${rows.join('\n')}\n`;
const xml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const cell = (text) => (/[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const json = (value) => JSON.stringify(value);

export const table = (rows, delimiter) =>
  lines(rows.map((row) => (delimiter === '\t' ? row : row.map(cell)).join(delimiter)));

/** Writers of each format, written from its specification and sharing nothing with the readers. */
export const WRITERS = {
  tsv: (pairs) => table(pairs, '\t'),
  csv: (pairs) => table([['en', 'nl'], ...pairs], ','),
  semicolons: (pairs) => table([['source', 'target'], ...pairs], ';'),
  bars: (pairs) => lines(pairs.map((pair) => pair.join(' ||| '))),
  ndjson: (pairs) => lines(pairs.map(([en, nl], id) => json({ id, translation: { en, nl } }))),
  tmx: (pairs) =>
    lines([
      '<?xml version="1.0"?>',
      '<tmx version="1.4"><header srclang="en-GB"/><body>',
      ...pairs.map(
        ([en, nl]) =>
          `<tu><tuv xml:lang="nl-NL"><seg>${xml(nl)}</seg></tuv><tuv xml:lang="en-GB"><seg>${xml(en)}</seg></tuv></tu>`,
      ),
      '</body></tmx>',
    ]),
  xliff1: (pairs) =>
    lines([
      '<xliff version="1.2"><file source-language="en" target-language="nl"><body>',
      ...pairs.map(
        ([en, nl]) =>
          `<trans-unit><source>${xml(en)}</source><target>${xml(nl)}</target></trans-unit>`,
      ),
      '</body></file></xliff>',
    ]),
  xliff2: (pairs) =>
    lines([
      '<xliff version="2.0" srcLang="en" trgLang="nl"><file>',
      ...pairs.map(
        ([en, nl]) =>
          `<unit><segment><source>${xml(en)}</source><target>${xml(nl)}</target></segment></unit>`,
      ),
      '</file></xliff>',
    ]),
  po: (pairs) =>
    lines([
      '# A catalogue',
      'msgid ""\nmsgstr ""\n"Language: nl\\n"\n',
      ...pairs.map(([en, nl]) => `msgid ${json(en)}\nmsgstr ${json(nl)}\n`),
    ]),
};

export function moFile(pairs, write: 'writeUInt32LE' | 'writeUInt32BE' = 'writeUInt32LE') {
  const entries = [['', 'Content-Type: text/plain; charset=UTF-8\n'], ...pairs];
  const strings = [0, 1].flatMap((side) => entries.map((entry) => Buffer.from(`${entry[side]}\0`)));
  const words = [0x950412de, 0, entries.length, 28, 28 + 8 * entries.length, 0, 0];
  let offset = 28 + 8 * strings.length;
  for (const { length } of strings) {
    words.push(length - 1, offset);
    offset += length;
  }
  const head = Buffer.alloc(4 * words.length);
  words.forEach((word, k) => head[write](word, 4 * k));
  return Buffer.concat([head, ...strings]);
}

/** What `read` makes of a file, or of two: its filled pairs, their ids, and its notes. */
export async function reading(content, params = {}, second?) {
  const { heard, runtime } = listener();
  const chunks = Array.isArray(content) ? content : [Buffer.from(content)];
  const inputs = { second: second === undefined ? undefined : [Buffer.from(second)] };
  const records = (await through(chunks, read(params, inputs, runtime))).filter(
    ({ source, target }) => source || target,
  );
  return {
    pairs: records.map(({ source, target }) => [source, target]),
    ids: records.map(({ id }) => id),
    notes: heard.notes.join('\n'),
  };
}

export async function pairsIn(content, params?, second?) {
  return (await reading(content, params, second)).pairs;
}
