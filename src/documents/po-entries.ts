import { po, type GetTextTranslations } from 'gettext-parser';
import { errorMessage, InputError } from '../errors.js';

const CURE = '`msgfmt --check` says more about what to mend.';

export function parsePo(text: string): GetTextTranslations {
  try {
    return po.parse(text);
  } catch (error) {
    throw new InputError({
      line: (error as { lineNumber?: number }).lineNumber,
      cause: `this is not a valid PO file: ${errorMessage(error)}`,
      cure: CURE,
    });
  }
}

/** An entry that is not obsolete, with the places in the file that a translation changes. */
export interface Entry {
  start: number;
  hasContext: boolean;
  msgid: string;
  plural?: string;
  msgstr: string[];
  msgstrAt: [start: number, end: number];
  /** Its `#,` line and where that starts, or else where one belongs. */
  flags?: string;
  flagsAt: number;
}

const ESCAPES = new Map([...'abfnrtv"\\'].map((letter, k) => [letter, '\x07\b\f\n\r\t\v"\\'[k]]));
const LETTERS = new Map([...ESCAPES].map(([letter, character]) => [character, `\\${letter}`]));

/** The text of C strings. A run of numeric escapes spells bytes. */
function unquoted(strings: string): string {
  const text = Array.from(strings.matchAll(/"((?:[^"\\]+|\\.)*)"/g), ([, own]) => own).join('');
  return text.replace(/(?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+|\\(.)/g, (run, letter?: string) => {
    if (letter !== undefined) return ESCAPES.get(letter) ?? letter;
    const bytes = run
      .split('\\')
      .slice(1)
      .map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8)));
    return Buffer.from(bytes).toString();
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
const STATEMENT = /#[^\r\n]*|(msg\w+)(?:\s*\[\d+\])?((?:\s*"(?:[^"\\\r\n]|\\.)*")+)|\S/g;

/** The parser gives no positions, so the entries of a file that it has accepted are found again here. */
export function entriesOf(text: string): Entry[] {
  const entries: Entry[] = [];
  let next: Partial<Entry> = {};
  const refuse = (at: number, cause: string): never => {
    throw new InputError({ line: text.slice(0, at).split('\n').length, cause, cure: CURE });
  };
  for (const { 0: statement, 1: keyword, 2: strings, index } of text.matchAll(STATEMENT)) {
    const last = entries.at(-1);
    if (statement.startsWith('#~')) next = {};
    else if (statement.startsWith('#,')) next = { flags: statement, flagsAt: index };
    else if (statement.startsWith('#|')) next.flagsAt ??= index;
    else if (statement.startsWith('#')) continue;
    else if (keyword === 'msgctxt') next = { flagsAt: index, ...next, hasContext: true };
    else if (keyword === 'msgid') {
      entries.push({
        flagsAt: index,
        hasContext: false,
        ...next,
        start: index,
        msgid: unquoted(strings),
        msgstr: [],
        msgstrAt: [0, 0],
      });
      next = {};
    } else if (last && keyword === 'msgid_plural') last.plural = unquoted(strings);
    else if (last && keyword === 'msgstr')
      last.msgstrAt = [
        last.msgstr.push(unquoted(strings)) > 1 ? last.msgstrAt[0] : index,
        index + statement.length,
      ];
    else
      refuse(index, 'this is not a valid PO file: a keyword and a closed string should stand here');
  }
  const lacking = entries.find(({ msgstr }) => msgstr.length === 0);
  return lacking ? refuse(lacking.start, 'this entry has no msgstr') : entries;
}
