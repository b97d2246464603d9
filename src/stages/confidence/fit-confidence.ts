import { fitConfidence as fit, type Example } from '../../core/confidence/estimator.js';
import { defineStage } from '../../graph/stage.js';
import { targetOf } from '../corpus/references.js';
import { nbestType, type NBest } from '../decode/records/nbest.js';
import { train } from '../training.js';
import { drafter, draftInputs } from './drafts.js';
import { confidenceType } from './records.js';

/**
 * @example
 * const model = await lastValueFrom(devLists$.pipe(fitConfidence({}, { sentences, table, lm })))
 */
export const fitConfidence = defineStage({
  name: 'fit-confidence',
  summary: 'Fits the model for `confidence` to the translations of a dev set and their references.',
  input: { name: 'nbest', type: nbestType },
  sideInputs: draftInputs,
  output: confidenceType,
  operator: (_, inputs) => {
    const draftOf = drafter(inputs);
    const examples: Example[] = [];
    function add(list: NBest): void {
      const draft = draftOf(list);
      const exact = draft.hints?.exact;
      // The match of a whole line of several sentences cannot be laid beside one of them.
      const isSpread = exact?.isLine && (exact.text === '' || draft.sentence.layout?.more);
      if (!isSpread) examples.push({ ...draft, reference: targetOf(draft.sentence) });
    }
    return train(add, () => fit(examples));
  },
});
