import { isObservable, of } from 'rxjs';
import { expect, test } from 'vitest';
import * as ctxsmt from '../../src/index.js';
import { corpusLines, listener, only, through } from '../support/pipe.js';

const {
  align,
  casing,
  classify,
  decode,
  detokenize,
  extract,
  featurize,
  lm,
  memorize,
  rerank,
  score,
  tokenize,
  words,
} = ctxsmt;

test('a whole system with context works in plain pipes, and context settles "help"', async () => {
  const train = await through(corpusLines(), tokenize({ source: 'en', target: 'nl' }));
  const { heard, runtime } = listener();
  const table = await only(train, align(), extract({ maxLength: 1 }, {}, runtime));
  const contextsOf = async (sentences) =>
    through(sentences, featurize({}, { layers: [await through(sentences, words())] }));
  const instances = await only(
    heard.occurrences,
    memorize({}, { contexts: await contextsOf(train), table }),
  );

  const references = [
    { id: 1, source: 'Your help.', target: 'Je hulp.' },
    { id: 2, source: 'Zoë can help.', target: 'Zoë kan helpen.' },
  ];
  const sentences = await through(references, tokenize({ source: 'en' }));
  const context = await through(
    sentences,
    classify({}, { contexts: await contextsOf(sentences), instances, table }),
  );
  // A unigram model and one-word phrases leave the choice to context alone.
  const system = { table, lm: await only(train, lm({ order: 1 })) };
  const toText = detokenize({ target: 'nl' }, { casing: await only(train, casing()), sentences });
  const translate = (inputs) =>
    through(sentences, decode({ nbest: 5 }, { ...system, ...inputs }), rerank(), toText);

  const translations = await translate({ context, weights: { 'context.word.left': 1 } });
  expect(translations.map(({ text }) => text)).toEqual(['Je hulp.', 'Zoë kan helpen.']);
  expect(await translate({})).not.toEqual(translations);
  expect((await only(translations, score({}, { references: [references] }))).scores).toEqual({
    bleu: 100,
    chrf: 100,
  });
});

test('an operator can be used twice, and keeps nothing from the first time', async () => {
  const operator = lm({ side: 'source' });
  const [first, second] = [
    await only(['a b'], tokenize(), operator),
    await only(['a b'], tokenize(), operator),
  ];
  expect(second).toEqual(first);
  expect(isObservable(of('a').pipe(tokenize()))).toBe(true);
});

test('wrong params and missing inputs are refused when the operator is made', () => {
  expect(() => lm({ ordre: 3 } as any)).toThrow(/Did you mean `order`/);
  expect(() => lm({ order: 0 })).toThrow(/param `order`/);
  expect(() => decode()).toThrow(/decode needs the input `table`/);
});

test('a classifier refuses features that it was not trained on', async () => {
  const sentences = await through(['a\tx'], tokenize());
  const layers = [await through(sentences, words())];
  const { heard, runtime } = listener();
  const table = await only(sentences, align(), extract({}, {}, runtime));
  const instances = await only(
    heard.occurrences,
    memorize(
      {},
      { contexts: await through(sentences, featurize({ window: 1 }, { layers })), table },
    ),
  );
  const contexts = await through(sentences, featurize({ window: 2 }, { layers }));
  await expect(through(sentences, classify({}, { contexts, instances, table }))).rejects.toThrow(
    /has the features word-1, word\+1, but/,
  );
});
