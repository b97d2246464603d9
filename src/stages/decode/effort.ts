import { defineStage } from '../../graph/stage.js';
import { scoresType } from '../score/records/scores.js';
import { train } from '../training.js';
import { nbestType, type NBest } from './records/nbest.js';

/**
 * @example
 * nbest$.pipe(effort()) // scores: { options: 412.5, hypotheses: 3120.2 }
 */
export const effort = defineStage({
  name: 'effort',
  summary:
    'Gives the mean number of candidate rules and of hypotheses that the search had for a sentence.',
  input: { name: 'nbest', type: nbestType },
  output: scoresType,
  operator: () => {
    let [options, hypotheses] = [0, 0];
    return train(
      ({ effort }: NBest) => {
        options += effort?.options ?? 0;
        hypotheses += effort?.hypotheses ?? 0;
      },
      (segments) => ({
        segments,
        scores: { options: options / segments, hypotheses: hypotheses / segments },
        signatures: {},
      }),
    );
  },
});
