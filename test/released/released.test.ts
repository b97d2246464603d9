import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Translator } from '../../src/index.js';
import { COMMON_CACHE, ndjson, Workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';

const FIXTURES = join(ROOT, 'test/released/fixtures');
const fixture = (name) => readFileSync(join(FIXTURES, name), 'utf8');
const w = new Workspace({}, COMMON_CACHE);
let refusal;
beforeAll(async () => {
  cpSync(FIXTURES, w.folder, { recursive: true });
  await w.succeed('for file in models.tar.gz */models.tar.gz; do tar xzf $file; done');
  await w.succeed('cp -r classes uncorrected && rm uncorrected/corrections.ndjson');
  refusal = await w.fail('XDG_DATA_HOME=$PWD/home ctxsmt translate own-stage', 1, 'a');
  await w.succeed('ctxsmt trust own-stage');
});
afterAll(() => w.remove());

test('the released model with code is refused until it is trusted', () => {
  expect(refusal).toMatch(/code\/endings\.mjs\n[^]*ctxsmt trust own-stage\n/);
});

describe.each(Object.entries<any>(JSON.parse(fixture('translations.json'))))(
  'the released model %s',
  (name, { source, translations, plainSource, plain }) => {
    test('translates as it did', async () => {
      const { stdout } = await w.succeed(`ctxsmt translate ${name}`, source.join('\n'));
      expect(stdout.trimEnd().split('\n')).toEqual(translations);
    });

    test('keeps its tokenizer, and gives n-best lists', async () => {
      const { stdout } = await w.succeed(
        `ctxsmt translate ${name} --no-split --no-verbatim`,
        plainSource.join('\n'),
      );
      expect(stdout.split('\n').slice(0, -1)).toEqual(plain);
      const [{ sentences }] = await w.records(`ctxsmt translate ${name} --nbest 2`, source[0]);
      expect(sentences[0].alternatives).toHaveLength(2);
      expect(sentences[0].alternatives[0].text).toBe(translations[0]);
    });
  },
);

test.each([
  ['marked', 'version-2'],
  ['uncorrected', 'version-3', 'uncorrected'],
  ['supertags', 'version-3'],
  ['neural', 'networks-1'],
  ['lifted', 'networks-2'],
  ['ensemble', 'networks-3'],
])(
  'the model %s of %s gives the translations and scores that it gave',
  async (name, folder, file = 'translations') => {
    const then = JSON.parse(fixture(`${folder}/${file}.json`));
    const lines = await w.records(
      `ctxsmt translate ${name} --nbest ${then[name][0].length}`,
      then.source.join('\n'),
    );
    expect(
      lines.map(({ sentences }) =>
        sentences[0].alternatives.map(({ text, score }) => [text, score]),
      ),
    ).toEqual(
      then[name].map((list) => list.map(([text, score]) => [text, expect.closeTo(score, 9)])),
    );
  },
);

test('the correction of a model of version 3 comes back, and carries over', async () => {
  const { stdout } = await w.succeed(
    'ctxsmt translate classes',
    'Ik zie een rode fiets.\nIk heb een rode fiets.',
  );
  expect(stdout).toMatch(/^I spot a crimson bike\.\n.* crimson bike\.\n$/);
});

test('a stored memory and a log of version 2 keep their contexts and syntaxes', async () => {
  const model = await Translator.open(w.path('contexts'));
  const answers = await model.translateSegments([
    ...['Book', 'Watch'].flatMap((source) =>
      ['noun', 'verb'].map((context) => ({ source, context })),
    ),
    { source: 'Photos of {1}', syntax: 'java' },
  ]);
  expect(answers.map(({ origin, translation }) => `${origin} ${translation}`)).toEqual([
    'memory Boek',
    'memory Reserveren',
    'correction Horloge',
    'correction Kijken',
    "correction Foto''s van {1}",
  ]);
});

test('a model with a general corpus, a confidence and a corrected term gives the records that it gave', async () => {
  const then = ndjson(fixture('general-1/segments.ndjson'));
  const model = await Translator.open(w.path('general'));
  expect(await model.translateSegments(then.map(({ source }) => ({ source })))).toEqual(then);
});

test('an n-gram model of version 1 is exported with the n-grams that it had', async () => {
  await w.succeed('ctxsmt export baseline --out exported');
  const sum = await w.succeed('sha256sum < exported/lm.arpa');
  // Of the file that commit 6c5ed0e exported.
  expect(sum.stdout).toMatch(/^5a8aabe2f6571187/);
});

test('a program that was written against the released types compiles', async () => {
  mkdirSync(w.path('node_modules'));
  symlinkSync(ROOT, w.path('node_modules/ctxsmt'));
  for (const name of ['rxjs', 'zod', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), w.path(`node_modules/${name}`));
  const { status, stdout } = await w.start(
    `"$NODE" ${ROOT}/node_modules/typescript/bin/tsc --noEmit --strict --skipLibCheck --module nodenext --types node program.mts`,
  ).done;
  expect([status, stdout]).toEqual([0, '']);
});

test('released pipeline files run, and run.json keeps its fields and its nodes', async () => {
  await w.succeed('ctxsmt run init.yaml --variant baseline --set tune.iterations=0');
  await w.succeed('ctxsmt run models.yaml --set tune.iterations=0 --out out');
  const [released, today] = [fixture('run.json'), w.read('out/run.json')].map((text) =>
    JSON.parse(text),
  );
  const outline = ({ format, version, results, nodes, ...rest }) => [
    `${format} ${version}`,
    ...Object.keys(rest),
    ...results.flatMap((row) => Object.keys(row).map((key) => `${row.variant} ${key}`)),
    ...nodes.flatMap((node) => [`${node.id} ${node.stage}`, ...Object.keys(node)]),
  ];
  const present = new Set(outline(today));
  expect(outline(released).filter((item) => !present.has(item))).toEqual([]);
});
