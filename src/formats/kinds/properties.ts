/** Java's `.properties`, by the grammar of `Properties.load`. */
import { flatRoot, type Member } from '../catalogue/members.js';
import { dialectOf } from '../catalogue/dialect.js';
import { monolingual } from '../catalogue/monolingual.js';
import { unescaped, unicodeEscape } from '../rewriting/backslashes.js';

const GOES_ON = String.raw`\\(?:\r\n?|\n)[ \t\f]*`;
/** A comment, or a key with its sign and its value. */
const LINE = new RegExp(
  String.raw`[#!].*|(?=\S)((?:${GOES_ON}|\\[^]|[^\\\s=:])*)([ \t\f]*[=:]?(?:[ \t\f]|${GOES_ON})*)((?:${GOES_ON}|\\[^]|[^\\\r\n])*)`,
  'g',
);
const ESCAPES: Partial<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\f': '\\f',
  '\\': '\\\\',
  ' ': '\\ ',
};

const read = (text: string): string =>
  unescaped(text.replace(new RegExp(String.raw`(\\\\)|${GOES_ON}`, 'g'), '$1'), 'tnrf');

function outline(text: string, _: unknown, style = text): Member {
  // Java before 9 reads only Latin-1, so a file that is in ASCII stays so.
  const special = /[^\0-\x7f]/.test(style) ? /^ |[\\\p{Cc}]/gu : /^ |\\|[^ -~]/g;
  const children: Member[] = [];
  let comment: { start: number; end: number } | undefined;
  for (const { 0: line, 1: key, 2: sign, 3: value, index: start } of text.matchAll(LINE)) {
    const end = start + line.length;
    const lead =
      comment && /^\r?\n?[ \t]*$/.test(text.slice(comment.end, start)) ? comment.start : start;
    comment = (key as string | undefined) === undefined ? { start: lead, end } : undefined;
    if (comment) continue;
    const spell = (own: string): string =>
      own
        .replace(special, (one) => ESCAPES[one] ?? unicodeEscape(one))
        .replace(/^[=:]/, /[=:]/.test(sign) ? '$&' : '\\$&');
    const message = { text: read(value), at: [end - value.length, end] as [number, number], spell };
    children.push({ key: read(key), start, end, ...(lead > 0 && { lead }), message });
  }
  const messages = children.flatMap(({ message }) => message ?? []);
  const syntaxOf = dialectOf(messages.map((own) => own.text));
  // Only a message with arguments goes through `MessageFormat`, which wants its apostrophes doubled.
  for (const own of messages)
    own.syntax = /\{\d/.test(own.text) ? 'java' : syntaxOf(own.text)?.replace(/^c$/, 'java-printf');
  for (const own of messages)
    if (own.syntax === 'java' && !own.text.includes('{')) own.syntax = undefined;
  return flatRoot(text, children);
}

export const properties = monolingual({ outline, reference: unicodeEscape });
