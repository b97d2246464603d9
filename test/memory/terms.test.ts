import { expect, test } from 'vitest';
import { Translator } from '../../src/index.js';
import { learner } from '../support/learner.js';

const { w, copy } = learner();
const open = () => Translator.open(w.path('out'), { save: false });
const BIKE = ['My brother needs a bike.', 'Mijn broer heeft een rijwiel nodig.'] as const;
const QUERY = 'The bike is very good.';

test('an edit says which term it took, and an edit that undoes the term withdraws it', async () => {
  const model = await open();
  const before = await model.translate(QUERY);
  expect((await model.learn(...BIKE)).terms).toEqual([
    { source: 'bike', target: 'rijwiel', replaces: 'fiets' },
  ]);
  expect(await model.translate(QUERY)).toContain('rijwiel');
  const undone = await model.learn('I have a bike.', 'Zelf bezit ik natuurlijk ook zo een fiets.');
  expect(undone.terms).toEqual([{ source: 'bike', target: '', replaces: 'rijwiel' }]);
  const [{ sentences }] = await model.alternatives([QUERY], { nbest: 50 });
  const old = sentences[0].alternatives.find(({ text }) => text === before);
  expect(old.features['terms.corrected']).toBe(0);
});

test.each([
  ['a copied source', 'The bike is old.', 'The bike is old.'],
  ['a note to oneself', 'The bike is old.', 'TODO'],
  ['a label that stays', '_OK', '_OK'],
  ['a free translation', 'The bike is old.', 'Wat een versleten barrel, zeg.'],
])('%s forces nothing, and still comes back', async (_, source, target) => {
  const model = await open();
  const queries = [QUERY, '_Bike', 'The house is old.'];
  const before = await model.translateLines(queries);
  expect((await model.learn(source, target)).terms).toEqual([]);
  expect(await model.translateLines([...queries, source])).toEqual([...before, target]);
});

test('the name of a key is not forced on the ordinary word', async () => {
  const model = await open();
  const before = await model.translate('Help is good.');
  await model.learn('I need the Help book.', 'Ik heb het Help boek nodig.');
  expect(await model.translate('Help is good.')).toBe(before);
});

test('a bulk of pairs is only counted', async () => {
  const model = await open();
  const others = Array.from({ length: 100 }, (_, k) => ({
    source: `I have ${k} books.`,
    target: `Ik heb ${k} boeken.`,
  }));
  const learnt = await model.learnAll([{ source: BIKE[0], target: BIKE[1] }, ...others]);
  expect(learnt.filter(({ terms }) => terms)).toEqual([]);
  expect(await model.translate(BIKE[0])).toBe(BIKE[1]);
});

test('a correction with other variables or tags is refused, with the cause', async () => {
  const model = copy();
  expect(await w.fail(`ctxsmt learn ${model}`, 1, 'I have %s.\tIk heb %d.\n')).toMatch(
    /refused, because it lacks %/,
  );
  const { stderr } = await w.succeed(
    `ctxsmt learn ${model}`,
    `I see <b>it</b>.\tIk zie </b>het<b>.\n${BIKE.join('\t')}\n`,
  );
  expect(stderr).toContain('1 pair(s) were refused');
  expect(stderr).toContain('term: "bike" is now "rijwiel", in the place of "fiets"');
  expect(await w.records(`ctxsmt corrections list ${model}`)).toMatchObject([{ source: BIKE[0] }]);
});

test('an edit that an earlier release stored still carries over, and its log is left as it is', async () => {
  const model = copy();
  const line = `{"format":"ctxsmt-correction","version":1,"id":"a","time":"2026-12-24T09:00:00.000Z","source":"${BIKE[0]}","target":"${BIKE[1]}"}\n`;
  const log = `${model.slice(w.folder.length + 1)}/corrections.ndjson`;
  w.write({ [log]: line });
  for (let run = 0; run < 2; run++)
    expect((await w.succeed(`ctxsmt translate ${model}`, QUERY)).stdout).toContain('rijwiel');
  expect(w.read(log)).toBe(line);
});

test('going back to an earlier wording is learnt, and told', async () => {
  const learn = async (model, word) =>
    (await w.succeed(`ctxsmt learn ${model}`, `${BIKE.join('\t').replace('rijwiel', word)}\n`))
      .stderr;
  const model = copy();
  for (const word of ['rijwiel', 'velo']) await learn(model, word);
  expect(await learn(model, 'rijwiel')).toMatch(
    /^learnt 1 pair\(s\)\nterm: "bike" is now "rijwiel"/,
  );
});
