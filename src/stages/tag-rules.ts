import { z } from 'zod';
import { InputError } from '../errors.js';
import { joinById } from '../graph/join.js';
import { list, model, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { SMOOTHINGS } from '../rules/probabilities.js';
import { TaggedTableBuilder } from '../rules/tagged-table.js';
import { layerReader } from './parts/layers.js';
import { train } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * const tagged = await lastValueFrom(aligned$.pipe(tagRules({}, { table, occurrences, layers: [targetTags] })))
 */
export const tagRules = defineStage({
  name: 'tag-rules',
  summary:
    'Gives the target phrases of a table the tags that they had in training, with translation scores that heed them.',
  params: {
    smoothing: z.enum(SMOOTHINGS).default('kneser-ney').describe('Of the phrase probabilities.'),
  },
  input: { name: 'aligned', type: types.aligned },
  sideInputs: {
    table: model(types.ruleTable),
    occurrences: stream(types.occurrences),
    layers: list(stream(types.layer)),
  },
  output: types.ruleTable,
  operator: ({ smoothing }, { table, occurrences, layers }) => {
    const occurrencesOf = joinById(occurrences, 'occurrences');
    const readers = layers.map((layer) => layerReader(layer, 'layers'));
    let builder: TaggedTableBuilder;
    return train(
      (pair: types.Aligned) => {
        const { rules, targets } = occurrencesOf(pair.id);
        if (!targets || table.tags)
          throw new InputError({
            cause: 'only a table of plain phrases can be tagged',
            cure: 'Take it from `extract`, with `grammar: phrase`.',
          });
        const found = readers.map((read) => read(pair.id, pair.target));
        builder ??= new TaggedTableBuilder(
          table,
          found.map(({ layer }) => layer),
        );
        builder.add({ ...pair, tags: found.map(({ tags }) => tags), rules, targets });
      },
      () => builder.build(smoothing),
    );
  },
});
