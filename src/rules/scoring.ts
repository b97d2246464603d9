import { gather, localArray } from '../collections/arrays.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import type { SequenceTable } from '../collections/sequence-table.js';
import { targetGap } from './gaps.js';
import type { CountedRules } from './joining.js';
import { phraseProbabilities, type Smoothing } from './probabilities.js';
import { LONGEST_SIDE } from './rule-key.js';
import { DIRECT, INVERSE, SCORE_COUNT } from './rule-table.js';

/** A target side is the same phrase whichever source gap fills which of its own. This gives each the id of the straight one. */
function straightened(targets: SequenceTable): Int32Array {
  const { items, starts, size } = targets;
  const ids = new Int32Array(size);
  const straight = new Int32Array(LONGEST_SIDE);
  for (let id = 0; id < size; id++) {
    let isSwapped = false;
    for (let at = starts[id], gaps = 0; at < starts[id + 1]; at++) {
      const symbol = items[at] < 0 ? targetGap(gaps++) : items[at];
      straight[at - starts[id]] = symbol;
      isSwapped ||= symbol !== items[at];
    }
    const twin = isSwapped ? targets.find(straight, 0, starts[id + 1] - starts[id]) : NOT_FOUND;
    ids[id] = twin === NOT_FOUND ? id : twin;
  }
  return ids;
}

/** Fills in the two phrase probabilities of each rule, as natural logarithms. */
export function scorePhrases(
  { sources, sourceOf, targets, targetOf, counts, scores }: CountedRules,
  smoothing: Smoothing,
): void {
  const bySource = { of: sourceOf, count: sources.size };
  const byTarget = {
    of: gather(straightened(targets), targetOf, 1, localArray),
    count: targets.size,
  };
  for (const [score, predicted, given] of [
    [INVERSE, bySource, byTarget],
    [DIRECT, byTarget, bySource],
  ] as const) {
    const probabilities = phraseProbabilities(counts, predicted, given, smoothing);
    for (let rule = 0; rule < counts.length; rule++)
      scores[rule * SCORE_COUNT + score] = Math.log(probabilities[rule]);
  }
}
