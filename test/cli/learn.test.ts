import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { learner, TRAIN } from '../support/learner.js';
import { ROOT } from '../support/paths.js';
import { sharedLines, sharedTest } from '../support/shared.js';
import { toolTest } from '../support/tools.js';

const { w, copy } = learner();
const BIKE = 'My brother needs a bike.\tMijn broer heeft een rijwiel nodig.\n';
const MARKUP = { source: 'Say <b>"hi"</b> & go', target: 'Zeg ]]> <b>"hoi"</b>\n\t& ga' };

test('corrections are learnt, listed, removed, kept by a new run, and given to the next', async () => {
  await w.succeed(`${TRAIN} --out own`);
  w.write({
    'fixes.po': 'msgid "Good night."\nmsgstr "Welterusten!"\n\nmsgid "Untranslated"\nmsgstr ""\n',
  });
  expect((await w.succeed('ctxsmt learn own', BIKE)).stderr).toMatch(/^learnt 1 pair\(s\)\n/);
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

test('corrections from a file keep their codes and line breaks, and the dates of a memory decide', async () => {
  const model = copy();
  const unit = (date, ...sides) =>
    `<tu changedate="${date}0101T000000Z">${['en', 'nl'].map((code, k) => `<tuv xml:lang="${code}"><seg>${sides[k]}</seg></tuv>`).join('')}</tu>`;
  const bold = (text) => `<bpt i="1">&lt;b></bpt>${text}<ept i="1">&lt;/b></ept>`;
  const rtf = (text) => `<bpt i="7" x="1">{\\b </bpt>${text}<ept i="7">}</ept>`;
  const xliff = (target) =>
    `<xliff version="1.2"><file><body><trans-unit id="1"><source>Send <x id="1"/> or <x id="3"/> to <g id="2">Tom</g>.</source>${target}</trans-unit></body></file></xliff>`;
  const target = 'Stuur <g id="2">Tom</g> maar <x id="3"/> of <x id="1"/>.';
  w.write({
    'own.tmx': `<tmx><body>${[
      unit(2026, 'Close it.', 'Dicht ermee.'),
      unit(2019, 'Close it.', 'Sluit het.'),
      unit(
        2020,
        `Click ${bold('Save')} for <ph>{0}</ph>.`,
        `Voor <ph>{0}</ph>: ${bold('Opslaan')}.`,
      ),
      unit(2020, `It is ${rtf('new')}.`, `${rtf('Nieuw')} hoor.`),
    ].join('')}</body></tmx>`,
    'done.xlf': xliff(`<target>${target}</target>`),
    'new.xlf': xliff(''),
    'usage.po': 'msgid "Usage:\\n  -b\\tbe quiet"\nmsgstr "Gebruik:\\n  -b\\tstil zijn"\n',
  });
  const { stdout } = await w.succeed(
    `for f in own.tmx done.xlf usage.po; do ctxsmt learn ${model} $f; done; ctxsmt translate ${model}; ctxsmt translate ${model} new.xlf`,
    'Close it.\nClick <i>Save</i> for %s.\nIt is <u>new</u>.\n',
  );
  expect(stdout).toMatch(/^Dicht ermee.\nVoor %s: <i>Opslaan<\/i>.\n<u>Nieuw<\/u> hoor.\n/);
  expect(stdout).toContain(`>${target}</target>`);
  expect((await w.records(`ctxsmt corrections list ${model}`)).at(-1).target).toBe(
    'Gebruik:\n  -b\tstil zijn',
  );
});

test('a slip neither teaches the wrong columns nor writes over the log', async () => {
  const model = copy();
  await w.succeed(`ctxsmt learn ${model}`, BIKE);
  expect(await w.fail(`ctxsmt learn ${model}`, 1, `1\t${BIKE}`)).toContain('--columns 2,3');
  expect(await w.fail(`ctxsmt learn ${model} --source nl`, 2, BIKE)).toContain(
    'translates en to nl',
  );
  expect(
    await w.fail(`ctxsmt corrections export ${model} --out ${model}/corrections.ndjson`, 2),
  ).toContain('never written over');
  expect(await w.records(`ctxsmt corrections list ${model}`)).toHaveLength(1);
});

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
      `export XDG_DATA_HOME=$PWD/home; ctxsmt trust ${name} && ctxsmt learn ${name} && printf 'Call 45 now!\\nI see a zork\\n' | ctxsmt translate ${name} --glossary terms.tsv`,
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
