import { describe, expect, test } from 'vitest';
import { Translator } from '../../src/index.js';
import { learner, TRAIN } from '../support/learner.js';
import { CORPUS, corpusLines } from '../support/pipe.js';

const { w, copy } = learner();
const HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: nl\\n"\n';
const po = (...entries) =>
  HEADER +
  entries
    .map(([context, source, target = '']) => {
      const first = context ? `msgctxt "${context}"\n` : '';
      return `\n${first}msgid "${source}"\nmsgstr "${target}"\n`;
    })
    .join('');
const targetsIn = (text) => [...text.matchAll(/^msgstr "(.*)"/gm)].slice(1).map(([, own]) => own);
const translationsOf = async (model, segments) =>
  (await model.translateSegments(segments)).map(({ translation }) => translation);

test('a segment comes back as a record that says whose wording it has', async () => {
  const model = await Translator.open(copy());
  await model.learn('A zebra.', 'Een zebra, hoor.');
  const known = await model.alternatives(
    corpusLines()
      .slice(0, 20)
      .map((line) => line.split('\t')[0]),
  );
  const trained = known.find(({ sentences }) => sentences[0].match?.percent === 100).sentences[0];
  expect(
    await model.translateSegments([
      { source: 'A zebra.', context: 'zoo' },
      { source: trained.source },
      { source: 'We need the old doctor.' },
      { source: ' ' },
      { source: 'We are tired.', target: 'Moe!', state: 'locked' },
    ]),
  ).toMatchObject([
    { source: 'A zebra.', context: 'zoo', translation: 'Een zebra, hoor.', origin: 'correction' },
    { source: trained.source, translation: trained.match.target, origin: 'memory' },
    {
      source: 'We need the old doctor.',
      translation: expect.stringContaining('dokter'),
      origin: 'machine',
    },
    { source: ' ', translation: ' ', origin: 'source' },
    { source: 'We are tired.', translation: 'Moe!', origin: 'source' },
  ]);
  await expect(model.translateSegments([{ source: 'a', syntax: 'klingon' }])).rejects.toThrow(
    /no syntax `klingon`[^]*icu/,
  );
});

test('corrections of one text in two contexts stay apart, in a file, in the log and through retraining', async () => {
  const folder = copy();
  w.write({
    'taught.po': po(['noun', 'Book', 'Boek'], ['verb', 'Book', 'Reserveren'], ['', 'Book', 'Band']),
    'empty.po': po(['verb', 'Book'], ['noun', 'Book'], ['other', 'Book'], ['', 'Book']),
  });
  const wanted = ['Reserveren', 'Boek', 'Band', 'Band'];
  await w.succeed(`ctxsmt learn ${folder} taught.po && ctxsmt learn ${folder} taught.po`);
  expect(
    (await w.records(`ctxsmt corrections list ${folder}`)).map(({ context }) => context),
  ).toEqual(['noun', 'verb', undefined]);
  expect(targetsIn((await w.succeed(`ctxsmt translate ${folder} empty.po`)).stdout)).toEqual(
    wanted,
  );

  const other = copy();
  await w.succeed(`ctxsmt corrections list ${folder} | ctxsmt learn ${other}`);
  expect(targetsIn((await w.succeed(`ctxsmt translate ${other} empty.po`)).stdout)).toEqual(wanted);

  await w.succeed(
    `${TRAIN} --set translationMemory=true --set correctionLog=${folder}/corrections.ndjson --out again`,
  );
  expect(targetsIn((await w.succeed('ctxsmt translate again empty.po')).stdout)).toEqual(wanted);
  const model = await Translator.open(w.path('again'));
  await model.learnAll([{ source: 'Book', target: 'Boeken', context: 'verb' }]);
  expect(
    await translationsOf(
      model,
      ['verb', 'noun'].map((context) => ({ source: 'Book', context })),
    ),
  ).toEqual(['Boeken', 'Boek']);
});

