import type { Layout, Range } from '../segments/layout.js';
import type { Aligned } from '../segments/placement.js';
import type { Tokens } from '../segments/segmenter.js';
import { capitalize, lowercase } from '../text/casing.js';
import type { HintedPhrase, Hints } from './hints.js';
import { placeOfTerm } from './terms.js';

type Translated = Pick<Aligned, 'words' | 'spans'>;

/** How each word of a sentence is written. That is empty where its capital says nothing, as at the start. */
export function formsOf({ tokens, written, tagged }: Tokens): string[] {
  return written.map((form, j) => {
    if (form === tokens[j] && j > 0) return form;
    const isFirst =
      j === 0 || tagged?.some(([at]) => at === j) || /^\P{L}?[.!?:]\P{L}?$/u.test(tokens[j - 1]);
    return isFirst && form === capitalize(tokens[j], 'und') ? '' : form;
  });
}

const lowered = (word: string): string => lowercase(word.slice(0, 1)) + word.slice(1);

/** Whether a span of a sentence has the capitals of the same words elsewhere, which may start their sentence. Only then does the spelling of that one's translation hold. */
export function isWrittenAlike(
  { tokens, written }: Record<'tokens' | 'written', readonly string[]>,
  [start, end]: Range,
  other: readonly string[],
  isFirst: boolean,
): boolean {
  for (let at = start, k = 0; at < end; at++, k++) {
    if (tokens[at].includes('⟦')) continue;
    // A capital at the start of a sentence says nothing, so there a word is like one that has none.
    const ours = at === 0 ? lowered(written[at]) : written[at];
    if (ours !== (k === 0 && isFirst ? lowered(other[k]) : other[k])) return false;
  }
  return true;
}

/** The hinted phrase that a span of a translation is, if it is one. */
export function phraseAt(
  { phrases }: Hints,
  { words, spans }: Translated,
  k: number,
): HintedPhrase | undefined {
  const [start, end, from, to] = spans[k];
  return phrases.find(
    (own) =>
      own.span[0] === start &&
      own.span[1] === end &&
      own.words.length === to - from &&
      own.words.every((word, at) => word === words[from + at]),
  );
}

/** How the words of a translation that came from a memory or a glossary are written there. */
export function hintedForms(hints: Hints, translated: Translated): (string | undefined)[] {
  const { words, spans } = translated;
  const forms: (string | undefined)[] = [];
  spans.forEach(([, , from], k) =>
    phraseAt(hints, translated, k)?.forms.forEach(
      (form, at) => (forms[from + at] = form ?? undefined),
    ),
  );
  for (const term of hints.terms) {
    // A rule comes before those that fill its gaps.
    const [, , from, to] =
      spans.findLast(([start, end]) => start <= term.span[0] && term.span[1] <= end) ?? [];
    const place = placeOfTerm(words.slice(from, to), term);
    if (place >= 0) term.forms?.forEach((form, at) => (forms[(from ?? 0) + place + at] = form));
  }
  return forms;
}

/** A number or a name within a glossary's term has been translated with it, and is not put back. */
export function withoutTerms(layout: Layout, { terms }: Hints): Layout {
  const { marks } = layout;
  const isInTerm = (at: number): boolean =>
    terms.some(({ span, forms }) => forms && span[0] <= at && at < span[1]);
  if (!marks?.placeholders.some(({ at }) => isInTerm(at))) return layout;
  return {
    ...layout,
    marks: { ...marks, placeholders: marks.placeholders.filter(({ at }) => !isInTerm(at)) },
  };
}
