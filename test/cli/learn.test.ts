import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { learner, TRAIN } from '../support/learner.js';
import { ROOT } from '../support/paths.js';
import { sharedLines, sharedTest } from '../support/shared.js';
import { toolTest } from '../support/tools.js';

const { w, copy } = learner();
const BIKE = 'My brother needs a bike.\tMijn broer heeft een rijwiel nodig.\n';
const MARKUP = { source: 'Say <b>"hi"</b> & go', target: 'Zeg ]]> <b>"hoi"</b> & ga' };

test('corrections are learnt, listed, removed, kept by a new run, and given to the next', async () => {
  await w.succeed(`${TRAIN} --out own`);
  w.write({
    'fixes.po': 'msgid "Good night."\nmsgstr "Welterusten!"\n\nmsgid "Untranslated"\nmsgstr ""\n',
  });
  expect((await w.succeed('ctxsmt learn own', BIKE)).stderr).toBe('learnt 1 pair(s)\n');
  await w.succeed('ctxsmt learn own fixes.po');
  expect(await w.fail('ctxsmt learn own', 1, 'a\tb\nno tab\n')).toContain(':2: column 2 is needed');
  const [bike, night] = await w.records('ctxsmt corrections list own');
  expect([bike.source, night.target]).toEqual(['My brother needs a bike.', 'Welterusten!']);
  await w.succeed(`ctxsmt corrections remove own ${night.id}`);

  const { stderr } = await w.succeed(
    `${TRAIN} --set correctionLog=own/baseline/model/corrections.ndjson --out own`,
  );
  expect(stderr).toContain('keeps what no run wrote: own/baseline/model/corrections.ndjson');
  expect(await w.records('ctxsmt corrections list own')).toEqual([bike]);
  const { stdout } = await w.succeed(
    'mv own/baseline/model/corrections.ndjson . && ctxsmt export own --out moses && cat moses/phrase-table',
  );
  expect(stdout).toContain('bike ||| rijwiel |||');
  expect(stdout).not.toContain('welterusten');
});

toolTest(
  ['pocount'],
  'the TMX of the corrections is read by the Translate Toolkit, and by learn',
  async () => {
    const [one, other] = [copy(), copy()];
    await w.succeed(
      `ctxsmt learn ${one} && ctxsmt corrections export ${one} --out c.tmx && ctxsmt learn ${other} c.tmx`,
      JSON.stringify(MARKUP),
    );
    expect(await w.records(`ctxsmt corrections list ${other}`)).toMatchObject([MARKUP]);
    const script =
      'import json; from translate.storage import tmx; [print(json.dumps(dict(source=u.source, target=u.target))) for u in tmx.tmxfile.parsefile("c.tmx").units]';
    expect(await w.records(`$(sed -n '1s/#! *//p' "$(which pocount)") -c '${script}'`)).toEqual([
      MARKUP,
    ]);
  },
);

test('--replay translates each line before it learns it, and leaves the folder as it was', async () => {
  const model = copy();
  w.write({ 'terms.csv': 'en,nl\nvery good,puik\n' });
  const { stdout } = await w.succeed(
    `ctxsmt learn ${model} --replay --glossary terms.csv && diff -r ${model} out/baseline/model`,
    `${BIKE}\n${BIKE}The bike is very good.\t\n`,
  );
  expect(stdout.split('\n')).toEqual([
    'Mijn broer heeft een fiets nodig.',
    '',
    'Mijn broer heeft een rijwiel nodig.',
    'De rijwiel is puik.',
    '',
  ]);
  expect(await w.fail(`ctxsmt translate ${model} --glossary none.tsv`)).toContain(
    'none.tsv does not exist',
  );
});

test('a released model learns whole sentences, takes a glossary, and says what retraining would add', async () => {
  const fixtures = join(ROOT, 'test/released/fixtures');
  const { stdout: names } = await w.succeed(
    `mkdir old && tar xzf ${fixtures}/models.tar.gz -C old && find old -name model.json`,
  );
  w.write({ 'terms.tsv': 'zork\tGrue\n' });
  for (const name of names
    .trim()
    .split('\n')
    .map((path) => path.replace('/model.json', ''))) {
    const { stdout, stderr } = await w.succeed(
      `ctxsmt learn ${name} && printf 'Call 45 now!\\nI see a zork\\n' | ctxsmt translate ${name} --glossary terms.tsv`,
      'Call 12 now!\tBel NU 12.\n',
    );
    expect(stderr).toMatch(/no aligner, so it learns only whole sentences. Train it again/);
    expect(stdout, name).toMatch(/^Bel NU 45\.\n.*Grue/);
  }
});

sharedTest('on the pages of a manual, a model of messages gains from each correction', async () => {
  const pages = sharedLines('data/office-help-en-de/dev.tsv').slice(250, 400);
  w.write({
    'ui.po': sharedLines('data/office-ui-en-de/train.po.gz')
      .join('\n')
      .split('\n\n')
      .filter((_, k) => k % 5 === 0)
      .join('\n\n'),
    'pages.tsv': pages.join('\n'),
  });
  const sets =
    '--set source=en --set target=de --set train=ui.po --set corpus.devSize=100 --set corpus.testSize=10 --set tune.iterations=1';
  await w.succeed(`ctxsmt run best --variant baseline ${sets} --out ui`);
  const score = 'ctxsmt score - --ref <(cut -f2 pages.tsv) --lowercase --no-markup --metrics bleu';
  const [before, after] = await w.records(
    `cut -f1 pages.tsv | ctxsmt translate ui | ${score}; ctxsmt learn ui pages.tsv --replay | ${score}`,
  );
  expect(after.bleu - before.bleu).toBeGreaterThan(13);
});

test('with keepCorpus=false the folder holds no training pair, and learns whole sentences', async () => {
  await w.succeed(`${TRAIN} --set keepCorpus=false --out bare`);
  const [pair] = readFileSync(join(ROOT, 'fixtures/quickstart.en-nl.tsv'), 'utf8').split('\t');
  const holders = async (folder) =>
    (await w.succeed(`grep -rlaF "${pair}" ${folder}/baseline/model || true`)).stdout;
  expect(await holders('out')).not.toBe('');
  expect(await holders('bare')).toBe('');
  const { stdout, stderr } = await w.succeed(
    'ctxsmt learn bare && echo "My brother needs a bike." | ctxsmt translate bare',
    BIKE,
  );
  expect(stderr).toContain('learns only whole sentences');
  expect(stdout).toBe('Mijn broer heeft een rijwiel nodig.\n');
});
