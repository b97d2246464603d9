export interface ConfidenceWeights {
  /** By the name of a sign. */
  words: Record<string, number>;
  sentences: Record<string, number>;
  /** The intercept and the slope that turn a sentence's merit into its confidence. */
  scale: number[];
  /** The confidence of an exact match, and of one whose variables have other names. */
  matches: { same: number; renamed: number };
}

/** These round numbers serve a model that was not fitted, and hold a small dev set to what is usual. */
export const DEFAULT_WEIGHTS: ConfidenceWeights = {
  words: {
    bias: -0.3,
    isSign: 0.5,
    isUnknown: -0.5,
    wordShare: 1.5,
    phraseLength: 0.3,
    phraseShare: 0.5,
    ownCount: 0.2,
    ownShare: 0.5,
    ngram: 0.2,
    nextNgram: 0.2,
    probability: 0.3,
    ownNgram: 0.3,
    inMatch: 0.3,
    pairInMatch: 0.2,
  },
  sentences: {
    bias: -0.7,
    mean: 0.6,
    product: 1,
    renamed: -0.3,
    lengthRatio: -0.5,
    changedWords: -0.1,
  },
  scale: [0.9, 0.9],
  matches: { same: 0.97, renamed: 0.9 },
};
