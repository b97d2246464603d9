import { errorMessage, InputError } from '../../errors.js';
import type { Line } from '../lines.js';
import { languageOfColumn, pickColumns } from './header.js';
import { oneLine, pairOf, type Pairs, type Reading } from './reading.js';

type Fields = Map<string, unknown>;

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** A record's fields, and those one level down, as in {"translation": {"en": …, "nl": …}}. */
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
  const entries: [string, unknown][] = Object.entries(record);
  return new Map(
    entries.flatMap(([key, value]) => (isObject(value) ? Object.entries(value) : [[key, value]])),
  );
}

function textOf(fields: Fields, key: string, line: number): string {
  const value = fields.get(key);
  if (value === null) return '';
  if (typeof value === 'string' || typeof value === 'number') return oneLine(String(value));
  throw new InputError({
    line,
    cause: `this record has no text under "${key}": its keys are ${[...fields.keys()].join(', ')}`,
    cure: 'Give every record both sides, or name their keys with `columns`.',
  });
}

/** The first record's fields of text serve as a header. */
function keysOf(fields: Fields, reading: Reading, line: number): string[] {
  const names = [...fields].flatMap(([key, value]) =>
    typeof value === 'string' || value === null ? key : [],
  );
  const keys = pickColumns(names, reading, line).map((k) => names.at(k) ?? `column ${k + 1}`);
  reading.note(`reading the fields "${keys.join('" and "')}"`);
  reading.found?.({ format: 'ndjson', columns: keys, languages: keys.map(languageOfColumn) });
  return keys;
}

export async function* readNdjson(lines: AsyncIterable<Line[]>, reading: Reading): Pairs {
  let keys: string[] | undefined;
  for await (const batch of lines) {
    yield batch.map((line) => {
      if (line.text.trim() === '')
        return pairOf(
          line.number,
          reading.columns.map(() => ''),
        );
      const fields = fieldsOf(line);
      keys ??= keysOf(fields, reading, line.number);
      return pairOf(
        line.number,
        keys.map((key) => textOf(fields, key, line.number)),
      );
    });
  }
}
