import { isUtf8 } from 'node:buffer';
import { InputError } from '../../../errors.js';
import { iconv } from '../../../files/encodings.js';

/** What a PO file and an MO file both say of a message. */
export interface Message {
  context?: string;
  msgid: string;
  plural?: string;
  /** Empty if the entry lacks the keyword. */
  msgstr: string[];
  /** Such as `fuzzy` and `c-format`. An MO file has none. */
  flags?: string[];
}

/** A catalogue's header is its message with no text and no context. */
export function isHeader({ msgid, context }: Message): boolean {
  return msgid === '' && context === undefined;
}

/** The function that gives a field of a catalogue's header, unless it is missing or empty. */
export function headerOf(messages: readonly Message[]): (field: string) => string | undefined {
  const header = messages.find(isHeader)?.msgstr[0];
  return (field) => new RegExp(`^${field}:(.*)`, 'im').exec(header ?? '')?.[1].trim() || undefined;
}

export function notPo(text: string, at: number, cause: string): InputError {
  const line = text.slice(0, at).split('\n').length;
  return new InputError({ line, cause, cure: '`msgfmt --check` says more about what to mend.' });
}

/** An entry that is not obsolete, with the places in the file that a translation changes. */
export interface Entry extends Message {
  start: number;
  msgstrAt: [start: number, end: number];
  /** Where its last `#,` line starts, or else where one belongs. */
  flagsAt: number;
  /** Where it has our comment on an earlier draft. */
  verdictAt?: [start: number, end: number];
}

/** Editors show such a comment as a note for the translator, and `msgmerge` drops it. */
export const OUR_COMMENT = '#. ctxsmt: ';

const ESCAPES = new Map([...'abfnrtv"\\'].map((letter, k) => [letter, '\x07\b\f\n\r\t\v"\\'[k]]));
const LETTERS = new Map([...ESCAPES].map(([letter, character]) => [character, `\\${letter}`]));

/** The text of C strings. A run of numeric escapes spells bytes in the file's own encoding. */
function unquoted(strings: string, charset?: string): string {
  const text = Array.from(strings.matchAll(/"((?:[^"\\]+|\\.)*)"/g), ([, own]) => own).join('');
  return text.replace(/(?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+|\\(.)/g, (run, letter?: string) => {
    if (letter !== undefined) return ESCAPES.get(letter) ?? letter;
    const bytes = run
      .split('\\')
      .slice(1)
      .map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8)));
    const isOwn = charset && !isUtf8(Buffer.from(bytes)) && iconv().encodingExists(charset);
    return isOwn ? iconv().decode(Buffer.from(bytes), charset) : Buffer.from(bytes).toString();
  });
}

/** A text as C strings, with a line of the file for each of its own. */
export function quoted(text: string, lineEnd: string): string {
  const escape = (character: string): string =>
    LETTERS.get(character) ??
    (character > '\x7f' ? character : `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`);
  const lines = text.split(/(?<=\n)/).map((line) => `"${line.replace(/[\p{Cc}"\\]/gu, escape)}"`);
  return (lines.length > 1 ? ['""', ...lines] : lines).join(lineEnd);
}

/** A comment, or a keyword with its strings. */
const STATEMENT =
  /#[^\r\n]*|(msg\w+|domain)(?:\s*\[\s*(\d{1,2})\s*\])?((?:\s*"(?:[^"\\\r\n]|\\.)*")+)|\S/g;

/** A PO file is read here and not by a library, since a translation must be put in at its place in the text. */
export function entriesOf(text: string): Entry[] {
  const entries: Entry[] = [];
  let next: Partial<Entry> = {};
  let charset: string | undefined;
  for (const { 0: statement, 1: keyword, 2: form, 3: strings, index } of text.matchAll(STATEMENT)) {
    const last = entries.at(-1);
    if (statement.startsWith('#~')) next = {};
    else if (statement.startsWith('#,')) {
      const flags = next.flags ?? [];
      for (const [flag] of statement.slice(2).matchAll(/[^\s,]+/g)) flags.push(flag);
      next = { ...next, flags, flagsAt: index };
    } else if (statement.startsWith('#|')) next.flagsAt ??= index;
    else if (statement.startsWith(OUR_COMMENT))
      next.verdictAt = [
        index,
        index + statement.length + (text.startsWith('\r\n', index + statement.length) ? 2 : 1),
      ];
    else if (statement.startsWith('#') || keyword === 'domain') continue;
    else if (keyword === 'msgctxt')
      next = { flagsAt: index, ...next, context: unquoted(strings, charset) };
    else if (keyword === 'msgid') {
      if (entries.length === 1)
        charset = /charset=(\S+)/i.exec(headerOf(entries)('Content-Type') ?? '')?.[1];
      entries.push({
        flagsAt: index,
        ...next,
        start: index,
        msgid: unquoted(strings, charset),
        msgstr: [],
        msgstrAt: [0, 0],
      });
      next = {};
    } else if (last && keyword === 'msgid_plural') last.plural = unquoted(strings, charset);
    else if (last && keyword === 'msgstr' && last.msgstr[Number(form ?? 0)] === undefined) {
      last.msgstrAt = [last.msgstr.length > 0 ? last.msgstrAt[0] : index, index + statement.length];
      last.msgstr[Number(form ?? 0)] = unquoted(strings, charset);
    } else {
      const wanted = keyword === 'msgstr' ? 'a msgid' : 'a keyword and a closed string';
      throw notPo(text, index, `this is not a valid PO file: ${wanted} should stand here`);
    }
  }
  return entries;
}
