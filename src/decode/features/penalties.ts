import { COPY, type Feature } from '../feature.js';

/** −1 for each target word and +1 for each rule, with the signs that Moses gives them. */
export function lengthPenalties(): Feature {
  return {
    weights: { wordPenalty: -1, phrasePenalty: 0.2 },
    scoreRule({ from, to }, tally) {
      tally.add(0, from - to);
      tally.add(1, 1);
    },
  };
}

/** Makes copying a word the last resort. */
export function unknownWordPenalty(): Feature {
  return {
    weights: { unknownWords: -100 },
    fixed: true,
    scoreRule({ rule }, tally) {
      if (rule === COPY) tally.add(0, 1);
    },
  };
}
