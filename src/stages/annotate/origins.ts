import { map } from 'rxjs';
import { z } from 'zod';
import { defineStage } from '../../graph/stage.js';
import { sentencesType, type Sentence } from '../text/records/sentences.js';
import { layerType } from './records/layer.js';

/** For a sentence that has no key, or came from no file of its own. */
const NONE = '-';

/** From what many sentences share to what few do, since the classifier backs off in that order. */
const VALUES = {
  corpus: ({ general, corpus = NONE }: Sentence) => [general ? 'general' : 'train', corpus],
  key: ({ context = NONE }: Sentence) => [/^[^.:/|_ ]+/.exec(context)?.[0] ?? NONE, context],
};

/**
 * @example
 * sentences$.pipe(origins({ layer: 'key' })) // for the key menu.open: whole: ['menu', 'menu.open']
 */
export const origins = defineStage({
  name: 'origins',
  summary:
    'Makes a layer of where each sentence stands: the `corpus` that it came from, or its `key` or `msgctxt`.',
  params: { layer: z.enum(['corpus', 'key']).default('corpus').describe('Which of the two.') },
  input: { name: 'sentences', type: sentencesType },
  output: layerType,
  operator: ({ layer }) =>
    map((sentence: Sentence) => {
      const whole = VALUES[layer](sentence);
      return { id: sentence.id, layer, tags: sentence.source.map(() => whole[0]), whole };
    }),
});
