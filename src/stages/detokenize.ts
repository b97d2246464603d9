import { map } from 'rxjs';
import { z } from 'zod';
import { joinById } from '../graph/join.js';
import { model, optional, stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { Recaser } from '../text/casing.js';
import { joinTokens } from '../text/spacing.js';
import { primaryLanguage } from '../text/tokenizer.js';
import { spacesItsWords } from '../text/unspaced.js';
import { language } from './parts/params.js';
import * as types from './parts/records.js';

/**
 * @example
 * nbest$.pipe(detokenize({ target: 'nl' }, { casing })) // { id: 1, text: 'Ga niet!' }
 */
export const detokenize = defineStage({
  name: 'detokenize',
  summary: 'Turns the first hypothesis of each list into plain text, with its case restored.',
  params: {
    target: language('target'),
    pretokenized: z.boolean().default(false).describe('Puts a space between all tokens.'),
    alternatives: z.boolean().default(false).describe('Also gives the text of every hypothesis.'),
  },
  input: { name: 'nbest', type: types.nbest },
  sideInputs: {
    casing: optional(model(types.casing)),
    sentences: optional(stream(types.sentences)),
  },
  output: types.translations,
  operator: ({ target, pretokenized, alternatives }, { casing, sentences }) => {
    const recaser = casing && new Recaser(casing, primaryLanguage(target));
    const sentenceOf = sentences && joinById(sentences, 'sentences');
    const isSpaced = spacesItsWords(primaryLanguage(target));
    return map(({ id, hypotheses }) => {
      const sentence = sentenceOf?.(id);
      const textOf = ({ words, text }: types.Hypothesis): string => {
        if (text !== undefined) return text;
        const cased = recaser?.recase(words, (sentence?.cased ?? sentence)?.source ?? []) ?? words;
        return pretokenized ? cased.join(' ') : joinTokens(cased, isSpaced);
      };
      return {
        id,
        text: textOf(hypotheses[0]),
        ...(alternatives && { alternatives: hypotheses.map(textOf) }),
      };
    });
  },
});
