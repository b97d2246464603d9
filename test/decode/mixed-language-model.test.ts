import { expect, test } from 'vitest';
import { mixedLanguageModel } from '../../src/core/decode/features/mixed-language-model.js';
import { compileNgrams } from '../../src/core/lm/compile.js';
import { vocabularyWithSymbols } from '../../src/core/lm/symbols.js';

/** A unigram model, in which the unknown word and the end of a sentence have 0.1 each. */
function unigrams(probabilities: Record<string, number>) {
  const vocabulary = vocabularyWithSymbols();
  const ids = Object.keys(probabilities).map((word) => vocabulary.add(word));
  return compileNgrams({
    order: 1,
    vocabulary: vocabulary.data(),
    parents: new Int32Array(4 + ids.length),
    words: Int32Array.of(0, 0, 1, 2, ...ids),
    logProbabilities: Float32Array.from(
      [NaN, 0.1, 0.1, 0.1, ...Object.values(probabilities)],
      Math.log,
    ),
    logBackoffs: new Float32Array(4 + ids.length),
  });
}

test('a worked example: each sentence mixes the models by its own shares', () => {
  const words = ['a', 'b', 'c'];
  const corpora = { lms: [unigrams({ a: 0.2, c: 0.6 })], shares: [0.5, 0.5], words: 100 };
  const feature: any = mixedLanguageModel(unigrams({ a: 0.5, b: 0.3 }), corpora, (id) => words[id]);
  const probabilities = () =>
    words.map((_, id) => Math.exp(feature.history.score(feature.history.empty, id)));
  // A share is trusted by 0.6, and the small model gives a word that it lacks nothing.
  const expected = (main, own) =>
    [main * 0.5 + own * 0.2, main * 0.3, main * 0.1 + own * 0.6].map((sum) =>
      expect.closeTo(sum / (main + own), 5),
    );
  expect(probabilities()).toEqual(expected(0.5, 0.3));
  feature.startSentence({ hints: { shares: [0.9, 0.1] } });
  expect(probabilities()).toEqual(expected(0.9, 0.06));
});
