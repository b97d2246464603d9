import { lookAhead, type Chunks } from '../../../files/chunks.js';
import type { Pairs, Reading } from '../../corpus/reading.js';
import { PlainRows, rowsOf, splitAtBars, type RowReader } from '../../corpus/rows.js';
import { readTable, type TableFormat } from '../../corpus/table.js';
import { isLogLine } from '../../corrections.js';
import { lineBatchesOf, type Line } from '../../lines.js';
import { readCorrections } from './corrections.js';
import { readNdjson } from './ndjson.js';
import { TsvRows } from './tsv.js';

const HEAD_LINES = 20;

function hasBars(text: string): boolean {
  return splitAtBars(text).length > 1;
}

function isJson(text: string): boolean {
  return (
    /^(?:[[{]$|\[?\{\s*"[^"]*"\s*:|\[\s*"[^\t]*"\s*\]$)/.test(text.trim()) &&
    !/[}\]]\t/.test(text.trim())
  );
}

/** The first filled lines, as many as it takes to tell the format: a plain row of TSV is enough. */
function headOf(batches: readonly Line[][]): { head: Line[]; isEnough: boolean } {
  const head = batches
    .flat()
    .filter(({ text }) => text.trim() !== '')
    .slice(0, HEAD_LINES);
  const first = head.at(0)?.text ?? '';
  if (isJson(first) || (/\S\s*\t\s*\S/.test(first.slice(0, 10_000)) && !hasBars(first)))
    return { head: head.slice(0, 1), isEnough: true };
  return { head, isEnough: head.length === HEAD_LINES };
}

/** The format of a file of lines. Undefined leaves CSV, or else text in one column. */
function lineFormat(head: readonly Line[]): 'ndjson' | 'tsv' | 'bars' | undefined {
  const records = head.filter(({ text }) => isJson(text));
  if (head.length > 0 && (records[0] === head[0] || 2 * records.length >= head.length))
    return 'ndjson';
  const tabs = head.filter(({ text }) => text.includes('\t')).length;
  const bars = head.filter(({ text }) => hasBars(text)).length;
  if (2 * Math.max(tabs, bars) < head.length) return undefined;
  return bars > tabs ? 'bars' : 'tsv';
}

/** Whether a text starts with records or with rows of several cells, and not with plain sentences. */
export function hasColumns(start: string): boolean {
  const lines = start.split(/\r\n?|\n/).filter((text) => text.trim() !== '');
  const head = lines.slice(0, HEAD_LINES).map((text, k) => ({ text, number: k + 1 }));
  return head.length > 0 && lineFormat(head) !== undefined;
}

/** A table, NDJSON or a log of corrections. */
export async function* readLines(chunks: Chunks, reading: Reading): Pairs {
  const { seen, all } = await lookAhead(
    lineBatchesOf(chunks, reading),
    (batches) => headOf(batches).isEnough,
  );
  const { head } = headOf(seen);
  const hasTabs = reading.isRagged && head.some(({ text }) => text.includes('\t'));
  const detected = lineFormat(head) ?? (hasTabs ? 'tsv' : undefined);
  if (!reading.format && head.some(({ text }) => text.startsWith('{') && isLogLine(text)))
    return yield* readCorrections(all, reading);
  // In text that is read for its first column alone, a comma is only a comma.
  const isMonolingual = reading.columns.join() === '1';
  const format = reading.format ?? detected ?? (isMonolingual ? 'tsv' : undefined);
  if (format === 'ndjson') return yield* readNdjson(all, reading);
  const table = (reader: RowReader, kind: TableFormat): Pairs =>
    readTable(rowsOf(all, reader), kind, reading);
  if (format === 'bars' || (format === 'tsv' && (reading.format ?? !detected)))
    return yield* table(new PlainRows(format), format);
  const { CsvRows, findDelimiter } = await import('./csv.js');
  if (format === 'tsv')
    return yield* table(new TsvRows(new CsvRows('\t', reading), reading), format);
  const delimiter = findDelimiter(head, reading);
  if (!delimiter && !format) return yield* table(new PlainRows('tsv'), 'tsv');
  reading.note(`reading CSV with "${delimiter ?? ','}" between its cells`);
  yield* table(new CsvRows(delimiter ?? ',', reading), 'csv');
}
