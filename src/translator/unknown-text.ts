import { withoutCodes } from '../core/segments/marks.js';
import type { TranslatedSegment } from '../core/segments/segment.js';
import { sameLanguage } from '../core/text/language-codes.js';
import { detector } from '../core/text/language-id.js';

/** A few unknown words are names more often than not. */
const FEWEST_UNKNOWN = 4;
/** The shares of unknown words from which a text's language is looked at, and from which it is warned of in any case. */
const [ODD, MOST] = [0.25, 0.5];
const SAMPLE = 2000;

/** What to tell the user, if a model does not know what it has translated. */
export function warningOfUnknown(
  segments: readonly TranslatedSegment[],
  source: string,
): string | undefined {
  let [words, unknown, sample] = [0, 0, ''];
  for (const own of segments) {
    const text = withoutCodes(own.source);
    // Where words are not spaced, they are at least as many as the unknown ones.
    words += Math.max(own.unknown.length, new Set(text.match(/\p{L}+/gu)).size);
    unknown += own.unknown.length;
    if (sample.length < SAMPLE) sample += `${text.slice(0, SAMPLE)} `;
  }
  if (unknown < FEWEST_UNKNOWN || unknown < ODD * words) return undefined;
  const share = `the model does not know ${Math.round((100 * unknown) / words)}% of the words`;
  const guess = detector().detect(sample);
  const names = new Intl.DisplayNames('en', { type: 'language' });
  const isOther = guess !== '' && source !== 'und' && !sameLanguage(guess, source);
  if (isOther)
    return `${share}, and this text looks like ${names.of(guess)}, though the model translates from ${source}`;
  return unknown >= MOST * words
    ? `${share} of this text, so check its language and its subject`
    : undefined;
}
