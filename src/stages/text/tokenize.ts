import { concatMap, type ObservableInput } from 'rxjs';
import { z } from 'zod';
import type { Sliced } from '../../core/collections/slices.js';
import { InputError } from '../../errors.js';
import { model, optional, type RecordType } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { grouped, LIMITS } from '../../limits.js';
import { withInlineContext } from '../../core/segments/inline-context.js';
import { Lexicon } from '../../core/segments/lexicon.js';
import { referenceParts, sentencePairs } from '../../core/segments/parallel.js';
import { Segmenter, type Tokens } from '../../core/segments/segmenter.js';
import { unmarked } from '../../core/text/spacing.js';
import { pairsType, type Pair } from '../corpus/records/pairs.js';
import { recordsOf } from '../pausing.js';
import type { TranslationRequest } from '../request.js';
import { flag, segmenterParams } from './params.js';
import { lexiconType } from './records/lexicon.js';
import { sentencesType, type Sentence } from './records/sentences.js';

/** In a plain `pipe()`, a pair needs no id, and may be the text `source` or `source<TAB>target`. */
type Raw = string | (Omit<Pair, 'id'> & { id?: number });

const rawPairs: RecordType<Raw> = pairsType;

function pairOf(raw: Raw, index: number): Pair {
  if (typeof raw !== 'string') return { ...raw, id: raw.id ?? index + 1 };
  const fields = raw.split('\t');
  return { id: index + 1, source: fields[0], target: fields.at(1) };
}

/**
 * @example
 * of("Don't go!").pipe(tokenize({ source: 'en' })) // source: ['do', "n't", 'go', '!']
 * of('Open <b>%s</b>').pipe(tokenize({ marks: true, layout: true })) // source: ['open', '⟦variable⟧']
 */
export const tokenize = defineStage({
  name: 'tokenize',
  summary:
    'Splits text into tokens from which it can be put together again. With `marks` or `split`, a line may give several sentences, which share its id.',
  params: {
    ...segmenterParams,
    limited: flag(
      `Refuses a sentence of over ${LIMITS.sentence} tokens, as too long to translate. With \`layout\`, it is cut into parts.`,
    ),
    accelerators: z
      .boolean()
      .default(true)
      .describe('For `marks`: whether the text may have accelerators.'),
    split: flag('Splits a line into sentences.'),
    layout: flag('For text to translate: keeps what was taken out, for `decode` and `detokenize`.'),
  },
  input: { name: 'pairs', type: rawPairs },
  sideInputs: { lexicon: optional(model(lexiconType)) },
  output: sentencesType,
  adapt: ({ handling }: TranslationRequest) =>
    handling ? { ...handling, layout: true, limited: true } : {},
  operator: (params, { lexicon }, runtime) => {
    const known = lexicon && new Lexicon(lexicon);
    const sides = (['source', 'target'] as const).map(
      (side) => new Segmenter({ ...params, language: params[side], side }, known),
    );

    function sentenceOf({ id, context, corpus }: Pair, source: Tokens, target?: Tokens): Sentence {
      const length = Math.max(source.tokens.length, target?.tokens.length ?? 0);
      if (params.limited && !params.layout && length > LIMITS.sentence)
        throw new InputError({
          line: id,
          cause: `this sentence has ${grouped(length)} tokens, and the most that are translated is ${grouped(LIMITS.sentence)}`,
          cure: 'Split it into sentences, or leave it out.',
        });
      const sentence: Sentence = { id, source: source.tokens, target: target?.tokens };
      if (params.lowercase) sentence.cased = { source: source.written, target: target?.written };
      if (source.tagged ?? target?.tagged)
        sentence.tagged = { source: source.tagged ?? [], target: target?.tagged };
      if (source.partial || target?.partial) sentence.partial = true;
      if (context) sentence.context = context;
      if (corpus) sentence.corpus = corpus;
      return sentence;
    }

    function* toTranslate(pair: Pair): Sliced<Sentence[]> {
      const { id, source, target } = pair;
      const layouts = yield* sides[0].layOut(pair, params.limited ? LIMITS.sentence : Infinity);
      if (layouts.some(({ cut }) => cut))
        runtime.note(
          `warning: line ${id} has a sentence of over ${grouped(LIMITS.sentence)} tokens, which is translated in parts`,
        );
      const lengths = layouts.map(({ tokens }) => tokens.length);
      const references =
        target === undefined ? [] : referenceParts(sides, { ...pair, target }, lengths);
      const letters = source.replace(/\s/g, '');
      return layouts.map((layout, k) => ({
        ...sentenceOf(
          { ...pair, context: layout.context },
          {
            ...layout,
            partial: layout.written.map(unmarked).join('') !== letters,
          },
          references[k],
        ),
        layout,
      }));
    }

    return concatMap((raw, index): ObservableInput<Sentence> => {
      const given = pairOf(raw, index);
      if (params.layout) return recordsOf(toTranslate(given), runtime);
      const pair = params.marks ? withInlineContext(given) : given;
      const { source, target, syntax } = pair;
      if (target === undefined)
        return sides[0].sentences(source, syntax).map((own) => sentenceOf(pair, own));
      return sentencePairs(sides, { source, target, syntax }).map(([one, other]) =>
        sentenceOf(pair, one, other),
      );
    });
  },
});
