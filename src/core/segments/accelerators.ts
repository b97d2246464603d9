import type { Mark } from './marks.js';

/** A word with `_`, `&` or `~` before a letter or digit, or the form `(&F)` that Chinese and Japanese put after a label. */
const MARKED_WORD =
  /\([_&~][A-Za-z\d]\)(?=[:：…]?\.{0,3}\s*$)|(?<![\p{L}\p{N}\p{M}_&~])[\p{L}\p{N}\p{M}]*(?:[_&~]+[\p{L}\p{N}\p{M}]+)+_*/gu;

/** A text of more words than this is no label. */
const LONGEST_LABEL = 25;

/** Says whether two parts with `_` between them are one word, as `Fi_le` is and `file_name` is not. */
export type WordTest = (before: string, after: string) => boolean;

function isAccelerator(word: string, isOneWord: WordTest): boolean {
  const [before, marker, after, ...more] = word.split(/([_&~])/);
  if (more.length > 0) return false;
  if (before === '' || word.startsWith('(')) return true;
  // AT&T, Q&A, Drag&Drop and 1~5.
  if (marker !== '_') return /^\p{Ll}/u.test(after) || (marker === '~' && /\p{L}/u.test(after));
  return isOneWord(before, after);
}

/**
 * Looks at the words between a segment's marks. A label has one accelerator at most. Any other word
 * with `_` in it is a name from a program. Without `isOneWord`, the text is known to have no accelerator.
 */
export function markedWords(text: string, marks: readonly Mark[], isOneWord?: WordTest): Mark[] {
  if (!/[_&~]/.test(text)) return [];
  const found: { word: string; start: number }[] = [];
  for (let k = 0; k <= marks.length; k++) {
    const from = k > 0 ? marks[k - 1].end : 0;
    for (const { 0: word, index } of text.slice(from, marks.at(k)?.start).matchAll(MARKED_WORD))
      found.push({ word, start: from + index });
  }
  const isLabel = isOneWord && text.split(/\s+/, LONGEST_LABEL + 1).length <= LONGEST_LABEL;
  const candidates = isLabel ? found.filter(({ word }) => isAccelerator(word, isOneWord)) : [];
  return found.flatMap((item): Mark[] => {
    const { word, start } = item;
    const end = start + word.length;
    if (candidates.length !== 1 || candidates[0] !== item)
      return /^[^(].*_|^_/.test(word) ? [{ kind: 'placeholder', class: 'code', start, end }] : [];
    if (word.startsWith('(')) return [{ kind: 'accelerator', start, end }];
    const at = start + word.search(/[_&~]/);
    return [{ kind: 'accelerator', start: at, end: at + 1 }];
  });
}

/**
 * Puts an accelerator into one of some words, which are given best first. One that was within a word goes on the
 * same letter if it can. One on a first letter stays on a first letter, as most translators have it.
 * False if no word has a letter that a key types.
 */
export function placeAccelerator(
  words: string[],
  order: readonly number[],
  marker: string,
  { letter, offset }: { letter: string; offset: number },
): boolean {
  const typed = /[\p{Lu}\p{Ll}\p{sc=Arab}\p{sc=Hebr}\p{Nd}]/u;
  const find = (word: string, from: number): number =>
    word.split('').findIndex((own, k) => k >= from && own.toLowerCase() === letter.toLowerCase());
  const searches = [
    (word: string, place: number): number => (place > 0 || offset === 0 ? -1 : find(word, offset)),
    (word: string, place: number): number => (place > 0 || offset === 0 ? -1 : find(word, 0)),
    (word: string): number => word.search(/[A-Za-z]/),
    (word: string): number => word.search(typed),
  ];
  for (const search of searches) {
    for (const [place, k] of order.entries()) {
      const at = search(words[k], place);
      if (at < 0) continue;
      words[k] = words[k].slice(0, at) + marker + words[k].slice(at);
      return true;
    }
  }
  return false;
}
