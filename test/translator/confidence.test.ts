import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit, predict } from '../../src/core/confidence/regression.js';
import { chrf, chrfOf } from '../../src/core/metrics/chrf.js';
import { Translator } from '../../src/index.js';
import { ndjson, workspace } from '../support/cli.js';
import { reading } from '../support/corpora.js';
import { learner, serve } from '../support/learner.js';
import { SHARED } from '../support/paths.js';
import { corpusLines } from '../support/pipe.js';
import { sharedBytes, sharedTest } from '../support/shared.js';

const { w, copy } = learner();
const ODD = 'Quartz zebras need the doctor.';

test('the regression finds the weights that made its outcomes', () => {
  const truth = [-1, 2, 0.5];
  const all = Array.from({ length: 200 }, (_, k) => [1, (k % 7) / 3, 2 + (k % 11) / 5]);
  const observations = all.map((values) => ({ values, outcome: predict(truth, values) }));
  expect(fit(observations, [0, 0, 0], 1e-6)).toEqual(
    truth.map((weight) => expect.closeTo(weight, 1)),
  );
});

test('--segments has a record for each segment in the order of the file, and a PO file has comments', async () => {
  const model = copy();
  const known = corpusLines()[0].split('\t')[0];
  const sources = [ODD, 'A zebra.', known, `${known} `.replace(/\w+(?=\W*$)/, 'zork').trim(), ODD];
  w.write({
    'a.po': sources.map((text, k) => `msgctxt "${k}"\nmsgid "${text}"\nmsgstr ""\n\n`).join(''),
  });
  const { stdout } = await w.succeed(
    `ctxsmt learn ${model} && ctxsmt translate ${model} a.po --segments s.ndjson`,
    'A zebra.\tEen zebra.\n',
  );
  const records = ndjson(w.read('s.ndjson'));
  expect(records.map(({ source }) => source)).toEqual(sources);
  expect(records.slice(1, 4)).toMatchObject([
    { origin: 'correction', confidence: 1, unknown: [] },
    { origin: 'memory', unknown: [] },
    { origin: 'near-match', percent: expect.any(Number), unknown: ['zork'] },
  ]);
  const [{ unknown, words, translation, confidence }] = records;
  expect(unknown).toEqual(['Quartz', 'zebras']);
  expect(words.map(({ word }) => word).join(' ')).toBe(translation);
  const of = (start) => words.find(({ word }) => word.startsWith(start)).confidence;
  expect(of('zebras')).toBeLessThan(of('dokter'));
  expect(confidence).toBeLessThan(records[2].confidence);
  expect(stdout).toContain(`confidence ${confidence.toFixed(2)}, unknown: Quartz zebras\n#, fuzzy`);
  expect(stdout).toContain('#. ctxsmt: correction, confidence 1.00\n');
});

test('--min-confidence leaves the weaker segments as they are', async () => {
  const { stdout, stderr } = await w.succeed(
    'ctxsmt translate out --min-confidence 0.7',
    `${ODD}\nI have a bike.\n`,
  );
  expect([stdout, stderr]).toEqual([
    `${ODD}\nIk heb een fiets.\n`,
    expect.stringContaining('left 1 segment(s)'),
  ]);
  expect(await w.fail('ctxsmt translate out --min-confidence 70', 2)).toContain('from 0 to 1');
});

test('text in another language gets a warning, and a few names do not', async () => {
  const warningOf = async (text) => (await w.succeed('ctxsmt translate out', text)).stderr;
  expect(
    await warningOf('Die Datei konnte nicht geöffnet werden, weil sie beschädigt ist.\n'),
  ).toMatch(/does not know \d+% .*German/);
  expect(await warningOf('Zork and Plugh need the doctor.\n')).toBe('');
});

test("a stage of the user's takes the estimator's place in the model folder", async () => {
  w.write({
    'short.mjs': `import { defineStage, types } from 'ctxsmt';
import { map } from 'rxjs';
export default defineStage({
  name: 'short', summary: 'Trusts short translations.', input: { name: 'nbest', type: types.nbest }, output: types.estimates,
  operator: () => map(({ id, hypotheses: [{ words }] }) => ({ id, confidence: 1 / words.length, words: words.map(() => 0.5), unknown: [] })),
});`,
    'short.yaml': `include: { pipeline: quickstart, variants: [baseline] }
nodes:
  short: { stage: ./short.mjs, inputs: test-rerank }
variants:
  short: { test-text.inputs.estimates: short }`,
  });
  await w.succeed(
    'ctxsmt run short.yaml --variant short --set tune.iterations=0 --out short </dev/null',
  );
  await w.succeed('ctxsmt translate short --segments short.ndjson', 'I have a bike.');
  const [{ words, confidence }] = ndjson(w.read('short.ndjson'));
  // The full stop is a token too.
  expect(confidence).toBeCloseTo(1 / (words.length + 1), 2);
});

test('the server gives the records when it is asked for them', async () => {
  const { post } = await serve(w, 'out');
  const { body } = await post('translate', {
    q: `<p>${ODD}</p><p>I have <b>a bike</b>.</p>`,
    format: 'html',
    source: 'en',
    target: 'nl',
    segments: true,
  });
  expect(body.segments).toMatchObject([
    { unknown: ['Quartz', 'zebras'] },
    { source: 'I have a bike.', translation: 'Ik heb een fiets.' },
  ]);
});

sharedTest(
  'on new strings of a real program, each third by confidence has about the chrF that it promised',
  async () => {
    const [own, data] = [workspace(), join(SHARED, 'data/project-en-es')];
    await own.succeed(
      `ctxsmt run best --variant baseline --set source=en --set target=es --set translationMemory=true --set train=${data}/memory.po --set dev=${data}/dev.po --set test=${data}/dev.po --out out`,
    );
    const pairs = (await reading(sharedBytes('data/project-en-es/approved.po'))).pairs.filter(
      ([source]) => !/[%{<]/.test(source),
    );
    const answers = await (
      await Translator.open(own.path('out'))
    ).translateSegments(pairs.map(([source]) => ({ source })));
    const metric = chrf({ lowercase: true, language: 'es' }, 0);
    const all = answers
      .map(({ confidence, translation }, k) => [
        confidence,
        chrfOf(metric.statistics(translation, [pairs[k][1]])) / 100,
      ])
      .sort((a, b) => a[0] - b[0]);
    const size = Math.floor(all.length / 3);
    const thirds = [0, 1, 2].map((k) =>
      [0, 1].map(
        (side) =>
          all.slice(k * size, (k + 1) * size).reduce((sum, row) => sum + row[side], 0) / size,
      ),
    );
    for (const [promised, found] of thirds) expect(Math.abs(promised - found)).toBeLessThan(0.07);
    expect(thirds[2][1] - thirds[0][1]).toBeGreaterThan(0.3);
  },
);
