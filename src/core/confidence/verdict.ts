/** From what is known of each sentence to what is said of the whole segment. */
import type { Verdict } from '../segments/segment.js';
import { lowercase } from '../text/casing.js';
import { unmarked } from '../text/spacing.js';

export interface Estimate {
  confidence: number;
  /** For each token of the translation. */
  words: number[];
  unknown: string[];
}

export interface Judged extends Estimate {
  tokens: readonly string[];
  /** The number of its source's tokens, and the percentage of its nearest match. */
  length: number;
  percent: number;
  isExact: boolean;
}

/** A segment that is this like the memory's is called a near match, as from here on the search keeps what matches. */
const LEAST_NEAR = 60;
/** How many tokens ahead a word is looked for. */
const REACH = 6;

const rounded = (value: number): number => Math.round(1000 * value) / 1000;

/** A word that the search did not give, such as one of an exact match, has the confidence of the whole. */
export function verdictOn(text: string, sentences: readonly Judged[]): Omit<Verdict, 'origin'> {
  const total = sentences.reduce((sum, { length }) => sum + length, 0);
  const meanOf = (value: (sentence: Judged) => number): number =>
    sentences.reduce((sum, own) => sum + own.length * value(own), 0) / total;
  const confidence = total > 0 ? rounded(meanOf((own) => own.confidence)) : 1;
  const tokens = sentences.flatMap(({ tokens: own, words, isExact }) =>
    isExact ? [] : own.map((token, j) => ({ text: unmarked(token), confidence: words[j] })),
  );
  let next = 0;
  const words = (text.match(/\S+/g) ?? []).map((word) => {
    const plain = lowercase(word).replace(/[_&~]/g, '');
    let [least, from] = [Infinity, 0];
    // A word may be several tokens, and is as doubtful as the worst of them.
    for (let k = next; k < Math.min(tokens.length, next + REACH); k++) {
      const at = /[\p{L}\p{N}]/u.test(tokens[k].text)
        ? plain.indexOf(lowercase(tokens[k].text), from)
        : -1;
      if (at >= 0 && !/\p{L}/u.test(plain.slice(from, at)))
        [least, from, next] = [
          Math.min(least, tokens[k].confidence),
          at + tokens[k].text.length,
          k + 1,
        ];
    }
    return { word, confidence: least === Infinity ? confidence : rounded(least) };
  });
  const percent = Math.floor(meanOf((own) => own.percent));
  return {
    ...(percent >= LEAST_NEAR && { percent }),
    confidence,
    unknown: [...new Set(sentences.flatMap((own) => own.unknown))],
    words,
  };
}
