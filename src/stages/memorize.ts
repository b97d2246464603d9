import { InstanceBaseBuilder } from '../context/instance-builder.js';
import { joinById } from '../graph/join.js';
import { model, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import type { Site } from '../rules/gaps.js';
import { train } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * const instances = await lastValueFrom(occurrences$.pipe(memorize({}, { contexts, table })))
 */
export const memorize = defineStage({
  name: 'memorize',
  summary:
    'Stores each rule occurrence with its context, and weighs the features by gain ratio, for `classify`.',
  input: { name: 'occurrences', type: types.occurrences },
  sideInputs: { contexts: stream(types.contexts), table: model(types.ruleTable) },
  output: types.instances,
  extraOutputs: { gains: types.gainRatios },
  operator: (_, { contexts, table }, runtime) => {
    const contextOf = joinById(contexts, 'contexts');
    const builder = new InstanceBaseBuilder();
    return train(
      ({ id, rules }) => {
        builder.addSentence(contextOf(id));
        for (const occurrence of rules) builder.add(occurrence[0], occurrence.slice(1) as Site);
      },
      () => {
        const base = builder.build(table);
        runtime.emit('gains', { feature: 'phrase', gainRatio: base.phraseGainRatio });
        for (const { name, gainRatio } of base.features)
          runtime.emit('gains', { feature: name, gainRatio });
        return base;
      },
    );
  },
});
