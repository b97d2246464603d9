import readXlsx from 'read-excel-file/node';
import { strictXmlParser } from '../../documents/xml-tree.js';
import { InputError } from '../../errors.js';
import { checkRatio, damaged } from '../../files/archive-errors.js';
import { wholeFile } from '../../files/chunks.js';
import type { Archive } from '../../files/unpack.js';
import { isHeader } from './header.js';
import { hasDefaultColumns, sideOf, type Pairs, type Reading } from './reading.js';
import { filledWidth, type Row } from './rows.js';
import { readTable } from './table.js';

/** A workbook spells a character that XML cannot hold as `_x000D_`. */
function textOf(cell: unknown, reading: Reading): string {
  if (cell instanceof Date) return cell.toISOString().replace(/T00:00:00\.000Z$|\.000Z$/, '');
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  if (typeof cell !== 'string') return '';
  const unescaped = cell.replace(/_x([\da-f]{4})_/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return sideOf(unescaped.replace(/\r\n|(?!\t)\p{Cc}/gu, '\n'), reading);
}

/** The names of the sheets that Excel does not show. */
async function hiddenSheets({ members }: Archive): Promise<Set<string>> {
  const hidden = new Set<string>();
  const { parser } = strictXmlParser();
  parser.on('opentag', ({ name, attributes }) => {
    if (/(?:^|:)sheet$/.test(name) && /hidden/i.test(attributes.state)) hidden.add(attributes.name);
  });
  const index = members.find(({ name }) => name === 'xl/workbook.xml');
  if (index) parser.write((await wholeFile(index.read())).toString());
  return hidden;
}

async function sheetsOf(
  { file, members }: Archive,
  reading: Reading,
): Promise<{ name: string; rows: Row[] }[]> {
  // The library unpacks all in memory, and trusts what it finds.
  let length = 0;
  for (const member of members)
    for await (const chunk of member.read()) checkRatio(file.size, (length += chunk.length));
  const bytes = await wholeFile(file.chunks());
  try {
    return (await readXlsx(bytes, { parseNumber: (text) => text })).map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((cells, k) => ({
        line: k + 1,
        cells: cells.map((cell) => textOf(cell, reading)),
      })),
    }));
  } catch (error) {
    throw damaged('spreadsheet', error);
  }
}

/** One sheet of an Excel workbook, a visible one if there is any: the first whose header names the two sides, or else the first that has enough columns. */
export async function* readSpreadsheet(archive: Archive, reading: Reading): Pairs {
  const sheets = (await sheetsOf(archive, reading)).filter(({ rows }) =>
    rows.some((row) => filledWidth(row) > 0),
  );
  const hidden = await hiddenSheets(archive);
  const wide = sheets.filter(({ rows }) =>
    rows.some((row) => filledWidth(row) >= reading.columns.length),
  );
  const visible = wide.filter(({ name }) => !hidden.has(name));
  const choices = visible.length > 0 ? visible : wide;
  const sheet =
    choices.find(({ rows }) => rows.slice(0, 10).some(({ cells }) => isHeader(cells, reading))) ??
    choices.at(0) ??
    sheets.at(0);
  if (!sheet)
    throw new InputError({
      cause: 'this workbook is empty',
      cure: 'Give one with a column for each language.',
    });
  const others = sheets.filter((other) => other !== sheet).map(({ name }) => JSON.stringify(name));
  if (others.length > 0)
    reading.note(`reading the sheet ${JSON.stringify(sheet.name)}, and not ${others.join(', ')}`);
  // Empty columns to the left of a table are its margin, and a sheet's rows all have the same width.
  const margin = sheet.rows.reduce(
    (least, row) => (filledWidth(row) > 0 ? Math.min(least, row.cells.findIndex(Boolean)) : least),
    Infinity,
  );
  const skipped = hasDefaultColumns(reading) ? margin : 0;
  yield* readTable(
    [sheet.rows.map(({ line, cells }) => ({ line, cells: cells.slice(skipped) }))],
    'xlsx',
    reading,
  );
}
