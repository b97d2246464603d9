import { concatMap } from 'rxjs';
import { z } from 'zod';
import { joinById } from '../../graph/join.js';
import { model, optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { verdictOn, type Judged } from '../../core/confidence/verdict.js';
import { hintedForms, withoutTerms } from '../../core/memory/spelling.js';
import { chooseTranslation, joined, textsOf, type Drafts } from '../../core/segments/choice.js';
import { Renderer } from '../../core/segments/rendering.js';
import { estimatesType } from '../confidence/records.js';
import { nbestType } from '../decode/records/nbest.js';
import { hintsType } from '../memory/records/hints.js';
import { language } from '../params.js';
import type { TranslationRequest } from '../request.js';
import { casingType } from './records/casing.js';
import { sentencesType } from './records/sentences.js';
import { translationsType, type Translation } from './records/translations.js';

/**
 * @example
 * nbest$.pipe(detokenize({ target: 'nl' }, { casing })) // { id: 1, text: 'Ga niet!' }
 */
export const detokenize = defineStage({
  name: 'detokenize',
  summary:
    "Turns the first hypothesis of each list into plain text, with its case and its marks restored, and joins a line's sentences. An exact match among the `hints` comes before the hypotheses, and a translation whose variables or tags differ from the source's gives way to the next. With `estimates`, each line gets its confidence.",
  params: {
    target: language('target'),
    pretokenized: z.boolean().default(false).describe('Puts a space between all tokens.'),
    alternatives: z.boolean().default(false).describe('Also gives the text of every hypothesis.'),
  },
  input: { name: 'nbest', type: nbestType },
  sideInputs: {
    casing: optional(model(casingType)),
    sentences: optional(stream(sentencesType)),
    hints: optional(stream(hintsType)),
    estimates: optional(stream(estimatesType)),
  },
  output: translationsType,
  adapt: ({ nbest }: TranslationRequest) => (nbest ? { alternatives: true } : {}),
  operator: ({ target, pretokenized, alternatives }, { casing, sentences, hints, estimates }) => {
    const renderer = new Renderer(target, pretokenized, casing);
    const sentenceOf = sentences && joinById(sentences, 'sentences');
    const hintsOf = hints && joinById(hints, 'hints');
    const estimateOf = estimates && joinById(estimates, 'estimates');
    const [waiting, judged] = [new Array<Drafts>(), new Array<Judged>()];
    return concatMap((list): Translation[] => {
      const sentence = sentenceOf?.(list.id);
      const hinted = hintsOf?.(list.id);
      const given = list.layout ?? sentence?.layout;
      const laid = given && hinted ? withoutTerms(given, hinted) : given;
      const searched = list.hypotheses.map((hypothesis) => (): string => {
        if (hypothesis.text !== undefined) return hypothesis.text;
        const spelt = { ...hypothesis, forms: hinted && hintedForms(hinted, hypothesis) };
        if (laid)
          return renderer.laidOut(laid, list.layout ? spelt : { ...spelt, links: undefined });
        return renderer.plain(spelt, (sentence?.cased ?? sentence)?.source ?? []);
      });
      const origin = hinted?.match?.correction === undefined ? 'memory' : 'correction';
      waiting.push({ layout: laid, searched, exact: hinted?.exact && { ...hinted.exact, origin } });
      if (estimateOf)
        judged.push({
          ...estimateOf(list.id),
          tokens: list.hypotheses[0].words,
          length: (laid?.tokens ?? list.hypotheses[0].words).length,
          percent: hinted?.match?.percent ?? 0,
          isExact: hinted?.exact !== undefined,
        });
      if (laid?.more) return [];
      const all = waiting.splice(0);
      const choice = chooseTranslation(all, target);
      const { percent, ...verdict } = estimateOf
        ? verdictOn(choice.text, judged.splice(0))
        : { percent: undefined };
      const isNear = percent !== undefined && !choice.origin;
      const translation: Translation = {
        id: list.id,
        ...choice,
        ...verdict,
        ...(isNear && { origin: 'near-match', percent: Math.min(99, percent) }),
      };
      if (!alternatives) return [translation];
      const texts = all.map(textsOf);
      const others =
        all.length > 1 ? [translation.text] : texts[0].map((own) => joined(all, [own]));
      return [{ ...translation, alternatives: others, ...(laid && { sentences: texts }) }];
    });
  },
});
