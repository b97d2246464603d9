/** Finds the terms that a translator has changed in a draft. */
import type { Range } from '../segments/layout.js';
import { joinTokens } from '../text/spacing.js';
import type { Example } from './examples.js';
import { areForms } from './kin.js';
import { SOURCE, TARGET } from './link-counts.js';
import type { CorrectedTerm } from './pair-store.js';
import { overlap } from './terms.js';

const LONGEST_TERM = 4;
/** Beside the terms an edit may change one word, such as an article, and one more in so many. */
const WORDS_FOR_A_CHANGE = 8;
/** Of a sentence with more words than this, at least half must stay. */
const SHORT = 3;

const hasLetters = (token: string): boolean => /^[^⟦]*\p{L}/u.test(token);

/** The positions of the words that one translation has, and another lacks in any form. */
function onlyIn({ target }: Example, other: Example): number[] {
  return target.tokens.flatMap((token, j) =>
    hasLetters(token) && !other.target.tokens.some((own) => areForms(own, token)) ? j : [],
  );
}

/** The content words on one side of an example that are linked to any of some positions on the other. */
function partnersOf({ alignment }: Example, side: number, positions: readonly number[]): number[] {
  const { links, known } = alignment;
  const linked = links
    .filter((link) => positions.includes(link[1 - side]))
    .map((link) => link[side]);
  return [...new Set(linked)].filter((at) => known[side][at].isContent).sort((a, b) => a - b);
}

const rangeOf = (positions: readonly number[]): Range => [
  Math.min(...positions),
  Math.max(...positions) + 1,
];

/**
 * The terms that a correction has put in the place of a draft's, both for the same sentence. If much else
 * has changed too, the draft had misread the sentence or was rewritten, and its words are no rejected terms.
 */
export function changedTerms(draft: Example, corrected: Example): CorrectedTerm[] {
  const { tokens, written } = corrected.source;
  if (!corrected.carriesOver || draft.target.tokens.length === 0) return [];
  if (draft.source.tokens.join(' ') !== tokens.join(' ')) return [];
  const [gone, came] = [onlyIn(draft, corrected), onlyIn(corrected, draft)];
  const found: { span: Range; target: Range; replaced: number[] }[] = [];
  for (const j of came) {
    if (!corrected.alignment.known[TARGET][j].isContent) continue;
    const sources = partnersOf(corrected, SOURCE, [j]);
    const replaced = partnersOf(draft, TARGET, sources).filter((at) => gone.includes(at));
    if (replaced.length === 0) continue;
    // "Train station" is one term if either translation has one word for it.
    const all = [...sources, ...partnersOf(draft, SOURCE, replaced)];
    const [span, target] = [rangeOf(all), rangeOf(partnersOf(corrected, TARGET, all))];
    const isShort = [span, target].every(([from, to]) => to - from <= LONGEST_TERM);
    const isPlain = [tokens.slice(...span), corrected.target.tokens.slice(...target)]
      .flat()
      .every((token) => !token.includes('⟦'));
    if (
      isShort &&
      isPlain &&
      !found.some((other) => overlap(other.span, span) || overlap(other.target, target))
    )
      found.push({ span, target, replaced });
  }
  const length = corrected.target.tokens.filter(hasLetters).length;
  const others = Math.max(
    came.filter((j) => !found.some(({ target }) => overlap(target, [j, j + 1]))).length,
    gone.filter((j) => !found.some(({ replaced }) => replaced.includes(j))).length,
  );
  if (others > 1 + length / WORDS_FOR_A_CHANGE) return [];
  if (tokens.filter(hasLetters).length > SHORT && 2 * came.length > length + 1) return [];
  const { forms } = corrected;
  return found.map(({ span, target, replaced }) => {
    const words = corrected.target.tokens.slice(...target);
    // A word with a capital that stays as it is names something, as Home does a key.
    const isName =
      words.join() === tokens.slice(...span).join() && written[span[0]] !== tokens[span[0]];
    const source = joinTokens((isName ? written : tokens).slice(...span));
    return {
      source,
      target: isName ? source : joinTokens(words.map((word, k) => forms[target[0] + k] || word)),
      replaces: joinTokens(replaced.map((j) => draft.target.tokens[j])),
    };
  });
}
