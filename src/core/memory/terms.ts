import type { Range } from '../segments/layout.js';
import type { Term } from './hints.js';
import { areKin, holdsWord } from './kin.js';

/** Whether some target words have what a corrected term was put in the place of. */
export function hasReplaced(words: readonly string[], term: Term): boolean {
  const { replaces = [] } = term;
  return words.some(
    (word) => !term.words.includes(word) && replaces.some((old) => areKin(word, old)),
  );
}

/** Whether they have a term: word for word if it is a glossary's, and otherwise in any form. */
export function hasTerm(words: readonly string[], term: Term): boolean {
  return term.forms
    ? placeOfTerm(words, term) >= 0
    : !hasReplaced(words, term) &&
        term.words.every((part) => words.some((word) => holdsWord(word, part)));
}

/** Whether a stored translation must be passed over for a term. One in another sense than the corrected one may stay. */
export function breaksTerm(words: readonly string[], term: Term): boolean {
  return term.forms ? !hasTerm(words, term) : hasReplaced(words, term);
}

export function placeOfTerm(words: readonly string[], term: Term): number {
  return words.findIndex((_, at) => term.words.every((word, k) => words[at + k] === word));
}

export function overlap(a: Range, b: Range): boolean {
  return a[0] < b[1] && b[0] < a[1];
}
