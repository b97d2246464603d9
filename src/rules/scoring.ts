import { gather, localArray } from '../collections/arrays.js';
import { Trie } from '../collections/trie.js';
import type { CountedRules } from './joining.js';
import { phraseProbabilities, type Smoothing } from './probabilities.js';
import { DIRECT, INVERSE, SCORE_COUNT } from './rule-table.js';
import type { TargetSides } from './target-sides.js';

/** The task that fills in the two phrase probabilities of each rule, as natural logarithms. */
export function scorePhrases(
  { sources, sourceOf, counts, scores }: CountedRules,
  { straightOf, targetOf }: TargetSides,
  smoothing: Smoothing,
): void {
  const bySource = { of: sourceOf, count: new Trie(sources).size };
  const byTarget = { of: gather(straightOf, targetOf, 1, localArray), count: straightOf.length };
  for (const [score, predicted, given] of [
    [INVERSE, bySource, byTarget],
    [DIRECT, byTarget, bySource],
  ] as const) {
    const probabilityOf = phraseProbabilities(counts, predicted, given, smoothing);
    for (let rule = 0; rule < counts.length; rule++)
      scores[rule * SCORE_COUNT + score] = Math.log(probabilityOf(rule));
  }
}
