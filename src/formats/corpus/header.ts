import { InputError } from '../../errors.js';
import { findLanguage, languageNamed, sameLanguage } from './languages.js';
import type { Reading } from './reading.js';

const ROLES = [
  /^(?:source|src|original|msgid)(?:[ _-]?(?:text|sentence|segment))?$/,
  /^(?:target|tgt|trg|translation|msgstr)(?:[ _-]?(?:text|sentence|segment))?$/,
];

function plain(name: string): string {
  return name.normalize('NFC').replace(/\s+/g, ' ').trim().toLowerCase();
}

function roleColumns(names: readonly string[]): number[] {
  return ROLES.map((role) => names.findIndex((name) => role.test(plain(name))));
}

/** The first columns of two different languages. `id` is a row's number far more often than Indonesian. */
function languageColumns(names: readonly string[]): number[] {
  // Looking names up takes a moment, which a first line of plain sentences should not cost.
  if (names.filter((name) => /^\S+$/.test(name) && !/[.!?]$/.test(name)).length < 2)
    return [-1, -1];
  const codes = names.map((name) => (plain(name) === 'id' ? undefined : languageNamed(name)));
  const first = codes.findIndex(Boolean);
  return [first, codes.findIndex((code) => code && !sameLanguage(code, codes[first] ?? ''))];
}

function askedColumns(names: readonly string[], { languages }: Reading): number[] {
  if (names.filter((name) => !/[.!?]$/.test(name)).length < 2) return [-1, -1];
  const codes = names.map((name) => (languages.includes(name) ? name : languageNamed(name)));
  return languages.map((language) => findLanguage(codes, language));
}

function areTwo([source, target]: readonly number[]): boolean {
  return source >= 0 && target >= 0 && source !== target;
}

/**
 * Whether a row names columns: those that were asked for, a source and a target, or two languages.
 * Where the languages are known no others count, since "it" and "es" are also a pair of words.
 */
export function isHeader(cells: readonly string[], reading: Reading): boolean {
  const names = reading.columns.filter((column) => typeof column === 'string');
  if (names.length > 0) return names.some((name) => cells.map(plain).includes(plain(name)));
  if (reading.columns.length < 2) return false;
  if (areTwo(roleColumns(cells))) return true;
  return areTwo(
    reading.languages.every(Boolean) ? askedColumns(cells, reading) : languageColumns(cells),
  );
}

/** The columns that a header itself marks as source and target. */
function markedColumns(names: readonly string[], reading: Reading): number[] | undefined {
  const [source, target] = askedColumns(names, reading);
  const two = languageColumns(names);
  const turned = source === two[1] || target === two[0];
  return [[source, target], roleColumns(names), turned ? two.toReversed() : two].find(areTwo);
}

/** The positions of source and target under a header. The default, 1,2, gives way to what it marks. */
export function pickColumns(names: readonly string[], reading: Reading, line: number): number[] {
  const marked = reading.columns.join() === '1,2' && markedColumns(names, reading);
  if (marked) return marked;
  return reading.columns.map((column) => {
    if (typeof column === 'number') return column - 1;
    const position = names.map(plain).indexOf(plain(column));
    if (position >= 0) return position;
    throw new InputError({
      line,
      cause: `no column is called "${column}": there are ${names.map((name) => JSON.stringify(name.slice(0, 40))).join(', ')}`,
      cure: 'Set `columns` to two of these, or to their numbers.',
    });
  });
}
