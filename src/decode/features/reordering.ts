import { withRoom } from '../../collections/arrays.js';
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
  /** By an option's number, the state after it plus one, or 0 until that is first needed. */
  let statesAfter: Int32Array = new Int32Array(0);
  const names = ['previous', 'next'].flatMap((to) =>
    ORIENTATIONS.map((o) => `reordering.${to}.${o}`),
  );
  return {
    weights: Object.fromEntries(names.map((name) => [name, 0.3])),
    startSentence() {
      states.clear();
      statesAfter.fill(0);
    },
    order: {
      initial: () => states.add(0, NO_SCORES),
      extend(state, { number, rule, start, end }, tally) {
        const lastSpan = states.first(state);
        const lastEnd = (lastSpan / MAX_PHRASE_LENGTH) | 0;
        const lastStart = lastEnd - (lastSpan % MAX_PHRASE_LENGTH);
        const orientation = start === lastEnd ? MONOTONE : end === lastStart ? SWAP : DISCONTINUOUS;
        if (number >= statesAfter.length) statesAfter = withRoom(statesAfter, number + 1);
        statesAfter[number] ||=
          states.add(end * MAX_PHRASE_LENGTH + end - start, rule < 0 ? NO_SCORES : rowOf[rule]) + 1;
        const next = statesAfter[number] - 1;
        const row = states.second(next);
        const lastRow = states.second(state);
        if (row !== NO_SCORES) tally.add(orientation, scores[row * REORDERING_WIDTH + orientation]);
        if (lastRow !== NO_SCORES) {
          tally.add(
            TO_NEXT + orientation,
            scores[lastRow * REORDERING_WIDTH + TO_NEXT + orientation],
          );
        }
        return next;
      },
    },
  };
}
