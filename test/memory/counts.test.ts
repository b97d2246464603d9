import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Bitext } from '../../src/core/memory/bitext.js';
import { Translator } from '../../src/index.js';
import { learner } from '../support/learner.js';
import { corpusLines } from '../support/pipe.js';

const { copy } = learner();

test('a bitext finds a phrase where a scan does, while it grows and after it is stored', () => {
  const words = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(fc.array(fc.tuple(words, words), { maxLength: 12 }), (steps) => {
      const [bitext, text] = [new Bitext(), []];
      for (const [sentence, phrase] of steps) {
        const sides = [sentence, ['x']];
        bitext.add({ tokens: sides, written: sides, links: [[0, 0]] });
        text.push(...sentence, '.');
        const places = [...text.keys()].filter((at) =>
          phrase.every((word, k) => text[at + k] === word),
        );
        expect(bitext.sides[0].placesOf(phrase)).toEqual(places);
        expect(new Bitext(bitext.data()).sides[0].placesOf(phrase)).toEqual(places);
      }
    }),
  );
});

test('the saved counts of many corrections change no translation, and are never misread', async () => {
  const folder = copy();
  const pairs = corpusLines().map((line) => line.split('\t'));
  const lessons = pairs.slice(0, 300).map(([source, target]) => ({
    source: `Well, ${source}`,
    target: `Nou, ${target.replace('fiets', 'rijwiel')}`,
  }));
  const queries = [
    'Well, the bike is good.',
    ...pairs.slice(300, 330).map(([source]) => `${source} Well.`),
  ];
  const translate = async () => (await Translator.open(folder)).translateLines(queries);
  const before = await translate();
  const model = await Translator.open(folder);
  const learnt = await model.learnAll(lessons);
  const after = await model.translateLines(queries);
  expect(after[0]).toMatch(/^Nou, /);

  const file = join(folder, 'corrections.counts');
  const saved = readFileSync(file);
  expect(await translate()).toEqual(after);
  writeFileSync(file, saved.subarray(0, -100));
  expect(await translate()).toEqual(after);
  rmSync(file);
  expect(await translate()).toEqual(after);
  await model.forget(learnt.map(({ id }) => id));
  writeFileSync(file, saved);
  expect(await translate()).toEqual(before);
});
