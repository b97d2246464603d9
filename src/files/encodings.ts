import { createRequire } from 'node:module';
import type * as Chardet from 'chardet';
import type Iconv from 'iconv-lite';

// Both libraries hold large tables, which only a file that is not UTF-8 should pay for.
const require = createRequire(import.meta.url);

export function iconv(): typeof Iconv {
  return require('iconv-lite') as typeof Iconv;
}

/** The longer mark comes first where one starts with another. */
const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The encoding that the first four bytes show, by a byte-order mark or by the zero bytes of UTF-16. */
export function markedEncoding(head: Buffer): string | undefined {
  const hex = head.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark));
  if (marked || head.length < 2) return marked?.[1];
  if (head[0] !== 0 && head[1] === 0) return 'utf-16le';
  return head[0] === 0 && head[1] !== 0 ? 'utf-16be' : undefined;
}

/** Files that are taken for text now and then, by how they start. */
/* eslint-disable no-control-regex */
const BINARY_KINDS: [start: RegExp, kind: string, cure: string][] = [
  [/^PK\x03\x04/, 'a zip archive of several files', 'Unpack it, and name the file.'],
  [
    /^(?=[^]{0,99}\0)[^]{257}ustar/,
    'a tar archive of several files',
    'Unpack it, and name the file.',
  ],
  [/^(?:7z\xbc\xaf|Rar!\x1a)/, 'a 7z or RAR archive', 'Unpack it first.'],
  [
    /^\xd0\xcf\x11\xe0/,
    'an office file that is old or has a password',
    'Save it as .xlsx or CSV, with no password.',
  ],
  [/^%PDF-\d/, 'a PDF file', 'Save its text as a text file.'],
  [/^SQLite format 3\0/, 'a database, such as a Trados memory', 'Export it as TMX.'],
  [
    /^(?:mmap lm http|Q?blmt |SRILM_BINARY)/,
    'a binary language model',
    'Give the ARPA file that it was made from.',
  ],
];
/* eslint-enable no-control-regex */

export function binaryKind(head: Buffer): { kind: string; cure: string } | undefined {
  const text = head.toString('latin1', 0, 300);
  const found = BINARY_KINDS.find(([start]) => start.test(text));
  return found && { kind: found[1], cure: found[2] };
}

/** The start of a file, read well enough to see its ASCII. */
export function roughText(head: Buffer): string {
  const encoding = markedEncoding(head) ?? 'utf-8';
  return encoding === 'utf-8' ? head.toString() : iconv().decode(head, encoding);
}

/** The code page that an XML declaration or the header of a PO file names. */
export function declaredEncoding(head: Buffer): string | undefined {
  const text = head.toString('latin1');
  const name = (/^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(text) ??
    /^(?:msgstr )?"Content-Type:[^"]*charset=([\w.:-]+)/im.exec(text))?.[1];
  // CHARSET is a template's placeholder, and a declaration that reads as ASCII is not in UTF-16.
  return name && !/^(?:charset$|utf|(?:us-)?ascii$)/i.test(name) ? name : undefined;
}

/** For a message only: code pages differ too little to be told apart for certain. */
export function likelyEncoding(sample: Buffer): string {
  if (sample.includes(0)) return sample.indexOf(0) % 2 === 0 ? 'utf-16be' : 'utf-16le';
  const guess = (require('chardet') as typeof Chardet).detect(sample)?.toLowerCase();
  // Windows-1252 has all of Latin-1, and is what spreadsheets write.
  const isUseful = guess && !/^(?:utf|ascii|iso-8859-1$)/.test(guess);
  return isUseful && iconv().encodingExists(guess) ? guess : 'windows-1252';
}
