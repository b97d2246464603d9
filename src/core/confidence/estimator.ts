/** Confidence in two steps: how likely each word is to stay, and from that, how much of the sentence will. */
import { chrf, chrfOf } from '../metrics/chrf.js';
import { lowercase } from '../text/casing.js';
import { hasLetters, unmarked } from '../text/spacing.js';
import { DEFAULT_WEIGHTS, type ConfidenceWeights } from './default-weights.js';
import { fit, predict } from './regression.js';
import { WORD_SIGNS, type Draft } from './signs.js';

const SENTENCE_SIGNS = [
  'bias',
  'mean',
  'least',
  'length',
  'isOneWord',
  'match',
  'closeMatch',
  'isOnePhrase',
  'phrases',
  'lengthRatio',
  'product',
  'renamed',
  'changedWords',
] as const;

/** A sentence with the signs of its words. */
export interface Signed extends Draft {
  signs: number[][];
}

/** The default weights count as much as about so many observations. */
const STRENGTH = { words: 10, sentences: 1, scale: 1, memory: 5 };

const logit = (probability: number): number =>
  Math.log((probability + 0.01) / (1.01 - probability));
const listOf = (names: readonly string[], weights: Partial<Record<string, number>>): number[] =>
  names.map((name) => weights[name] ?? 0);

/** A variable's name may decide the words round it, as `female_name` does. */
function hasOtherVariables({ tokens, written, hints }: Draft): boolean {
  return tokens.some(
    (token, i) =>
      token.includes('⟦variable') && !hints?.match?.source.includes(unmarked(written[i])),
  );
}

function sentenceSigns(draft: Draft, probabilities: readonly number[]): number[] {
  const { source, tokens, translation, hints } = draft;
  const { words, spans } = translation;
  const sizes = words.map((word) =>
    hasLetters(word) ? word.length : word.includes('⟦') ? 0.1 : 1,
  );
  const size = sizes.reduce((sum, own) => sum + own, 0.01);
  const [length, match] = [words.filter(hasLetters).length, (hints?.match?.percent ?? 0) / 100];
  const signs: Record<(typeof SENTENCE_SIGNS)[number], number> = {
    bias: 1,
    mean: logit(probabilities.reduce((sum, own, j) => sum + own * sizes[j], 0.01) / size),
    least: Math.min(1, ...probabilities),
    length: Math.log1p(length) / 2,
    isOneWord: Number(length <= 1),
    match,
    closeMatch: Math.max(0, match - 0.7) * 3,
    isOnePhrase: Number(spans.length === 1),
    phrases: spans.length / source.length || 0,
    lengthRatio: Math.abs(Math.log((length + 1) / (source.filter(hasLetters).length + 1))),
    product: Math.exp(
      probabilities.reduce((sum, own, j) => sum + (hasLetters(words[j]) ? Math.log(own) : 0), 0),
    ),
    renamed: Number(hasOtherVariables(draft)),
    changedWords: Math.log1p((1 - match) * tokens.length),
  };
  return SENTENCE_SIGNS.map((name) => signs[name]);
}

const merit = (weights: readonly number[], signs: readonly number[]): number[] => [
  1,
  logit(predict(weights, signs)),
];
const kindOfMatch = (draft: Draft): keyof ConfidenceWeights['matches'] =>
  hasOtherVariables(draft) ? 'renamed' : 'same';

export function estimate(
  draft: Signed,
  weights: ConfidenceWeights,
): { confidence: number; words: number[] } {
  const own = listOf(WORD_SIGNS, weights.words);
  const words = draft.signs.map((values) => predict(own, values));
  const { exact, match } = draft.hints ?? {};
  if (exact)
    return {
      confidence:
        match?.correction && kindOfMatch(draft) === 'same'
          ? 1
          : weights.matches[kindOfMatch(draft)],
      words,
    };
  return {
    confidence: predict(
      weights.scale,
      merit(listOf(SENTENCE_SIGNS, weights.sentences), sentenceSigns(draft, words)),
    ),
    words,
  };
}

const metric = chrf({ lowercase: true, language: 'und' }, 0);

/** chrF from 0 to 1. Placeholders come back by themselves, and so earn nothing. */
function qualityOf(words: readonly string[], reference: readonly string[]): number {
  const [ours, theirs] = [words, reference].map((tokens) =>
    tokens
      .filter((token) => !token.includes('⟦'))
      .map(unmarked)
      .join(' '),
  );
  return ours === theirs ? 1 : chrfOf(metric.statistics(ours, [theirs])) / 100;
}

/** Only words are compared, since a match is text with its marks, and a reference is tokens. */
const wordsOf = (text: string): string[] =>
  lowercase(text)
    .replace(/⟦\w+⟧|<[^<>]*>|%\S+|\{[^{}]*\}|[_&~]/g, '')
    .match(/\p{L}+/gu) ?? [];

export interface Example extends Signed {
  reference: readonly string[];
}

export function fitConfidence(examples: readonly Example[]): ConfidenceWeights {
  const drafts = examples.filter(({ hints }) => !hints?.exact);
  const ofWords = drafts.flatMap(({ signs, translation, reference }) => {
    const left = [...reference];
    return translation.words.map((word, j) => {
      const at = left.indexOf(word);
      if (at >= 0) left.splice(at, 1);
      return { values: signs[j], outcome: Number(at >= 0) };
    });
  });
  const words = fit(ofWords, listOf(WORD_SIGNS, DEFAULT_WEIGHTS.words), STRENGTH.words);
  const ofSentences = drafts.map((draft) => ({
    values: sentenceSigns(
      draft,
      draft.signs.map((values) => predict(words, values)),
    ),
    outcome: qualityOf(draft.translation.words, draft.reference),
  }));
  // A translation that needs no edit at all is worth far more than one that needs a small one. The scale then makes chrF of that.
  const worths = ofSentences.map(({ values, outcome }) => ({
    values,
    outcome: outcome === 1 ? 1 : outcome / 2,
  }));
  const sentences = fit(
    worths,
    listOf(SENTENCE_SIGNS, DEFAULT_WEIGHTS.sentences),
    STRENGTH.sentences,
  );
  const scale = fit(
    ofSentences.map(({ values, outcome }) => ({ values: merit(sentences, values), outcome })),
    DEFAULT_WEIGHTS.scale,
    STRENGTH.scale,
  );
  function meanOf(kind: keyof ConfidenceWeights['matches']): number {
    const all = examples.flatMap((own) =>
      own.hints?.exact && kindOfMatch(own) === kind
        ? qualityOf(wordsOf(own.hints.exact.text), wordsOf(own.reference.join(' ')))
        : [],
    );
    return (
      all.reduce((sum, own) => sum + own, STRENGTH.memory * DEFAULT_WEIGHTS.matches[kind]) /
      (all.length + STRENGTH.memory)
    );
  }
  const named = (names: readonly string[], weights: number[]): Record<string, number> =>
    Object.fromEntries(names.map((name, k) => [name, weights[k]]));
  return {
    words: named(WORD_SIGNS, words),
    sentences: named(SENTENCE_SIGNS, sentences),
    scale,
    matches: { same: meanOf('same'), renamed: meanOf('renamed') },
  };
}
