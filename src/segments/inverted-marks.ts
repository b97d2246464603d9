/*
 * Spanish opens a question with ¿ and an exclamation with ¡. The search chooses each sign by itself,
 * so a translation may have one that nothing closes, or a closing one alone.
 */
import { INVERTED_MARKS } from '../text/casing.js';
import { leaning, spacesBefore, unmarked } from '../text/spacing.js';
import { QUOTE, signOf } from './punctuation.js';
import { fullStops } from './sentences.js';

/** What a translation needs for those signs to pair up. */
export interface Mending {
  /** The positions of opening signs that must go. */
  dropped: number[];
  /** The opening signs that are missing, each with the position of the token that it comes before. */
  added: [at: number, sign: string][];
}

/** Where the clause starts that ends before `end`. Brackets and quotes that close within it are a part of it. */
function clauseStart(tokens: readonly string[], end: number, stops: readonly number[]): number {
  let depth = 0;
  for (let at = end - 1; at >= 0; at--) {
    const sign = signOf(tokens[at]) ?? '';
    if (sign === QUOTE || /^[()[\]]$/.test(sign)) depth += leaning(tokens[at]) === 'left' ? 1 : -1;
    const parts = stops.includes(at) || /^[?!:;]$/.test(sign);
    if (depth < 0 || (depth === 0 && parts)) return at + 1;
  }
  return 0;
}

/** `openers` are the signs that the target side of the corpus uses. A placeholder's token must be a plain word. */
export function mendInvertedMarks(tokens: readonly string[], openers: string): Mending {
  const mending: Mending = { dropped: [], added: [] };
  const [stops, spaces] = [fullStops(tokens), spacesBefore(tokens, true)];
  for (const opener of openers) {
    let open: number[] = [];
    tokens.forEach((token, at) => {
      if (unmarked(token) === opener) open.push(at);
      const closes = unmarked(token) === INVERTED_MARKS.get(opener);
      if (!closes && !stops.includes(at)) return;
      // A sign that stands apart, as in "type ? for help", ends no question.
      if (closes && open.pop() === undefined && !spaces[at]) {
        const start = clauseStart(tokens, at, stops);
        if (/[\p{L}\p{N}]/u.test(tokens.slice(start, at).join('')))
          mending.added.push([start, opener]);
      }
      mending.dropped.push(...open);
      open = [];
    });
    mending.dropped.push(...open);
  }
  return mending;
}
