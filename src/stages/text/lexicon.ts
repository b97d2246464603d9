import { defineStage } from '../../graph/stage.js';
import { inlineContextOf } from '../../core/segments/inline-context.js';
import { LexiconBuilder } from '../../core/segments/lexicon.js';
import { isQuote } from '../../core/segments/punctuation.js';
import { fullStops, innerStops } from '../../core/segments/sentences.js';
import { targetOf } from '../corpus/references.js';
import { train } from '../training.js';
import { lexiconType } from './records/lexicon.js';
import { sentencesType, type Sentence } from './records/sentences.js';

/**
 * @example
 * const model = await lastValueFrom(sentences$.pipe(lexicon()))
 */
export const lexicon = defineStage({
  name: 'lexicon',
  summary:
    'Counts the source words, how often each is copied, and the full stops and quotes of both sides, so that `tokenize` gives a system tokens that it knows.',
  input: { name: 'sentences', type: sentencesType },
  output: lexiconType,
  operator: () => {
    const builder = new LexiconBuilder();
    let last: Sentence | undefined;
    return train(
      (sentence: Sentence) => {
        const [target, written] = [targetOf(sentence), sentence.cased?.source ?? sentence.source];
        // A line was only split where both sides end a sentence.
        if (last?.id === sentence.id && fullStops(last.source.slice(-3)).length > 0)
          builder.stops.add(1, 1);
        last = sentence;
        const translated = sentence.cased?.target ?? target;
        builder.stops.add(innerStops(written).length, innerStops(translated).length);
        builder.quotes.add(written.filter(isQuote).length, translated.filter(isQuote).length);
        // How other programs write their messages says nothing of the user's.
        if (sentence.general === undefined) {
          if (inlineContextOf(sentence.context ?? '')) builder.bars.add(1, 0);
          else if (inlineContextOf(written.join(''))) builder.bars.add(1, 1);
        }
        for (const [i, word] of sentence.source.entries())
          builder.add(
            word,
            1,
            Number(target.includes(word)),
            i > 0 && written[i] !== word && /[\p{L},]/u.test(written[i - 1]),
          );
      },
      () => builder.build(),
    );
  },
});
