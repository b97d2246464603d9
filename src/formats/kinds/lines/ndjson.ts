import { declaredOf, type Declared } from '../../../core/segments/segment.js';
import { SYNTAXES } from '../../../core/segments/syntaxes/registry.js';
import { errorMessage, InputError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import type { Line } from '../../lines.js';
import { languageOfColumn, pickColumns } from '../../corpus/header.js';
import { pairOf, sideOf, writtenOf, type Pairs, type Reading } from '../../corpus/reading.js';
import { labelColumns, LabelledRows } from '../../corpus/row-languages.js';

/** By their paths, such as `row.translation.en`. */
type Fields = Map<string, unknown>;

const TEXT = /^(?:text|value|content|sentence|segment|string)$/i;
const LANGUAGE = /^(?:lang|language|locale)(?:_?code)?$/i;

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** The texts of an object such as {"lang": "nl", "text": …}, or of one with a list of each. */
function textsByLanguage(value: object): [string, string][] {
  const valueOf = (kind: RegExp): unknown =>
    Object.entries(value).find(([own]) => kind.test(own))?.[1];
  const language = valueOf(LANGUAGE);
  const text = valueOf(TEXT) ?? (Array.isArray(language) ? valueOf(/^translations?$/) : undefined);
  const [codes, texts] = [[language].flat(), [text].flat()];
  const areStrings = (all: unknown[]): all is string[] =>
    all.every((own) => typeof own === 'string');
  return areStrings(codes) && areStrings(texts) && codes.length === texts.length
    ? codes.map((code, k) => [code, texts[k]])
    : [];
}

/** A text that has its language beside it is named after that language. */
function* flattened(record: object, above: string[]): Generator<[string, unknown]> {
  for (const [key, value] of Object.entries(record) as [string, unknown][]) {
    if (!isObject(value) || above.length >= LIMITS.nesting) {
      yield [[...above, key].join('.'), value];
      continue;
    }
    const texts = textsByLanguage(value);
    if (texts.length > 0)
      yield* texts.map(
        ([code, text]) => [[...above, code].join('.'), text] satisfies [string, unknown],
      );
    else yield* flattened(value, [...above, key]);
  }
}

/** What to call each field: its own key, or if others share that, the key before a plain `text`, or else its path. A path that was asked for stays whole. */
function namesOf(paths: readonly string[], { columns }: Reading): string[] {
  return paths.map((path) => {
    if (columns.includes(path)) return path;
    const parts = path.split('.');
    const last = parts[parts.length - 1];
    if (!paths.some((other) => other !== path && other.split('.').at(-1) === last)) return last;
    return TEXT.test(last) && parts.length > 1 ? parts[parts.length - 2] : path;
  });
}

function fieldsOf({ text, number }: Line): Fields {
  let record: unknown;
  try {
    record = JSON.parse(text.trim());
    if (!isObject(record)) throw new Error('it is a bare value');
  } catch (error) {
    throw new InputError({
      line: number,
      cause: `this is not a JSON object: ${errorMessage(error)}`,
      cure: "Give one object on each line. `jq -c '.[]'` makes that of a JSON list.",
    });
  }
  return new Map(flattened(record, []));
}

function textOf(fields: Fields, key: string, line: number): string {
  const value = fields.get(key);
  if (value === null) return '';
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new InputError({
    line,
    cause: `this record has no text under "${key}": its keys are ${[...fields.keys()].join(', ')}`,
    cure: 'Give every record both sides, or name their keys with `columns`.',
  });
}

/** The first record's fields of text serve as a header. */
function keysOf(fields: Fields, reading: Reading, line: number): string[] {
  const paths = [...fields].flatMap(([key, value]) =>
    typeof value === 'string' || value === null ? key : [],
  );
  const names = namesOf(paths, reading);
  const places = pickColumns(names, reading, line);
  const columns = places.map((k) => names.at(k) ?? `column ${k + 1}`);
  reading.note(`reading the fields "${columns.join('" and "')}"`);
  reading.found?.({ format: 'ndjson', columns, languages: columns.map(languageOfColumn) });
  return places.map((k, side) => paths.at(k) ?? columns[side]);
}

/** Our own records, as `corrections list` and `stage read` print them, have these beside their texts. */
function declaredIn(fields: Fields, keys: readonly string[]): Declared {
  if (keys.join() !== 'source,target') return {};
  const [context, syntax] = ['context', 'syntax']
    .map((key) => fields.get(key))
    .map((value) => (typeof value === 'string' ? value : undefined));
  return declaredOf({ context, syntax: SYNTAXES.has(syntax ?? '') ? syntax : undefined });
}

/** A comment is like a blank line. */
export async function* readNdjson(lines: AsyncIterable<Line[]>, reading: Reading): Pairs {
  let keys: string[] | undefined;
  let labelled: { rows: LabelledRows; keys: string[] } | undefined;
  for await (const batch of lines) {
    yield batch.flatMap((line) => {
      if (/^\s*(?:#|\/\/|$)/.test(line.text))
        return pairOf(
          line.number,
          reading.columns.map(() => ''),
        );
      const fields = fieldsOf(line);
      if (!keys) {
        keys = keysOf(fields, reading, line.number);
        const paths = [...fields.keys()];
        const labels = labelColumns(namesOf(paths, reading), reading);
        labelled = labels && {
          rows: new LabelledRows('ndjson', reading),
          keys: labels.map((k) => paths[k]),
        };
      }
      const texts = keys.map((key) => textOf(fields, key, line.number));
      const sides = texts.map((text) => sideOf(text, reading));
      const pair = {
        ...pairOf(line.number, sides),
        ...declaredIn(fields, keys),
        ...writtenOf(texts, reading),
      };
      return (
        labelled?.rows.add(
          pair,
          labelled.keys.map((key) => fields.get(key)),
        ) ?? pair
      );
    });
  }
  if (labelled) yield labelled.rows.finish();
}