test.each([
  ['We need {name}.', 'Wij missen {naam}.'],
  ['We need %s and %d.', 'Wij missen %d en %s.'],
  ['We need <b>help</b>.', 'Wij missen hulp.'],
  ['We need <b>your <i>help</i></b>.', 'Wij missen <b>jouw <i>hulp</b></i>.'],
  ['We need help.', 'Wij missen %s.'],
])('a stored translation of %s as %s gives way to the next candidate', async (source, target) => {
  const stored = { format: 'ctxsmt-correction', version: 1, id: 'a', time: '2027', source, target };
  const folder = copy();
  await w.succeed(`cat > ${folder}/corrections.ndjson`, JSON.stringify(stored));
  const [{ translation, origin }] = await (
    await Translator.open(folder)
  ).translateSegments([{ source }]);
  expect(['machine', 'near-match']).toContain(origin);
  const marksOf = (text) => text.match(/<.+?>|%.|\{.+?\}/g);
  expect(marksOf(translation)).toEqual(marksOf(source));
});

test('a correction keeps the escapes of its syntax to that syntax, and the singular of a plural that is spelled alike', async () => {
  const folder = copy();
  const fish = (one = '', other = '') =>
    `\nmsgid "%d fish"\nmsgid_plural "%d fish"\nmsgstr[0] "${one}"\nmsgstr[1] "${other}"\n`;
  const java = '\n#, java-format\nmsgid "The photos of {0}"\nmsgstr "De kiekjes\'\' van {0}"\n';
  w.write({ 'full.po': HEADER + fish('%d vis', '%d vissen') + java, 'fish.po': HEADER + fish() });
  const { stdout } = await w.succeed(
    `ctxsmt learn ${folder} full.po && ctxsmt translate ${folder} fish.po`,
  );
  expect(stdout).toContain('msgstr[0] "%d vis"\nmsgstr[1] "%d vissen"');
  const [same, other] = await translationsOf(await Translator.open(folder), [
    { source: 'The photos of {1}', syntax: 'java' },
    { source: 'The photos of {name}', syntax: 'python-brace' },
  ]);
  expect(same).toBe("De kiekjes'' van {1}");
  expect(other).not.toContain("''");
});

describe("a model that ends in a stage of the user's", () => {
  const ending = (replacement) => `import { defineStage, types } from 'ctxsmt';
    import { map } from 'rxjs';
    export default defineStage({
      name: 'ending', summary: 'Changes the text.',
      input: { name: 'translations', type: types.translations }, output: types.translations,
      operator: () => map(({ id, text }) => ({ id, text: text.replace('dokter', '${replacement}') })),
    });`;
  const pipeline = `include: { pipeline: minimal, variants: [baseline] }
nodes: { ending: { stage: ./ending.mjs, inputs: test-text } }
outputs: { model: { input: corpus.test, output: ending, keep: training-memory } }`;

  test('keeps marks and takes corrections, and leaves a segment that it would break, with a warning', async () => {
    w.write({ 'ending.mjs': ending('arts %s'), 'ending.yaml': pipeline });
    await w.succeed(
      `ctxsmt run ending.yaml --set tune.iterations=0 --set train=${CORPUS} --out own`,
    );
    await w.succeed('ctxsmt learn own', 'Call 12 now!\tBel NU 12.\n');
    const lines = ['We are <b>tired</b>, {name}.', 'Call 45 now!', 'We need a doctor.'];
    const { stdout, stderr } = await w.succeed('ctxsmt translate own', lines.join('\n'));
    expect(stdout).toMatch(/^We zijn <b>moe<\/b>, \{name\}\.\nBel NU 45\.\nWe need a doctor\.\n$/);
    expect(stderr).toMatch(/:3: this is left untranslated.*adds %/);

    w.write({ 'left.po': po(['', lines[2]], ['', lines[1]]) });
    const file = await w.succeed('ctxsmt translate own left.po');
    expect(targetsIn(file.stdout)).toEqual(['', 'Bel NU 45.']);
    expect(file.stdout.match(/fuzzy/g)).toHaveLength(1);
    expect(file.stderr).toMatch(/left\.po:4: this is left untranslated/);
  });
});
