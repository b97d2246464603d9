/** Finds the terms that a translator has changed in a draft. */
import type { Range } from '../segments/layout.js';
import { hasLetters, joinTokens } from '../text/spacing.js';
import type { Example } from './examples.js';
import { areForms, holdsWord } from './kin.js';
import { SOURCE, TARGET } from './link-counts.js';
import type { CorrectedTerm } from './pair-store.js';
import { overlap } from './terms.js';

const LONGEST_TERM = 4;
const MOST_TERMS = 2;
/** Of a sentence with more words than this, at least half must stay. */
const LABEL = 3;
const SHORT = 8;

/** Where a term is in the source and in the correction, and where the draft has what it replaces. */
interface Change {
  span: Range;
  target: Range;
  replaced: number[];
}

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
 * Whether the terms are all that was changed, but for a word such as an article. In a long sentence a word is more often changed
 * for the sake of that sentence alone, so there it must be one term, and the other word must stand just before it.
 */
function isLight(corrected: Example, [gone, came]: number[][], terms: readonly Change[]): boolean {
  const [words, length] = corrected.sides.map((tokens) => tokens.filter(hasLetters).length);
  const others = [
    gone.filter((j) => !terms.some(({ replaced }) => replaced.includes(j))),
    came.filter((j) => !terms.some(({ target }) => overlap(target, [j, j + 1]))),
  ];
  if (others.some((own) => own.length > 1) || (words > LABEL && 2 * came.length > length + 1))
    return false;
  if (words <= SHORT) return terms.length <= MOST_TERMS;
  if (terms.length !== 1) return false;
  const starts = [terms[0].replaced[0], terms[0].target[0]];
  return others.every((own, k) => own.every((j) => j < starts[k] && j >= starts[k] - 2));
}

/**
 * The terms that a correction has put in the place of a draft's, both for the same sentence. If much else
 * has changed too, the draft had misread the sentence or was rewritten, and its words are no rejected terms.
 */
export function changedTerms(draft: Example, corrected: Example): CorrectedTerm[] {
  const { tokens, written } = corrected.source;
  if (!corrected.carriesOver || draft.target.tokens.length === 0) return [];
  if (draft.source.tokens.join(' ') !== tokens.join(' ')) return [];
  const [gone, came] = [onlyIn(draft, corrected), onlyIn(corrected, draft)];
  const found: Change[] = [];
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
  if (!isLight(corrected, [gone, came], found)) return [];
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

/** The terms in force that a draft had and its correction has not. Each has an empty target, which withdraws it. */
export function withdrawnTerms(
  draft: Example,
  corrected: Example,
  terms: readonly (CorrectedTerm & { words: string[] })[],
): CorrectedTerm[] {
  const has = ({ target }: Example, words: readonly string[]): boolean =>
    words.every((part) => target.tokens.some((word) => holdsWord(word, part)));
  return terms
    .filter(({ words }) => has(draft, words) && !has(corrected, words))
    .map(({ source, target }) => ({ source, target: '', replaces: target }));
}
