import type { Tokens } from '../segments/segmenter.js';
import { SOURCE, TARGET, type KnownWord, type LinkCounts } from './link-counts.js';

/** The two sides of a sentence pair, as tokens. */
type Sides = readonly (readonly string[])[];

/** A word counts as a number's translation if training linked them in this share of the number's occurrences. */
const LEAST_SHARE = 0.1;
/** By how many well-translated words two sentences must fit better the other way round. */
const LEAST_GAIN = 0.5;

/** What people write in the place of a translation that is still to be made. */
const REMINDER = /^(?:TODO|FIXME|TBD|XXX+)$/;

/** Whether a target says anything of how to translate: it is no copy of its source, no reminder, and not mere signs. */
export function isTranslation(source: Tokens, target: Tokens): boolean {
  const [ours, theirs] = [source, target].map(({ written }) =>
    written.filter((word) => /\p{L}/u.test(word)),
  );
  const hasSmallLetters = ours.some((word) => /\p{Ll}/u.test(word));
  const isReminder = (word: string): boolean => REMINDER.test(word) && !ours.includes(word);
  return (
    theirs.length > 0 &&
    ours.join(' ') !== theirs.join(' ') &&
    !(hasSmallLetters && theirs.some(isReminder))
  );
}

function wordsOf(counts: LinkCounts, sides: Sides): KnownWord[][] {
  return sides.map((tokens, side) => tokens.map((token) => counts.know(side, token)));
}

/**
 * Whether each number of a pair is in the other side too, in digits or as a word. Where one is not, the
 * translator has converted it, as 10 miles to 16 km, and the words round it do not translate each other.
 */
export function keepsNumbers(counts: LinkCounts, sides: Sides): boolean {
  const digitsOf = (text: string): string => text.replace(/\P{Nd}/gu, '');
  return [SOURCE, TARGET].every((side) =>
    sides[side].every((token) => {
      if (!/^\P{L}*\p{Nd}\P{L}*$/u.test(token)) return true;
      const number = counts.know(side, token);
      return sides[1 - side].some((text) => {
        if (digitsOf(text)) return digitsOf(text).includes(digitsOf(token));
        const word = counts.know(1 - side, text);
        const links = side === SOURCE ? counts.linksOf(number, word) : counts.linksOf(word, number);
        return links > LEAST_SHARE * number.count;
      });
    }),
  );
}

/** About how many content words of a source have their translation in a target. */
function fitOf(counts: LinkCounts, sources: KnownWord[], targets: KnownWord[]): number {
  let fit = 0;
  for (const f of sources) {
    if (!f.isContent) continue;
    let best = 0;
    for (const e of targets)
      best = Math.max(best, e.text === f.text ? 1 : counts.linksOf(f, e) / (f.count + 1));
    fit += best;
  }
  return fit;
}

/** Whether no two sentences of a segment seem to have changed places in its translation. Only near neighbours are compared. */
export function areInOrder(counts: LinkCounts, pairs: readonly Sides[]): boolean {
  const known = pairs.map((sides) => wordsOf(counts, sides));
  const fit = (k: number, j: number): number => fitOf(counts, known[k][SOURCE], known[j][TARGET]);
  const own = known.map((_, k) => fit(k, k));
  return known.every((_, k) =>
    [k + 1, k + 2].every(
      (j) => j >= known.length || fit(k, j) + fit(j, k) < own[k] + own[j] + LEAST_GAIN,
    ),
  );
}
