import { roughText } from '../../files/encodings.js';
import type { Line } from '../lines.js';
import { splitAtBars } from './rows.js';

/** How many bytes may be needed to get past the comments and the header of a PO file. */
export const HEAD_BYTES = 1 << 16;
const HEAD_LINES = 20;

function startOf(head: Buffer): string {
  return roughText(head.subarray(0, HEAD_BYTES)).trimStart();
}

/** Whether the first bytes already rule out the formats that are not read line by line. */
export function isPlainlyLines(head: Buffer): boolean {
  return head.length >= 4 && /^(?!<|#|msg).*\n/.test(startOf(head).replace('\r', '\n'));
}

/** The format of a file that is not read line by line. */
export function documentFormat(head: Buffer): 'xml' | 'po' | 'mo' | undefined {
  if (['de120495', '950412de'].includes(head.toString('hex', 0, 4))) return 'mo';
  const text = startOf(head);
  if (/^(?:<!--[^]*?-->\s*)?<(?:\?xml\s|!DOCTYPE\s+(?:tmx|xliff)|(?:tmx|xliff)[\s>])/.test(text))
    return 'xml';
  const statement = text.split(/[\r\n]/).find((line) => !/^\s*(?:#|$)/.test(line));
  return /^\s*msg(?:id|ctxt)\s+"(?:[^"\\]|\\.)*"\s*$/.test(statement ?? '') ? 'po' : undefined;
}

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
export function headOf(batches: readonly Line[][]): { head: Line[]; isEnough: boolean } {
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
export function lineFormat(head: readonly Line[]): 'ndjson' | 'tsv' | 'bars' | undefined {
  const records = head.filter(({ text }) => isJson(text));
  if (head.length > 0 && (records[0] === head[0] || 2 * records.length >= head.length))
    return 'ndjson';
  const tabs = head.filter(({ text }) => text.includes('\t')).length;
  const bars = head.filter(({ text }) => hasBars(text)).length;
  if (2 * Math.max(tabs, bars) < head.length) return undefined;
  return bars > tabs ? 'bars' : 'tsv';
}
