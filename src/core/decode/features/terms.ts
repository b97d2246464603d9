import type { HintedPhrase, Hints, Term } from '../../memory/hints.js';
import { hasReplaced, hasTerm, overlap } from '../../memory/terms.js';
import { skipGap } from '../../rules/gaps.js';
import { GLUE, type Feature, type FeatureContext, type Option } from '../feature.js';

/** Whether an option itself translates a source word, and not one of its gaps. */
function covers({ site, start, end }: Option, at: number): boolean {
  for (let own = skipGap(site, start); own < end && own <= at; own = skipGap(site, own + 1))
    if (own === at) return true;
  return false;
}

/** Counts the terms that an option touches and does not give. It is a cost and no ban, so that there is always a translation. */
export function forcedTerms(decoder: FeatureContext): Feature {
  let terms: readonly Term[] = [];
  return {
    weights: { 'terms.corrected': -20, 'terms.glossary': -1000 },
    fixed: true,
    startSentence: ({ hints }) =>
      (terms = hints?.terms.filter((own) => own.forms ?? own.isMeant) ?? []),
    scoreSpan(option, tally) {
      for (const term of terms) {
        if (option.rule === GLUE || !overlap(term.span, [option.start, option.end])) continue;
        let covered = 0;
        for (let at = term.span[0]; at < term.span[1]; at++) covered += Number(covers(option, at));
        const isWhole = covered === term.span[1] - term.span[0];
        // An option with two terms might give only one, if they have the same translation.
        const isAlone =
          !term.forms ||
          !terms.some((other) => other !== term && other.forms && covers(option, other.span[0]));
        if (covered > 0 && !(isWhole && isAlone && hasTerm(decoder.targetOf(option), term)))
          tally.add(term.forms ? 1 : 0, 1);
      }
    },
  };
}

/** Whether an option reads a corrected term's source as the correction did: it says the term, or what that replaced. */
function readsAs(decoder: FeatureContext, option: Option, term: Term): boolean {
  if (option.rule === GLUE || !overlap(term.span, [option.start, option.end])) return false;
  const words = decoder.targetOf(option);
  return hasReplaced(words, term) || hasTerm(words, term);
}

/**
 * Leans towards the corrected sense of a word while that is still open. So a synonym of the replaced word,
 * which scores about as well, gives way, and a word of another sense, which its context prefers by far, does not.
 */
export function termSenses(decoder: FeatureContext): Feature {
  let open: readonly Term[] = [];
  return {
    weights: { 'terms.sense': 0.5 },
    fixed: true,
    startSentence: ({ hints }) =>
      (open = hints?.terms.filter((own) => own.replaces && own.isMeant === undefined) ?? []),
    scoreSpan(option, tally) {
      for (const term of open) if (readsAs(decoder, option, term)) tally.add(0, 1);
    },
  };
}

/** The terms, each with whether a translation has read it in its corrected sense. */
export function withSenses(
  decoder: FeatureContext,
  terms: readonly Term[],
  options: readonly Option[],
): Term[] {
  return terms.map((term) =>
    term.replaces ? { ...term, isMeant: options.some((own) => readsAs(decoder, own, term)) } : term,
  );
}

/** The same without the phrases that give a corrected term where it is not known to be meant. Their counts would win in any sense. */
export function inTheirSenses(hints: Hints): Hints {
  const open = hints.terms.filter(({ replaces, isMeant }) => replaces && !isMeant);
  const givesOne = ({ span, words, isCorrected }: HintedPhrase): boolean =>
    isCorrected === true && open.some((term) => overlap(term.span, span) && hasTerm(words, term));
  return { ...hints, phrases: hints.phrases.filter((phrase) => !givesOne(phrase)) };
}
