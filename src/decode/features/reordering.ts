import { PairTable } from '../../collections/pair-table.js';
import {
  DISCONTINUOUS,
  MONOTONE,
  ORIENTATIONS,
  REORDERING_WIDTH,
  SWAP,
  TO_NEXT,
} from '../../rules/reordering.js';
import type { RuleTableData } from '../../rules/rule-table.js';
import type { Feature } from '../feature.js';

const NO_SCORES = -1;
/** A span is packed as end · this + length. */
const MAX_PHRASE_LENGTH = 256;

/**
 * Lexicalised reordering: each orientation is scored by the phrase that it leads to and by the one
 * that it leaves. The state stands for the last phrase's span and its row of scores.
 */
export function lexicalReordering({
  scores,
  rowOf,
}: NonNullable<RuleTableData['reordering']>): Feature {
  const states = new PairTable();
  const names = ['previous', 'next'].flatMap((to) =>
    ORIENTATIONS.map((o) => `reordering.${to}.${o}`),
  );
  return {
    weights: Object.fromEntries(names.map((name) => [name, 0.3])),
    startSentence: () => states.clear(),
    order: {
      initial: () => states.add(0, NO_SCORES),
      extend(state, { rule, start, end }, tally) {
        const lastSpan = states.first(state);
        const lastEnd = (lastSpan / MAX_PHRASE_LENGTH) | 0;
        const lastStart = lastEnd - (lastSpan % MAX_PHRASE_LENGTH);
        const orientation = start === lastEnd ? MONOTONE : end === lastStart ? SWAP : DISCONTINUOUS;
        const row = rule < 0 ? NO_SCORES : rowOf[rule];
        const lastRow = states.second(state);
        if (row !== NO_SCORES) tally.add(orientation, scores[row * REORDERING_WIDTH + orientation]);
        if (lastRow !== NO_SCORES) {
          tally.add(
            TO_NEXT + orientation,
            scores[lastRow * REORDERING_WIDTH + TO_NEXT + orientation],
          );
        }
        return states.add(end * MAX_PHRASE_LENGTH + end - start, row);
      },
    },
  };
}
