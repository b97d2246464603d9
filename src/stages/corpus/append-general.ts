import { concatWith, defer, filter, from, map, pipe, tap } from 'rxjs';
import { optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { sentencesType, type Sentence } from '../text/records/sentences.js';
import { pairsType } from './records/pairs.js';

/**
 * @example
 * sentences$.pipe(appendGeneral({}, { general })) // ..., { id: 2001, general: 1, source, target }
 */
export const appendGeneral = defineStage({
  name: 'append-general',
  summary:
    'Follows the sentences with those of other domains, which are marked as `general` and numbered on. With `kept`, only those of its pairs are taken.',
  input: { name: 'sentences', type: sentencesType },
  sideInputs: { general: stream(sentencesType), kept: optional(stream(pairsType)) },
  output: sentencesType,
  operator: (_, { general, kept }) => {
    const ids = kept && new Set(Array.from(kept, ({ id }) => id));
    let last = 0;
    const others = defer(() => from(general)).pipe(
      filter(({ id }) => ids?.has(id) ?? true),
      map((sentence) => ({ ...sentence, id: last + sentence.id, general: sentence.id })),
    );
    return pipe(
      tap(({ id }: Sentence) => (last = id)),
      concatWith(others),
    );
  },
});
