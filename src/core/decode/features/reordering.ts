import { REORDERING_NAMES, REORDERING_WIDTH } from '../../rules/reordering.js';
import type { RuleTableData } from '../../rules/rule-table.js';
import type { StepFeature } from '../steps.js';

const NO_SCORES = -1;

/** Lexicalised reordering: each orientation is scored by the phrase that it leads to and by the one that it leaves. */
export function lexicalReordering({
  scores,
  rowOf,
}: NonNullable<RuleTableData['reordering']>): StepFeature {
  return {
    weights: Object.fromEntries(REORDERING_NAMES.map((name) => [name, 0.3])),
    stepScorer: {
      // Each hinted phrase has a number of its own, below `NO_SCORES`.
      kindOf: ({ rule, hint }) => (rule >= 0 ? rowOf[rule] : hint?.reordering ? rule : NO_SCORES),
      scoreOrientation({ rule, hint }, orientation, tally) {
        if (rule >= 0) tally.add(orientation, scores[rowOf[rule] * REORDERING_WIDTH + orientation]);
        else if (hint?.reordering) tally.add(orientation, hint.reordering[orientation]);
      },
    },
  };
}
