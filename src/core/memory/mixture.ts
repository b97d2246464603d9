/**
 * Weighs the user's own text and their corrections against the corpus that the table and the language
 * model were made from (Foster and Kuhn 2007; Sennrich 2012).
 */
import { compileNgrams } from '../lm/compile.js';
import { estimateKneserNey } from '../lm/kneser-ney.js';
import type { NgramModelData } from '../lm/ngram-model.js';
import { vocabularyWithSymbols } from '../lm/symbols.js';
import type { Bitext, BitextData } from './bitext.js';
import { CountedPhrases } from './counted-phrases.js';
import type { Query } from './evidence.js';
import type { Hints } from './hints.js';
import { SOURCE, TARGET, type LinkCounts } from './link-counts.js';

const ORDER = 4;
/** Before a sentence is seen, a count of a corpus that is n times smaller than another is worth n to this power, up to a limit. */
const [POWER, HEAVIEST] = [0.7, 50];
/** That belief counts as so many words of the sentence. */
const PRIOR_WORDS = 3;
/** A corpus's word frequencies are smoothed with so many words of all corpora. */
const SMOOTHING_WORDS = 1000;
const PASSES = 5;

/** Text beside the training corpus, or a part of it that weighs more. */
export interface Corpus {
  bitext: Bitext;
  lm: NgramModelData;
  /** It may be unlike the training corpus. Otherwise its counts are worth what that one's are. */
  isApart: boolean;
}

/** The user's own corpus as a model folder stores it. */
export interface OwnCounts extends Omit<Corpus, 'bitext'> {
  text: BitextData;
}

/** What the decoder needs of the corpora, beyond a sentence's hints. */
export interface CorpusModels {
  lms: NgramModelData[];
  /** Of each language model before a sentence is seen, with that of the training corpus first. */
  shares: number[];
  /** The size of the training corpus. */
  words: number;
}

export function languageModelOf(bitext: Bitext, sentences = bitext.size): NgramModelData {
  const text = bitext.textOf(TARGET, vocabularyWithSymbols(), sentences);
  return compileNgrams(estimateKneserNey(text, ORDER).ngrams);
}

export function ownCountsOf(bitext: Bitext, isApart: boolean): OwnCounts {
  return { text: bitext.data(), lm: languageModelOf(bitext), isApart };
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** It must be made anew when a corpus grows. */
export class Mixture {
  readonly models: CorpusModels;
  private readonly corpora: Corpus[];
  private readonly phrases: CountedPhrases;
  /** In source words, with the training corpus first. */
  private readonly sizes: number[];

  constructor(
    private readonly counts: LinkCounts,
    own?: Corpus,
    corrections?: Corpus,
  ) {
    const corpora = (this.corpora = [own, corrections].filter((corpus) => corpus !== undefined));
    const words = Math.max(1, counts.wordsOf(SOURCE));
    const weights: number[] = [];
    // Each corpus that is apart is weighed against the one before it, so corrections count for no less than the user's own text.
    let before = { words, weight: 1 };
    for (const { bitext, isApart } of corpora) {
      const factor = Math.min(HEAVIEST, Math.max(1, before.words / bitext.words) ** POWER);
      if (isApart) before = { words: bitext.words, weight: before.weight * factor };
      weights.push(before.weight);
    }
    this.sizes = [words, ...corpora.map(({ bitext }) => bitext.words)];
    const masses = this.sizes.map((size, k) => size * (weights[k - 1] ?? 1));
    const shares = masses.map((mass) => mass / sum(masses));
    const bitexts = corpora.map(({ bitext }) => bitext);
    this.phrases = new CountedPhrases(bitexts, counts, weights, corrections !== undefined);
    this.models = { lms: corpora.map(({ lm }) => lm), shares, words };
  }

  hintsFor(query: Query): Pick<Hints, 'phrases' | 'counted' | 'shares'> {
    const shares = this.sharesOf(query.tokens);
    const [usual, ...others] = shares.map((share, k) => share / this.sizes[k]);
    const weights = others.map((weight) => weight / usual);
    return { ...this.phrases.find(query, weights), shares };
  }

  /** The shares under which the corpora's word frequencies best explain a sentence, by EM with a Dirichlet prior. */
  private sharesOf(tokens: readonly string[]): number[] {
    const { corpora, counts, sizes } = this;
    const likelihoods = tokens.map((token) => {
      const seen = corpora.map(({ bitext }) => bitext.sides[SOURCE].placesOf([token]).length);
      const all = [counts.know(SOURCE, token).count, ...seen];
      const pooled = (0.5 + sum(all)) / sum(sizes);
      const own = all.map(
        (count, k) => (count + SMOOTHING_WORDS * pooled) / (sizes[k] + SMOOTHING_WORDS),
      );
      return own.map((likelihood, k) => (k > 0 && corpora[k - 1].isApart ? likelihood : own[0]));
    });
    let { shares } = this.models;
    for (let pass = 0; pass < PASSES; pass++) {
      const expected = this.models.shares.map((prior) => PRIOR_WORDS * prior);
      for (const own of likelihoods) {
        let total = 0;
        for (let k = 0; k < own.length; k++) total += own[k] * shares[k];
        for (let k = 0; k < own.length; k++) expected[k] += (own[k] * shares[k]) / total;
      }
      shares = expected.map((count) => count / (PRIOR_WORDS + tokens.length));
    }
    return shares;
  }
}
