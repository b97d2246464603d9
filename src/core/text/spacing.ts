/**
 * What makes tokenisation reversible. Tokens are joined with a space, except that closing
 * punctuation and clitics lean on the word before, and opening punctuation and elisions on the
 * word after. Where the text did otherwise, a token carries a mark on that side. So most tokens
 * are plain, and a translation model learns a language's own spacing (French `␣?`) as it learns words.
 *
 * No space is usual beside a word of a script such as Chinese or Thai, and such a word is never
 * marked. A space between two of them, which in Thai ends a clause, is a token of its own.
 */

import { isUnspacedWord } from './unspaced.js';

/** No space here, although one is usual. */
export const JOINED = '￭';
/** A space here, although none is usual. */
const SPACED = '␣';

export const MARKS = JOINED + SPACED;

export const SPACE_TOKEN = SPACED;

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
  /** It stands for a placeholder, and so takes a mark before a word does. */
  takesMarks?: boolean;
}

const isSmallLetter = (code: number): boolean => code >= 0x61 && code <= 0x7a;

/** Whether a token starts and ends in a letter from a to z, and is no `n't`. Most are such, and this is quicker than any pattern. */
export function isPlainWord(text: string): boolean {
  return (
    isSmallLetter(text.charCodeAt(0) | 0x20) &&
    isSmallLetter(text.charCodeAt(text.length - 1) | 0x20) &&
    (text.length !== 3 || isSmallLetter(text.charCodeAt(1) | 0x20))
  );
}

function usuallySpaced(left: string, right: string, inSpacedLanguage = false): boolean {
  if (isPlainWord(left) && isPlainWord(right)) return true;
  const unspaced = Number(isUnspacedWord(left)) + Number(isUnspacedWord(right));
  if (unspaced > (inSpacedLanguage ? 1 : 0)) return false;
  return !LEANS_LEFT.test(right) && !LEANS_RIGHT.test(left);
}

/** Turns pieces into tokens. A mark goes on punctuation where it can, so that words keep one form. */
export function markSpacing(pieces: readonly Piece[]): string[] {
  const tokens: string[] = [];
  for (let i = 0; i < pieces.length; i++) {
    const { text, spaceBefore } = pieces[i];
    const token = text.length === 1 ? (ESCAPED.get(text) ?? text) : text;
    const left = i > 0 ? pieces[i - 1].text : undefined;
    const mark = spaceBefore ? SPACED : JOINED;
    if (left === undefined || spaceBefore === usuallySpaced(left, text)) tokens.push(token);
    else if (isUnspacedWord(left) && isUnspacedWord(text)) tokens.push(SPACE_TOKEN, token);
    else if (
      isUnspacedWord(text) ||
      (HAS_WORD.test(text) && (!HAS_WORD.test(left) || pieces[i - 1].takesMarks))
    ) {
      tokens[tokens.length - 1] += mark;
      tokens.push(token);
    } else tokens.push(mark + token);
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

/** The side on which a sign touches its neighbour, if it does on one alone. */
export function leaning(token: string): 'left' | 'right' | undefined {
  const text = unmarked(token);
  const left = markAt(token, 0) === JOINED || LEANS_LEFT.test(text);
  const right = markAt(token, token.length - 1) === JOINED || LEANS_RIGHT.test(text);
  return left === right ? undefined : left ? 'left' : 'right';
}

/** The token of a sign that touches its neighbour on one side. */
export function withJoiner(text: string, side: 'left' | 'right'): string {
  return side === 'left' ? JOINED + text : text + JOINED;
}

/** For each token, whether a space stands before it. */
export function spacesBefore(tokens: readonly string[], inSpacedLanguage: boolean): boolean[] {
  const texts = tokens.map(unmarked);
  const first = tokens.findIndex((token) => token !== SPACE_TOKEN);
  return tokens.map((token, i) => {
    if (i <= first || token === SPACE_TOKEN) return false;
    const left = tokens[i - 1];
    const mark = left === SPACE_TOKEN ? SPACED : markAt(token, 0) || markAt(left, left.length - 1);
    return mark ? mark === SPACED : usuallySpaced(texts[i - 1], texts[i], inSpacedLanguage);
  });
}

/**
 * The inverse of tokenisation, up to the kind and amount of white space. `inSpacedLanguage` keeps a
 * Chinese word that a translation into English has copied apart from its neighbours.
 */
export function joinTokens(tokens: readonly string[], inSpacedLanguage = false): string {
  const spaces = spacesBefore(tokens, inSpacedLanguage);
  return tokens
    .map((token, i) => (token === SPACE_TOKEN ? '' : (spaces[i] ? ' ' : '') + unmarked(token)))
    .join('');
}

/** The letters in the name of a mark, which follow `⟦`, do not count. */
export const hasLetters = (token: string): boolean => /^[^⟦]*\p{L}/u.test(token);
