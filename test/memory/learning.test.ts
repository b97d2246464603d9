import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Translator } from '../../src/index.js';
import { learner, TRAIN } from '../support/learner.js';
import { CORPUS } from '../support/pipe.js';

const { w, copy } = learner();
beforeAll(() => w.succeed(`${TRAIN} --out plain && ${TRAIN} --set grammar=hiero --out chart`));
const open = (folder, options = {}) => Translator.open(w.path(folder), { save: false, ...options });

describe.each(['out', 'plain', 'chart'])('the model in %s', (folder) => {
  test('gives a corrected sentence back, with its own numbers and placeholders', async () => {
    const model = await open(folder);
    await model.learn('I have <b>3</b> cats, %s.', 'Ik bezit <b>3</b> POEZEN , %s!');
    await model.learn('Hello. Who are you?', 'Dag, wie bent u?');
    await model.learn('<p>The film is long. It is cold.</p>', '<p>Wat een zit! Brr, koud.</p>');
    await model.learn('One\ntwo', 'Een en twee');
    expect(
      await model.translateLines([
        'I have <i>17</i> cats, {name}.',
        ' Hello. Who are you?',
        'It is cold. I am not tired.',
      ]),
    ).toEqual([
      'Ik bezit <i>17</i> POEZEN , {name}!',
      ' Dag, wie bent u?',
      'Brr, koud. Ik ben niet moe.',
    ]);
    expect(await model.translate('One\ntwo')).toBe('Een en twee');
    expect(await model.translateDocument('<p>Hello. Who are you?</p>', { format: 'html' })).toBe(
      '<p>Dag, wie bent u?</p>',
    );
  });

  test('carries a term over to other sentences, and the newest correction wins', async () => {
    const model = await open(folder);
    const [query, other] = ['The bike is very good.', 'Amsterdam is a big city.'];
    const before = await model.translateLines([query, other]);
    expect(before[0]).toContain('fiets');
    await model.learn('My brother needs a bike.', 'Mijn broer heeft een rijwiel nodig.');
    expect(await model.translateLines([query, other])).toEqual([
      before[0].replace('fiets', 'rijwiel'),
      before[1],
    ]);
    await model.learn('I have a bike.', 'Ik heb een Velo.');
    expect(await model.translate(query)).toContain(' Velo ');
    await model.learn('I see a bike.', 'Ik zie een fiets.');
    expect(await model.translate(query)).toBe(before[0]);
    expect(existsSync(join(model.folder, 'corrections.ndjson'))).toBe(false);
  });

  test('learns words that it has never seen, in the order of the target language', async () => {
    const model = await open(folder);
    await model.learn(
      'My brother needs a hovercraft.',
      'Mijn broer heeft een luchtkussenboot nodig.',
    );
    expect(await model.translate('The hovercraft is very good.')).toMatch(
      /^\w+ luchtkussenboot is /,
    );
  });

  test('puts every term of a glossary into the translation, and keeps the marks', async () => {
    const glossary = [
      { source: 'big city', target: 'Metropool X' },
      { source: 'city', target: 'stede' },
      { source: 'help', target: 'bij-stand' },
      { source: 'Model 300', target: 'Type 7' },
      { source: 'brother' },
    ];
    const model = await open(folder, { glossary });
    const wanted = {
      'big CITY': 'Metropool X',
      city: 'stede',
      Help: 'bij-stand',
      'model 300': 'Type 7',
      BrOther: 'BrOther',
    };
    const part = fc.constantFrom(
      ...Object.keys(wanted),
      'I need',
      'your',
      'is a',
      'and',
      '%s',
      '12',
      ',',
      'zork',
    );
    const wrap = fc.constantFrom('#', '#', '<b>#</b>', '(#)', '"#"');
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(part, wrap), { minLength: 1, maxLength: 7 }),
        async (parts) => {
          const source = `We see ${parts.map(([text, frame]) => frame.replace('#', text)).join(' ')}.`;
          const text = await model.translate(source);
          const count = (own, what) => own.split(what).length - 1;
          for (const [term, target] of Object.entries(wanted))
            expect(count(text.toLowerCase(), target.toLowerCase()), text).toBe(
              parts.filter(([own]) => own === term).length,
            );
          for (const mark of ['%s', '12', '<b>', '</b>'])
            expect(count(text, mark), text).toBe(count(source, mark));
        },
      ),
      { numRuns: 40 },
    );
    expect(await model.translate('Amsterdam is a big city.')).toBe('Amsterdam is een Metropool X.');
    expect(await model.translate('Type <code>help</code>.')).toContain('<code>help</code>');
  });

  // With a memory, the training pairs would be near matches too.
  if (folder === 'out') return;
  test('scores each translation by its weighted features', async () => {
    const model: any = await open(folder);
    await model.learn(
      'My brother needs a very good bike.',
      'Mijn broer heeft een puik rijwiel nodig.',
    );
    const [{ sentences }] = await model.alternatives(['My sister needs a very good bike.'], {
      nbest: 20,
    });
    // The word for "brother" is no part of what the two sentences share.
    const learnt = 'mijn ¶ heeft een puik rijwiel nodig .';
    for (const { tokens, features, spans } of sentences[0].alternatives) {
      // By brute force. Chart search only sees the n-grams within a rule, so there it is the single words.
      for (const n of folder === 'chart' ? [1] : [1, 2, 3, 4]) {
        const found = tokens.filter(
          (_, at) =>
            at + n <= tokens.length &&
            ` ${learnt} `.includes(` ${tokens.slice(at, at + n).join(' ')} `),
        );
        expect(features[`match.${n}-grams`], String(spans)).toBeCloseTo(
          found.length * (0.2 + 0.8 * 0.875 + 3 * ((0.875 - 0.6) / 0.4) ** 2),
        );
      }
    }
  });
});

