import { expect, test } from 'vitest';
import { FORMATS, formatsWith } from '../../src/formats/registry.js';
import { PAIRED } from '../../src/graph/pipeline/paths.js';
import { COMMON_CACHE, workspace } from '../support/cli.js';
import { WRITERS } from '../support/corpora.js';
import { corpusLines } from '../support/pipe.js';

const PAIRS = corpusLines().map((line) => line.split('\t'));
const RUN =
  'ctxsmt run best --variant baseline --set source=en --set target=nl --set tune.iterations=1';
const side = (pairs, k) => pairs.map((pair) => `${pair[k]}\n`).join('');
const FILES = {
  'data/a.tsv': WRITERS.tsv(PAIRS.slice(0, 200)),
  'data/b.tsv': WRITERS.tsv(PAIRS.slice(200, 300)),
  'data/c.po': WRITERS.po(PAIRS.slice(300, 400)),
  'data/more/d.en': side(PAIRS.slice(400, 500), 0),
  'data/more/d.nl': side(PAIRS.slice(400, 500), 1),
  'data/more/e.tmx': WRITERS.tmx(PAIRS.slice(500)),
  'data/README.md': 'Not a corpus.',
};

test.each([
  ['data', PAIRS],
  ['data/a.tsv,data/b.tsv', PAIRS.slice(0, 300)],
  ["'data/*.{po,tsv}'", PAIRS.slice(0, 400)],
  ['data/c.po,data/more', PAIRS.slice(300)],
  ['data/more/d.en,data/more/d.nl', PAIRS.slice(400, 500)],
])('train=%s gives the pairs of all its files, in order', async (train, expected) => {
  const w = workspace(FILES);
  const pairs = await w.records(
    `ctxsmt cat best train-file --variant baseline --set source=en --set target=nl --set train=${train} --raw`,
  );
  expect(pairs.map(({ source, target }) => [source, target])).toEqual(expected);
});

test('the endings that are looked for in a folder are those of the formats that have both sides', () => {
  const names = [...formatsWith('reader'), ...formatsWith('packed')].filter(
    (name) => name !== 'bars',
  );
  const endings = names.flatMap((name) => [name, ...(FORMATS[name].endings ?? [])]);
  // A template has no translations, and most `.ts` files are programs.
  expect(endings.filter((ending) => !PAIRED.test(`a.${ending}`))).toEqual(['pot', 'qt', 'ts']);
});

test('`init` and `learn` take a folder, say what each file gave, and leave out another language', async () => {
  const german = WRITERS.po([['Good night.', 'Gute Nacht.']]).replace(
    'Language: nl',
    'Language: de',
  );
  const w = workspace({ ...FILES, 'data/de.po': german }, COMMON_CACHE);
  const { stderr } = await w.succeed(
    'ctxsmt init data --source en --target nl && ctxsmt run pipeline.yaml --variant baseline --set tune.iterations=1 --out out',
  );
  expect(stderr).toContain('c.po: 100 pair(s), as PO');
  expect(stderr).toMatch(/de\.po is left out/);
  w.write({
    'new/a.po': WRITERS.po([['Zork', 'Zurk']]),
    'new/b.csv': WRITERS.csv([['Plugh', 'Plug']]),
  });
  expect(
    (await w.succeed('ctxsmt learn out new && ctxsmt translate out', 'Zork\nPlugh\n')).stdout,
  ).toBe('Zurk\nPlug\n');
});

test('a general corpus helps and gives way to train, and an edit to train does not align it again', async () => {
  const own = PAIRS.filter((_, k) => k % 4 === 0).map(([en, nl]) => [
    en,
    nl.replace(/\bfiets\b/, 'rijwiel'),
  ]);
  const bikes = ['old', 'new', 'big'].map((word, k) => [
    `A bike is ${word}.`,
    `Een rijwiel is ${['oud', 'nieuw', 'groot'][k]}.`,
  ]);
  const w = workspace({
    'own.tsv': WRITERS.tsv([...own, ...bikes]),
    'dev.tsv': WRITERS.tsv(PAIRS.filter((_, k) => k % 40 === 1)),
    'general/all.tsv': WRITERS.tsv(PAIRS.filter((_, k) => k % 4 > 1)),
    'general/words.csv': WRITERS.csv([['hovercraft', 'luchtkussenboot']]),
  });
  const run = `${RUN} --set train=own.tsv --set general=general --set dev=dev.tsv --set test=dev.tsv --out out`;
  await w.succeed(run);
  const { stdout } = await w.succeed(
    'ctxsmt translate out',
    'I see the bike.\nI see the hovercraft.\n',
  );
  expect(stdout).toMatch(/rijwiel.*\n.*luchtkussenboot/);
  await w.succeed(`printf 'Good day.\\tGoedendag.\\n' >> own.tsv && ${run}`);
  const ran = Object.entries(w.statuses()).filter(
    ([id, status]) => id.includes('general-') && status !== 'cached',
  );
  expect(ran.filter(([id]) => /file|tokens|uncleaned|align/.test(id))).toEqual([]);
  expect(Object.keys(w.statuses()).join()).toContain('general-align');
});

