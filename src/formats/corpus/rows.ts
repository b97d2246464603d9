import { InputError } from '../../errors.js';
import type { Line } from '../lines.js';
import type { Reading } from './reading.js';

export interface Row {
  /** The line on which it starts. */
  line: number;
  cells: string[];
}

/** Cuts lines into cells. */
export interface RowReader {
  /** Undefined while a row goes on over more lines. */
  add(line: Line): Row | undefined;
  end?(): void;
}

export const BARS = /(?<=^|\s)\|\|\|(?=\s|$)/;

/** A cell with its quotes doubled, or a header with its names in quotes. */
const QUOTED_CELL = /^"\w+"\t"\w+"|(?:^|\t)"[^"\t]*(?:""[^"\t]*)+"(?:\t|$)/;

/** Rows whose cells are parted by tabs or by `|||`, or else by the other. Quotes are text. */
export function plainRows(format: 'tsv' | 'bars', note: Reading['note']): RowReader {
  let hasWarned = format !== 'tsv';
  const [usual, other] = format === 'tsv' ? ['\t', BARS] : [BARS, '\t'];
  return {
    add({ text, number }) {
      if (text.includes('\r') && /\r[^\t\r]*\t[^\r]*\r[^\t\r]*\t/.test(text)) {
        throw new InputError({
          line: number,
          cause: 'the rows here end in a carriage return alone, and others in a line feed',
          cure: "Convert the line ends: tr '\\r' '\\n'.",
        });
      }
      if (!hasWarned && text.includes('"') && QUOTED_CELL.test(text)) {
        hasWarned = true;
        note(
          `line ${number} has a cell quoted as spreadsheets do, but in TSV a quote is a character: to undo the quoting, set \`format\` to csv`,
        );
      }
      const cells = text.split(usual);
      return {
        line: number,
        cells: (cells.length > 1 ? cells : text.split(other)).map((cell) => cell.trim()),
      };
    },
  };
}

/** How many cells a row has, up to the last that holds anything. */
export function filledWidth({ cells }: Row): number {
  return cells.findLastIndex(Boolean) + 1;
}
