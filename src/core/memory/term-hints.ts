/** The hints for the terms of a glossary, and for those that corrections have changed. */
import type { Range } from '../segments/layout.js';
import type { Segmenter } from '../segments/segmenter.js';
import { lowercase } from '../text/casing.js';
import { Glossary, type FoundTerm } from './glossary.js';
import type { HintedPhrase, Term } from './hints.js';
import type { CorrectedTerm, PairStore } from './pair-store.js';
import { overlap } from './terms.js';

/** The scores of a corrected term that nothing has counted. They are about those of a pair that was seen once. */
const UNCOUNTED = Math.log(0.05);

/** The terms of a growing store of corrections. The newest holds, and replaces all that the word was before. One with no target withdraws it. */
export class CorrectedTerms {
  private done = 0;
  /** A term with a capital is a name. At the start of a sentence, any word would look like it. */
  private readonly terms = new Glossary<CorrectedTerm>(
    [],
    ({ source }, text, start) => source === lowercase(source) || (source === text && start > 0),
  );

  constructor(private readonly store: PairStore) {}

  /** Those that a sentence has. */
  in(
    written: readonly string[],
    closed: ReadonlySet<number> = new Set(),
  ): FoundTerm<CorrectedTerm>[] {
    return this.current().find(written, closed);
  }

  private current(): Glossary<CorrectedTerm> {
    for (const { store, terms } = this; this.done < store.size; this.done++) {
      for (const term of store.pairAt(this.done).terms ?? []) {
        if (term.target === '') {
          terms.remove(term.source);
          continue;
        }
        const { target = '', replaces = '' } = terms.get(term.source) ?? {};
        const all = new Set(`${term.replaces} ${target} ${replaces}`.trim().split(' '));
        terms.add({ ...term, replaces: [...all].join(' ') });
      }
    }
    return this.terms;
  }
}

/** Links that go evenly from a span to its words. */
function linksOf([start, end]: Range, { length }: readonly string[]): number[] {
  const steps = Math.max(end - start, length);
  return Array.from({ length: steps }, (_, k) =>
    [end - start, length].map((own) => Math.floor((k * own) / steps)),
  ).flat();
}

/** Each term of a sentence, with a phrase that gives it. The glossary comes before the corrections. */
export function termHints(
  { written, closed }: { written: readonly string[]; closed: ReadonlySet<number> },
  segmenter: Segmenter,
  glossary?: Glossary,
  corrected?: CorrectedTerms,
): [Term, HintedPhrase][] {
  const given = glossary?.find(written, closed) ?? [];
  const changed = (corrected?.in(written, closed) ?? []).filter(
    ({ span }) => !given.some((term) => overlap(term.span, span)),
  );
  return [...given, ...changed].map((found) => {
    const { span, text, target = text } = found;
    const { tokens: words, written: forms } = segmenter.plainTokens(target);
    const phrase = { span, words, forms, links: linksOf(span, words), values: [] };
    if (!('replaces' in found))
      return [
        { span, words, forms },
        { ...phrase, scores: [0, 0, 0, 0], isGiven: true },
      ];
    const replaces = segmenter.plainTokens(String(found.replaces)).tokens;
    return [
      { span, words, replaces },
      {
        ...phrase,
        forms: forms.map((form, k) => (form === words[k] ? null : form)),
        scores: new Array<number>(4).fill(UNCOUNTED),
        isCorrected: true,
      },
    ];
  });
}
