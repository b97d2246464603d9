import { pipe } from 'rxjs';
import { ArpaReader } from '../formats/arpa.js';
import { defineStage } from '../graph/stage.js';
import { compileNgrams } from '../lm/ngram-model.js';
import { lines, train } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * const model = await lastValueFrom(from(createReadStream('nl.arpa')).pipe(lmLoad()))
 */
export const lmLoad = defineStage({
  name: 'lm-load',
  summary: 'Loads an n-gram model from an ARPA file.',
  input: { name: 'arpa', type: types.bytes },
  output: types.lm,
  operator: () => {
    const reader = new ArpaReader();
    return pipe(
      lines(),
      train(
        (line) => reader.add(line),
        () => compileNgrams(reader.finish()),
      ),
    );
  },
});
