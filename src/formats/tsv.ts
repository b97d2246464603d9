import { InputError } from '../errors.js';
import type { TextPair } from '../text/hold-out.js';
import type { Line } from './lines.js';

/** Picks the source and the target, by column number, from a tab-separated line. Quotes are text. */
export function parseTsvLine({ text, number }: Line, columns: readonly number[]): TextPair {
  if (/\r[^\t\r]*\t[^\r]*\r[^\t\r]*\t/.test(text)) {
    throw new InputError({
      line: number,
      cause: 'the rows here end in a carriage return alone',
      cure: "Convert the line ends: tr '\\r' '\\n'.",
    });
  }
  const fields = text.split('\t');
  const needed = Math.max(...columns);
  if (fields.length < needed && text.trim() !== '') {
    throw new InputError({
      line: number,
      cause: `column ${needed} is needed, and this line has ${fields.length}`,
      cure: 'Put a tab between source and target, or pick other columns with `columns`.',
    });
  }
  const [source, target] = columns.map((column) => fields.at(column - 1)?.trim() ?? '');
  return columns.length > 1 ? { source, target } : { source };
}