test('two sentences that changed places in a correction do not get each other’s translation', async () => {
  const model = await open('out');
  const pair = ['The bike is old. The film is long.', 'De film is lang. De fiets is oud.'];
  await model.learn(...pair);
  expect(await model.translateLines([pair[0], 'The film is long.'])).toEqual([
    pair[1],
    'De film is lang.',
  ]);
});

test('the words round a number that was converted do not carry over', async () => {
  const model = await open('out');
  const queries = ['I have 20 books.', 'I need a book.'];
  const before = await model.translateLines(queries);
  await model.learn('I have 24 books.', 'Ik heb 2 dozijn.');
  await model.learn('Tom has 12 books.', 'Tom heeft een dozijn.');
  expect(await model.translateLines(queries)).toEqual(before);
  expect(await model.translate('I have 24 books.')).toBe('Ik heb 2 dozijn.');
});

test('a corrected segment gives way to a later correction of its sentence, but not of another segment', async () => {
  const model = await open('out');
  const segment = 'The bike is old. It is cold.';
  await model.learn(segment, 'De fiets is oud. Het is fris.');
  await model.learn('The film is long. It is cold.', 'De film is lang. Het is kil.');
  expect(await model.translate(segment)).toBe('De fiets is oud. Het is fris.');
  await model.learn('It is cold.', 'Het is guur.');
  expect(await model.translate(segment)).toBe('De fiets is oud. Het is guur.');
});

test('terms with signs are found and written as the text spells its signs, and tags and names stay', async () => {
  const model = await open('out', { glossary: [{ source: 'R&D', target: 'O&O <1>' }] });
  expect(await model.translate('I see R&amp;D.')).toContain('O&amp;O &lt;1>');
  expect(await model.translate('I see .NET here.')).toContain(' .NET ');
  const hashtag = '<a href="/t">#<span>bike</span></a>';
  expect(await model.translateDocument(`<p>I see ${hashtag}.</p>`, { format: 'html' })).toBe(
    `<p>Ik zie ${hashtag}.</p>`,
  );
});

test('a training pair is used as it is, unless it lacks a term, and a near match keeps what matches', async () => {
  const odd = [
    'The old dog of my brother is in the garden today.',
    'Broers ouwe hond zit vandaag buiten in de tuin.',
  ];
  w.write({ 'more.tsv': odd.join('\t') });
  await w.succeed(
    `${TRAIN} --set translationMemory=true --set train=${CORPUS},more.tsv --set source=en --set target=nl --out more`,
  );
  const model = await open('more');
  const [exact, near] = await model.alternatives([odd[0], odd[0].replace('dog', 'cat')], {
    nbest: 2,
  });
  expect(exact.text).toBe(odd[1]);
  expect(exact.sentences[0].alternatives.map(({ match }) => match?.percent)).toEqual([
    100,
    undefined,
  ]);
  expect(near.text).toBe(odd[1].replace('hond', 'kat'));
  expect(near.sentences[0].match).toMatchObject({ percent: 91, source: odd[0], target: odd[1] });
  const strict = await open('more', { glossary: [{ source: 'garden', target: 'hof' }] });
  expect(await strict.translate(odd[0])).toBe(odd[1].replace('tuin', 'hof'));
});

test('a saved correction reaches another reader of the folder, is explained, and can be withdrawn', async () => {
  const folder = copy();
  const [one, other] = [await Translator.open(folder), await Translator.open(folder)];
  const query = 'The bike is very good.';
  const before = await other.translate(query);
  const correction = await one.learn(
    'My brother needs a bike.',
    'Mijn broer heeft een rijwiel nodig.',
  );
  const [{ translation, steps }] = await other.explain(query);
  const step = steps.find(({ target }) => target.includes('rijwiel'));
  expect(step).toMatchObject({ origin: 'correction', examples: [correction] });
  expect(translation.slice(...step.range).toLowerCase()).toBe(step.target);
  expect(other.corrections()).toEqual([correction]);
  await one.forget([correction.id]);
  expect(await other.translate(query)).toBe(before);
});
