import { defineStage } from '../../graph/stage.js';
import { LexiconBuilder } from '../../segments/lexicon.js';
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
    'Counts the source words and how often each is copied, so that `tokenize` gives a system tokens that it knows.',
  input: { name: 'sentences', type: sentencesType },
  output: lexiconType,
  operator: () => {
    const builder = new LexiconBuilder();
    return train(
      (sentence: Sentence) => {
        const [target, written] = [targetOf(sentence), sentence.cased?.source ?? sentence.source];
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
