import { InputError } from '../errors.js';
import type { Line } from './lines.js';

/** A sentence as an outside tool tokenised and tagged it. */
export interface AnnotatedSentence {
  /** Where it starts in its file. */
  line: number;
  words: string[];
  tags: string[];
}

export const ANNOTATION_FORMATS = ['conllu', 'factored'] as const;
export type AnnotationFormat = (typeof ANNOTATION_FORMATS)[number];

const CONLLU_COLUMNS = new Map([
  ['lemma', 2],
  ['upos', 3],
  ['pos', 3],
  ['xpos', 4],
  ['feats', 5],
  ['deprel', 7],
]);
const CONLLU_MISC = 9;

function fail(line: number, cause: string, cure: string): InputError {
  return new InputError({ port: 'annotations', line, cause, cure });
}

/** A column by its name, or else a key of the MISC column: `Supertag=NP/N`. */
function conlluTag(columns: string[], field: string, line: number): string {
  const column = CONLLU_COLUMNS.get(field);
  if (column !== undefined) return columns[column];
  const key = `${field.toLowerCase()}=`;
  const found = columns[CONLLU_MISC].split('|').find((item) => item.toLowerCase().startsWith(key));
  if (found) return found.slice(key.length);
  const names = [...CONLLU_COLUMNS.keys()].join(', ');
  throw fail(
    line,
    `the MISC column has no ${field}=`,
    `Set \`field\` to a MISC key or to: ${names}.`,
  );
}

function conlluSentence(rows: Line[], field: string): AnnotatedSentence {
  const sentence: AnnotatedSentence = { line: rows[0].number, words: [], tags: [] };
  let multiword: { form: string; last: number; from: number } | undefined;
  for (const { text, number } of rows) {
    const columns = text.split('\t');
    if (columns.length !== 10 || !/^\d+([-.]\d+)?$/.test(columns[0])) {
      throw fail(
        number,
        'this is not a CoNLL-U line',
        'It needs an ID and 9 more columns, tab-separated.',
      );
    }
    const [id, form] = columns;
    // An empty node is not in the text.
    if (id.includes('.')) continue;
    if (id.includes('-')) {
      multiword = { form, last: Number(id.split('-')[1]), from: sentence.words.length };
      continue;
    }
    sentence.words.push(form);
    sentence.tags.push(conlluTag(columns, field, number));
    // Where the words do not spell their token ("zum" is "zu dem"), it takes the first word's tag.
    if (
      multiword?.last === Number(id) &&
      sentence.words.slice(multiword.from).join('') !== multiword.form
    ) {
      sentence.words.splice(multiword.from, Infinity, multiword.form);
      sentence.tags.length = sentence.words.length;
    }
  }
  return sentence;
}

/** `word|POS|tag`. The factors are counted from the right, so that a word may hold a bar. */
function factoredSentence({ text, number }: Line, field: string): AnnotatedSentence {
  const factor = ['pos', 'supertag'].indexOf(field);
  if (factor < 0) {
    throw fail(number, `word|POS|tag has no field "${field}"`, 'Set `field` to pos or supertag.');
  }
  const tokens = (text.match(/\S+/g) ?? []).map((token) => {
    const match = /^(.+)\|([^|]+)\|([^|]+)$/.exec(token);
    if (match) return match;
    throw fail(number, `"${token}" is not word|POS|tag`, 'Give every token all three factors.');
  });
  return { line: number, words: tokens.map((t) => t[1]), tags: tokens.map((t) => t[2 + factor]) };
}

/** Reads the tags named by `field`. Without a `format`, the first line that has text decides it. */
export function* readAnnotations(
  lines: Iterable<Line>,
  field: string,
  format?: AnnotationFormat,
): Generator<AnnotatedSentence> {
  let rows: Line[] = [];
  for (const line of lines) {
    if (line.text.trim() === '') {
      if (rows.length > 0) yield conlluSentence(rows, field);
      rows = [];
      continue;
    }
    format ??= /^(#(?!\S*\|)|\d+(-\d+)?\t)/.test(line.text) ? 'conllu' : 'factored';
    if (format === 'factored') yield factoredSentence(line, field);
    else if (!line.text.startsWith('#')) rows.push(line);
  }
  if (rows.length > 0) yield conlluSentence(rows, field);
}
