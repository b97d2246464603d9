import { InputError } from '../../errors.js';
import type { Line } from '../lines.js';
import type { Reading } from './reading.js';

export interface Row {
  /** The line on which it starts. */
  line: number;
  cells: string[];
}

/** Cuts lines into cells. Each call gives the rows that are complete by then. */
export interface RowReader {
  add(line: Line): Row[];
  end(): Row[];
}

export async function* rowsOf(
  lines: AsyncIterable<Line[]>,
  reader: RowReader,
): AsyncGenerator<Row[]> {
  for await (const batch of lines) yield batch.flatMap((line) => reader.add(line));
  yield reader.end();
}

const SPACED_BARS = /(?<=^|\s)\|\|\|(?=\s|$)/;

const HALF_SPACED_BARS = /(?<=\s)\|\|\|(?!\|)|(?<!\|)\|\|\|(?=\s)/;

/** Three bars with no space beside them part a line too, unless it has other bars, as a row of CSV with empty cells may. */
export function splitAtBars(text: string): string[] {
  if (!text.includes('|||')) return [text];
  const tight = text.split('|||');
  if (tight.length === 2 && !tight[0].includes('|') && !tight[1].includes('|')) return tight;
  const spaced = [SPACED_BARS, HALF_SPACED_BARS]
    .map((bars) => text.split(bars))
    .find(({ length }) => length > 1);
  return spaced ?? (tight.some((cell) => cell.includes('|')) ? [text] : tight);
}

/** A cell with its quotes doubled, or a header with its names in quotes. */
const QUOTED_CELL = /^"\w+"\t"\w+"|(?:^|\t)"[^"\t]*(?:""[^"\t]*)+"(?:\t|$)/;

/** Rows whose cells are parted by tabs or by `|||`, or else by the other. Quotes are text. */
export class PlainRows implements RowReader {
  private hasWarned = false;

  constructor(
    private readonly format: 'tsv' | 'bars',
    private readonly note?: Reading['note'],
  ) {}

  add({ text, number }: Line): Row[] {
    if (text.includes('\r') && /\r[^\t\r]*\t[^\r]*\r[^\t\r]*\t/.test(text)) {
      throw new InputError({
        line: number,
        cause: 'the rows here end in a carriage return alone, and others in a line feed',
        cure: "Convert the line ends: tr '\\r' '\\n'.",
      });
    }
    if (this.note && !this.hasWarned && text.includes('"') && QUOTED_CELL.test(text)) {
      this.hasWarned = true;
      this.note(
        `line ${number} has a cell quoted as spreadsheets do, but the file's other quotes are text, so all are kept: to undo the quoting, set \`format\` to csv`,
      );
    }
    const isTsv = this.format === 'tsv';
    const usual = isTsv ? text.split('\t') : splitAtBars(text);
    const cells = usual.length > 1 ? usual : isTsv ? splitAtBars(text) : text.split('\t');
    return [{ line: number, cells: cells.map((cell) => cell.trim()) }];
  }

  end(): Row[] {
    return [];
  }
}

/** How many cells a row has, up to the last that holds anything. */
export function filledWidth({ cells }: Row): number {
  return cells.findLastIndex(Boolean) + 1;
}
