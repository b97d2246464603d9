import { map } from 'rxjs';
import { DEFAULT_WEIGHTS } from '../../core/confidence/default-weights.js';
import { estimate } from '../../core/confidence/estimator.js';
import { model, optional } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { nbestType } from '../decode/records/nbest.js';
import { drafter, draftInputs } from './drafts.js';
import { confidenceType, estimatesType, type SentenceEstimate } from './records.js';

/**
 * @example
 * nbest$.pipe(confidence({}, { sentences, table, lm, model })) // { id: 1, confidence: 0.8, words: [0.9, 0.7], unknown: [] }
 */
export const confidence = defineStage({
  name: 'confidence',
  summary:
    'Estimates how much of the first hypothesis of each list a translator would keep, and which of its words, for `detokenize`. Without `model`, it takes weights that fit most systems.',
  input: { name: 'nbest', type: nbestType },
  sideInputs: { ...draftInputs, model: optional(model(confidenceType)) },
  output: estimatesType,
  operator: (_, { model: weights = DEFAULT_WEIGHTS, ...inputs }) => {
    const draftOf = drafter(inputs);
    return map((list): SentenceEstimate => {
      const draft = draftOf(list);
      return {
        id: list.id,
        ...estimate(draft, weights),
        unknown: draft.hints?.exact ? [] : draft.unknown,
      };
    });
  },
});
