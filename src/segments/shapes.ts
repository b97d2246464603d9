import type { Range } from './layout.js';

function capitalsOf(token: string): string {
  if (!/\p{L}/u.test(token)) return /\p{N}/u.test(token) ? '0' : '.';
  if (!/\p{Lu}/u.test(token)) return 'a';
  return /^\P{L}*\p{Lu}\P{Lu}*$/u.test(token) ? 'Aa' : 'AA';
}

/**
 * A tag for each token, which tells the name of a button from the same words in a sentence. `<` and
 * `>` mark the ends of a stretch within tags, and `=` the tokens between them.
 */
export function shapesOf(written: readonly string[], tagged: readonly Range[]): string[] {
  return written.map((token, at) => {
    const own = tagged.findLast(([start, end]) => start <= at && at < end);
    if (!own) return capitalsOf(token);
    const [opens, closes] = [own[0] === at ? '<' : '', own[1] === at + 1 ? '>' : ''];
    return (opens + closes === '' ? '=' : opens) + capitalsOf(token) + closes;
  });
}
