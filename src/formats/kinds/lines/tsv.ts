import { InputError } from '../../../errors.js';
import type { Line } from '../../lines.js';
import { isHeader } from '../../corpus/header.js';
import type { Reading } from '../../corpus/reading.js';
import { PlainRows, type Row, type RowReader } from '../../corpus/rows.js';

/** How many lines, from the first that has a quote, decide what a file's quotes are. */
const SAMPLE_LINES = 2000;

/** A cell as spreadsheets write it, with what ends it. The second form is a quoted cell that the sample cuts short. */
const CELL = /("(?:[^"]|"")*"|[^"\t\n]*)(\t|\n|$)|"(?:[^"]|"")*$/y;

/** The cells of each row, with their quotes, if all quotes are where a spreadsheet would put them. */
function strictRows(text: string, isWhole: boolean): string[][] | undefined {
  const rows: string[][] = [[]];
  for (CELL.lastIndex = 0; CELL.lastIndex < text.length;) {
    const match = CELL.exec(text);
    if (match?.[1] === undefined) return match && !isWhole ? rows.slice(0, -1) : undefined;
    rows[rows.length - 1].push(match[1]);
    if (match[2] === '\n') rows.push([]);
  }
  return rows;
}

/**
 * In plain TSV a quote is a character, and a sentence may well stand in quotes. So it takes a sign
 * that only quoting explains, and no quote that it does not.
 */
function isQuoted(
  before: Line | undefined,
  sample: readonly Line[],
  isWhole: boolean,
  reading: Reading,
): boolean {
  const rows = strictRows(sample.map(({ text }) => text).join('\n'), isWhole)?.filter((row) =>
    row.some(Boolean),
  );
  if (!rows?.length) return false;
  const cells = rows.flat().filter((cell) => /[^\d.-]/.test(cell));
  const quoted = cells.filter((cell) => cell.startsWith('"')).map((cell) => cell.slice(1, -1));
  if (quoted.some((cell) => /[\t\n]/.test(cell))) {
    // A quotation that runs over two cells or two rows looks the same, but then it is the plain reading that has even rows.
    const plain = [...(before ? [before] : []), ...sample].filter(({ text }) => text.trim() !== '');
    const widths = plain.map(({ text }) => text.split('\t').length);
    const width = Math.max(2, before ? widths[0] : 0, ...rows.map(({ length }) => length));
    const isEven = rows.slice(before ? 0 : 1).every(({ length }) => length === width);
    return Math.min(...widths) < width || (isEven && Math.max(...widths) > width);
  }
  // A sentence may stand in quotes, but a glossary's term does not.
  if (quoted.some((cell) => reading.isRagged || cell.includes('""'))) return true;
  // R quotes every cell, and Excel every cell that has a comma.
  if (!before && quoted.length === cells.length)
    return (
      rows.length > 2 ||
      isHeader(
        rows[0].map((cell) => cell.replaceAll('"', '')),
        reading,
      )
    );
  const withComma = cells.filter((cell) => cell.includes(','));
  return (
    quoted.length > 2 &&
    quoted.length === withComma.length &&
    quoted.every((cell) => cell.includes(','))
  );
}

/** Rows of TSV, with the quotes undone if a spreadsheet has put them there. */
export class TsvRows implements RowReader {
  private readonly plain: RowReader;
  private chosen?: RowReader;
  private lastPlain?: Line;
  private readonly sample: Line[] = [];

  constructor(
    private readonly quoted: RowReader,
    private readonly reading: Reading,
  ) {
    this.plain = new PlainRows('tsv', reading.note);
  }

  add(line: Line): Row[] {
    if (this.chosen) return this.read(() => this.chosen?.add(line) ?? []);
    if (this.sample.length > 0 || line.text.includes('"'))
      return this.sample.push(line) < SAMPLE_LINES ? [] : this.choose(false);
    if (line.text.includes('\t')) this.lastPlain = line;
    return this.plain.add(line);
  }

  end(): Row[] {
    const rows = this.chosen ? [] : this.choose(true);
    return [...rows, ...this.read(() => this.chosen?.end() ?? [])];
  }

  private choose(isWhole: boolean): Row[] {
    const hasQuoting = isQuoted(this.lastPlain, this.sample, isWhole, this.reading);
    if (hasQuoting)
      this.reading.note(
        'the cells are quoted as spreadsheets do, and that is undone. To keep every quote, set `format` to tsv',
      );
    this.chosen = hasQuoting ? this.quoted : this.plain;
    return this.sample.splice(0).flatMap((line) => this.add(line));
  }

  private read(rows: () => Row[]): Row[] {
    try {
      return rows();
    } catch (error) {
      if (!(error instanceof InputError) || this.chosen !== this.quoted) throw error;
      throw new InputError({
        ...error.problem,
        cure: `${error.problem.cure} Or set \`format\` to tsv, in which a quote is a character.`,
      });
    }
  }
}
