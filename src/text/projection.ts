import { lowercase } from './casing.js';
import { SPACE_TOKEN, unmarked } from './spacing.js';

function letters(word: string): string {
  // Final sigma is the one letter whose lower case depends on where a token ends.
  return lowercase(word.normalize('NFC')).replaceAll('ς', 'σ').replace(/\s/g, '');
}

/** What two tokenisations of one text have in common. */
export function spellingOf(words: readonly string[]): string {
  return words.map(letters).join('');
}

/**
 * Matches our tokens with another tool's words by character offset: for each token, the indices of
 * the words that it overlaps. Undefined if the two do not spell the same text, case and spaces aside.
 */
export function overlappingWords(
  tokens: readonly string[],
  words: readonly string[],
): number[][] | undefined {
  const ours = tokens.map((token) => (token === SPACE_TOKEN ? '' : letters(unmarked(token))));
  const theirs = words.map(letters);
  if (ours.join('') !== theirs.join('')) return undefined;
  let offset = 0;
  let word = -1;
  let wordEnd = 0;
  const advance = (): void => {
    wordEnd += theirs[++word].length;
  };
  return ours.map((token) => {
    while (wordEnd <= offset && word + 1 < theirs.length) advance();
    const overlap = [word];
    offset += token.length;
    while (wordEnd < offset) {
      advance();
      overlap.push(word);
    }
    return overlap;
  });
}
