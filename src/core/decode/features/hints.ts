import { PHRASE_VALUES, type Hints } from '../../memory/hints.js';
import { skipGap } from '../../rules/gaps.js';
import { GLUE, type Feature, type FeatureContext } from '../feature.js';
import { ngramCache } from './ngram-cache.js';
import { forcedTerms, termSenses } from './terms.js';

/** The weights before tuning, which a model that was not tuned with hints keeps. */
const WEIGHTS = {
  'match.phrases': 0,
  'match.likely': 0.2,
  'match.seen': 0,
  'match.near': 0.2,
  'match.close': 0.5,
  'match.new': -0.2,
  'match.against': 0.2,
  'counted.words': 0.05,
  'counted.new': -0.3,
};
const [NEW, AGAINST, COUNTED_WORDS, COUNTED_NEW] = [0, 1, 2, 3].map(
  (k) => PHRASE_VALUES.length + k,
);

/**
 * The values of a matched phrase, whether the table lacks it, and what an option loses by translating a word otherwise
 * than the matches did. Of a counted phrase: its words, by the logarithm of its corpus's weight, and whether the table lacks it.
 */
function hintedPhrases({ output }: FeatureContext): Feature {
  let preferences: Hints['preferences'] = [];
  return {
    weights: WEIGHTS,
    startSentence({ hints }) {
      preferences = [];
      for (const own of hints?.preferences ?? []) preferences[own.at] = own;
    },
    scoreSpan(option, tally) {
      const { hint, rule, site, words, from, to } = option;
      if (rule === GLUE) return;
      for (let k = 0; hint && k < hint.values.length; k++) tally.add(k, hint.values[k]);
      if (hint?.weight) {
        tally.add(COUNTED_WORDS, (option.end - option.start) * Math.log(hint.weight));
        if (rule < 0) tally.add(COUNTED_NEW, 1);
      } else if (hint?.values.length && rule < 0) tally.add(NEW, 1);
      const end = Math.min(option.end, preferences.length);
      for (let i = skipGap(site, option.start); i < end; i = skipGap(site, i + 1)) {
        if (!preferences[i]) continue;
        let cost = preferences[i].otherwise;
        for (let at = from; at < to; at++) {
          const word = words[at] < 0 ? '' : output.word(words[at]);
          for (const own of preferences[i].costs)
            if (own[1] < cost && own[0] === word) cost = own[1];
        }
        tally.add(AGAINST, -cost);
      }
    },
  };
}

/** The features that score what a memory and a glossary say of a sentence. All are 0 where they say nothing. */
export function hintFeatures(decoder: FeatureContext, isChart: boolean): Feature[] {
  return [
    hintedPhrases(decoder),
    ngramCache(decoder, isChart),
    forcedTerms(decoder),
    termSenses(decoder),
  ].map((feature) => ({ ...feature, relative: true }));
}
