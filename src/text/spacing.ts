/**
 * What makes tokenisation reversible. Tokens are joined with a space, except that closing
 * punctuation and clitics lean on the word before, and opening punctuation and elisions on the
 * word after. Where the text did otherwise, a token carries a mark on that side. So most tokens
 * are plain, and a translation model learns a language's own spacing (French `␣?`) as it learns words.
 */

/** No space here, although one is usual. */
const JOINED = '￭';
/** A space here, although none is usual. */
const SPACED = '␣';

export const MARKS = JOINED + SPACED;

/** How a mark is spelled when the text itself holds one. No other token has this form. */
const ESCAPED = new Map([
  [JOINED, '\\joined'],
  [SPACED, '\\spaced'],
]);
const UNESCAPED = new Map([...ESCAPED].map(([mark, escaped]) => [escaped, mark]));

const LEANS_LEFT = /^(?:[.,;:!?%)\]}…”。，、！？]+|['’]\p{L}+|n['’]t)$/iu;
const LEANS_RIGHT = /^(?:[([{¿¡„]|\p{L}+['’])$/u;
const HAS_WORD = /[\p{L}\p{N}]/u;

export interface Piece {
  text: string;
  /** Whether white space stood between this piece and the one before. */
  spaceBefore: boolean;
}

function usuallySpaced(left: string, right: string): boolean {
  return !LEANS_LEFT.test(right) && !LEANS_RIGHT.test(left);
}

/** Turns pieces into tokens. A mark goes on punctuation where it can, so that words keep one form. */
export function markSpacing(pieces: readonly Piece[]): string[] {
  const tokens = pieces.map(({ text }) => ESCAPED.get(text) ?? text);
  for (let i = 1; i < pieces.length; i++) {
    const left = pieces[i - 1].text;
    const { text, spaceBefore } = pieces[i];
    if (spaceBefore === usuallySpaced(left, text)) continue;
    const mark = spaceBefore ? SPACED : JOINED;
    if (HAS_WORD.test(text) && !HAS_WORD.test(left)) tokens[i - 1] += mark;
    else tokens[i] = mark + tokens[i];
  }
  return tokens;
}

function markAt(token: string, index: number): string {
  return token.length > 1 && MARKS.includes(token[index]) ? token[index] : '';
}

/** The token as it stood in the text. */
export function unmarked(token: string): string {
  const end = token.length - markAt(token, token.length - 1).length;
  const text = token.slice(markAt(token, 0).length, end);
  return UNESCAPED.get(text) ?? text;
}

/** The inverse of tokenisation, up to the kind and amount of white space. */
export function joinTokens(tokens: readonly string[]): string {
  const texts = tokens.map(unmarked);
  let line = texts[0] ?? '';
  for (let i = 1; i < tokens.length; i++) {
    const mark = markAt(tokens[i], 0) || markAt(tokens[i - 1], tokens[i - 1].length - 1);
    const spaced = mark ? mark === SPACED : usuallySpaced(texts[i - 1], texts[i]);
    line += spaced ? ` ${texts[i]}` : texts[i];
  }
  return line;
}