test('all of a memory comes back, though some was held out, and corrections keep their rank in a new folder', async () => {
  const unique = [
    ...new Map(PAIRS.map(([en, nl]) => [en.toLowerCase(), [en, `${nl} ✓`]])).values(),
  ];
  const memory = [...unique, ['Turn on/off\nthe import.', 'De import\naan of uit.']];
  const w = workspace({ 'memory.po': WRITERS.po(memory) }, COMMON_CACHE);
  const run = `${RUN} --set train=memory.po --set translationMemory=true`;
  expect((await w.succeed(`${run} --out one`)).stderr).toContain('held out');
  w.write({
    'all.json': JSON.stringify(Object.fromEntries(memory.map(([en], k) => [`m${k}`, en]))),
  });
  const { stdout } = await w.succeed('ctxsmt translate one all.json');
  expect(Object.values(JSON.parse(stdout))).toEqual(memory.map(([, nl]) => nl));

  await w.succeed('ctxsmt learn one', 'We need a bike.\tWe hebben een rijwiel nodig. ✓\n');
  await w.succeed(`${run} --set correctionLog=one/baseline/model/corrections.ndjson --out two`);
  expect(await w.records('ctxsmt corrections list two')).toEqual(
    await w.records('ctxsmt corrections list one'),
  );
  expect((await w.succeed('ctxsmt translate two', 'Tom sees my bike.\n')).stdout).toContain(
    'rijwiel',
  );
});

test('a context before a bar is left out only where the corpus leaves it out', async () => {
  const some = PAIRS.slice(0, 60);
  const w = workspace(
    {
      'dropped.tsv': WRITERS.tsv([
        ...PAIRS.slice(60),
        ...some.map(([en, nl]) => [`menu|${en}`, nl]),
      ]),
      'kept.tsv': WRITERS.tsv([
        ...PAIRS.slice(60),
        ...some.map(([en, nl]) => [`menu|${en}`, `menu|${nl}`]),
      ]),
    },
    COMMON_CACHE,
  );
  const translate = async (name) =>
    (
      await w.succeed(
        `${RUN} --set train=${name}.tsv --out ${name} </dev/null >&2 && ctxsmt translate ${name}`,
        'title|The house is big.\n',
      )
    ).stdout;
  expect(await translate('dropped')).toMatch(/^\w+ huis is groot\.\n$/);
  expect(await translate('kept')).toMatch(/^title\|/i);
});

test('the layer `key` lets a message’s context choose its translation', async () => {
  const entry = (context, en, nl) => `msgctxt "${context}"\nmsgid "${en}"\nmsgstr "${nl}"\n\n`;
  const all = PAIRS.filter(([en]) => !/["\\]/.test(en)).map(([en, nl], k) =>
    k % 2
      ? entry(`formal.${k}`, `Hello, ${en}`, `Goedendag, ${nl}`)
      : entry(`chat.${k}`, `Hello, ${en}`, `Hoi, ${nl}`),
  );
  const w = workspace(
    {
      'all.po': all.join(''),
      'new.po': ['formal.new', 'chat.new']
        .map((key) => entry(key, 'Hello, the zork is big.', ''))
        .join(''),
    },
    COMMON_CACHE,
  );
  await w.succeed(`${RUN} --set train=all.po --set layers=key --set tune.iterations=3 --out out`);
  expect((await w.succeed('ctxsmt translate out new.po')).stdout).toMatch(/"Goedendag, [^]*"Hoi, /);
});
