/** Apple's `.strings`. */
import { InputError } from '../../../errors.js';
import { flatRoot, type Member } from '../../catalogue/members.js';
import { monolingual } from '../../catalogue/monolingual.js';
import { placeOf } from '../../rewriting/adapter.js';
import { unescaped } from '../../rewriting/backslashes.js';

const COMMENT = String.raw`/\*[^]*?\*/|//.*`;
const STRING = String.raw`"(?:[^"\\]|\\[^])*"|[\w.$:/-]+`;
const BETWEEN = String.raw`(?:\s|${COMMENT})*?`;
/** A comment, an entry, or the start of anything else. */
const STATEMENT = new RegExp(
  `(${COMMENT})|(${STRING})(?:(${BETWEEN}=${BETWEEN})(${STRING}))?${BETWEEN};|\\S`,
  'g',
);
const ESCAPES: Partial<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't' };

const read = (text: string): string => unescaped(text.replace(/^"|"$/g, ''), 'tnr');
const quoted = (text: string): string =>
  `"${text.replace(/["\\\n\r\t]/g, (own) => `\\${ESCAPES[own] ?? own}`)}"`;

/** A percent sign is only special in a string that is given values. */
export function appleSyntax(text: string): string | undefined {
  return /%(?:\d+\$)?[-\d.]*(?:l?l?[dui]|[@sf])/.test(text) ? 'objc' : undefined;
}

function outline(text: string): Member {
  const children: Member[] = [];
  let lead: number | undefined;
  for (const match of text.matchAll(STATEMENT)) {
    const [[found, comment, key, sign, value], start] = [
      match as (string | undefined)[],
      match.index,
    ];
    const end = start + (found?.length ?? 0);
    if (comment !== undefined) {
      // A comment that ends a line is about that line, and one before a blank line is about the file.
      const isAbove =
        /(?:^|\n)[ \t]*$/.test(text.slice(Math.max(0, start - 200), start)) &&
        !/^[ \t\r]*\n[ \t\r]*\n/.test(text.slice(end, end + 200));
      lead = isAbove ? (lead ?? start) : undefined;
      continue;
    }
    if (key === undefined)
      throw new InputError({
        ...placeOf(text, start),
        cause: 'this is not a valid strings file: "key" = "value"; should stand here',
        cure: 'Check its quotation marks and its semicolon.',
      });
    // An entry with no value has its key for one.
    const [from, own] = [start + key.length + (sign?.length ?? 0), read(value ?? key)];
    const spell = (other: string): string => (value ? '' : ' = ') + quoted(other);
    children.push({
      key: read(key),
      start,
      end,
      lead,
      message: {
        text: own,
        syntax: appleSyntax(own),
        at: [from, from + (value?.length ?? 0)],
        spell,
      },
    });
    lead = undefined;
  }
  return flatRoot(text, children);
}

export const strings = monolingual({ outline });
