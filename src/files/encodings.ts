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
