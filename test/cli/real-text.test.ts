import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Translator } from '../../dist/index.js';
import { Workspace } from '../support/cli.js';
import { ROOT, SHARED } from '../support/paths.js';
import { corpusLines } from '../support/pipe.js';
import { partsOf } from '../support/report.js';
import { marksIn, segments } from '../support/segments.js';
import { sharedBytes, sharedLines, sharedTest } from '../support/shared.js';
import { toolTest } from '../support/tools.js';

const FIXTURES = join(ROOT, 'test/documents/fixtures');
const MARKED = [
  '<p>We must <b>book</b> a table. I am not tired.</p>\t<p>We moeten een tafel <b>boeken</b>. Ik ben niet moe.</p>',
  '(a) I have %s.\t(a) Ik heb %s.',
  '_We are tired:\t_We zijn moe:',
];
const tagsOf = (line) => line.split('\t')[0].replace(/\S+/g, (word) => `${word}|X|${word.length}`);
const w = new Workspace({
  'corpus.tsv': [...corpusLines(), ...MARKED].join('\n'),
  'corpus.tags': [...corpusLines(), ...MARKED].map(tagsOf).join('\n'),
  'test.tsv': MARKED.join('\n'),
  'test.tags': MARKED.map(tagsOf).join('\n'),
  'copy.tsv': corpusLines()
    .map((line) => line.replace(/(.*)\t.*/, '$1\t$1'))
    .join('\n'),
  'own.mjs': `import { defineStage, joinTokens, types } from 'ctxsmt';
import { map } from 'rxjs';
export default defineStage({
  name: 'own', summary: 'Joins tokens.', input: { name: 'nbest', type: types.nbest }, output: types.translations,
  operator: () => map(({ id, hypotheses: [{ words }] }) => ({ id, text: joinTokens(words) })),
});`,
  'p.yaml': `
include: { pipeline: quickstart, variants: [baseline] }
vars: { train: corpus.tsv, dev: test.tsv, test: test.tsv, result: text }
nodes:
  train-mine: { stage: supertag-load, inputs: { sentences: train-tokens, annotations: { file: corpus.tags } } }
  $part-mine:
    for: { part: [dev, test] }
    stage: supertag-load
    inputs: { sentences: $part-tokens, annotations: { file: test.tags } }
  $part-own: { for: { part: [dev, test] }, stage: ./own.mjs, inputs: $part-rerank }
variants:
  shape: { layers: [word, shape] }
  hiero: { grammar: hiero }
  plain: { marks: false }
  own: { marks: false, result: own }
  mine: { layers: [mine] }
  copy: { train: copy.tsv, target: en }
outputs:
  files: { mine.txt: test-mine }`,
});
const models: any = {};
beforeAll(async () => {
  cpSync(FIXTURES, w.path('files'), { recursive: true });
  await w.succeed('ctxsmt run p.yaml --set tune.iterations=0 --out out');
  for (const name of ['shape', 'hiero', 'plain', 'copy'])
    models[name] = await Translator.open(w.path(`out/${name}/model`));
});
afterAll(() => w.remove());

test.each(['shape', 'hiero', 'plain'])(
  'with the model %s, any segment keeps its marks',
  async (name) => {
    const lines = fc.sample(segments, { seed: 1, numRuns: 300 });
    const translations = await models[name].translateLines(lines);
    for (const [k, line] of lines.entries())
      expect(marksIn(translations[k]), `${line} → ${translations[k]}`).toEqual(marksIn(line));
    expect(
      translations.filter((text) =>
        /\b(?:house|must|your)\b/.test(text.replace(/`.*?`|old-house/g, '')),
      ),
    ).toEqual([]);
  },
);

test('test.txt is what translate gives, and its score counts no markup', async () => {
  const { stdout } = await w.succeed('cut -f1 test.tsv | ctxsmt translate out/shape/model');
  expect(stdout).toBe(MARKED.map((line) => `${line.split('\t')[1]}\n`).join(''));
  expect(w.read('out/shape/test.txt')).toBe(stdout);
  w.write({ hyp: '<b>a</b> <i>b</i> c d', ref: 'a b <b>c</b> d' });
  expect((await w.records('ctxsmt score hyp --ref ref --no-markup'))[0].bleu).toBe(100);
  expect((await w.records('ctxsmt score hyp --ref ref'))[0].bleu).toBeLessThan(50);
});

test("a line's sentences are one in the report, and get their tags from an annotation of the whole line", () => {
  expect(partsOf(w.read('out/report.html'), 'shape').derivations[0].words.join(' ')).toBe(
    'we moeten een tafel boeken . ik ben niet moe .',
  );
  expect(w.read('out/mine/mine.txt')).toBe('5 4 11 1 6 6\n1 2 3 10 10\n1 4 3 3\n3 3 6 6\n');
});

test("marks come through a model that ends in a user's own stage", async () => {
  const { stdout } = await w.succeed(
    'ctxsmt translate out/own/model',
    '<p>I need <b>$(NAME)</b>. We are tired.</p>',
  );
  expect(stdout).toMatch(/^<p>Ik .*<b>\$\(NAME\)<\/b>.*\. We zijn moe\.<\/p>\n$/);
});

test('a line that is too long is cut or passed on, with a warning, and stops no other', async () => {
  const endless = 'x'.repeat(1_000_001);
  const { stdout, stderr } = await w.succeed(
    'ctxsmt translate out/shape/model',
    [`${'we are tired, '.repeat(300)}too`, endless, 'I am not tired.'].join('\n'),
  );
  const lines = stdout.split('\n');
  expect([lines[0].match(/moe/g).length, lines[1] === endless, lines[2]]).toEqual([
    300,
    true,
    'Ik ben niet moe.',
  ]);
  expect(stderr).toMatch(
    /^warning standard input:1: .*in parts\nwarning standard input:2: .*left as it is\n$/,
  );
});

describe('with a model that copies its input', () => {
  test.each(readdirSync(FIXTURES).filter((name) => /html|md|srt|vtt|json/.test(name)))(
    '%s comes back the same',
    async (file) => {
      const bytes = readFileSync(join(FIXTURES, file));
      expect(Buffer.from(await models.copy.translateDocument(bytes, { file })).toString()).toBe(
        bytes.toString(),
      );
    },
  );

  const xml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const po = (text, msgstr) =>
    `msgid ${JSON.stringify(text)}\nmsgstr ${JSON.stringify(msgstr)}\n\n`;
  const header = po('', 'Content-Type: text/plain; charset=UTF-8\nLanguage: en');
  const xliff = (text, target = '') =>
    `<xliff><trans-unit><source>${xml(text)}</source>${target}</trans-unit></xliff>`;
  test.each<any>([
    ['html', (text) => `<div title='${xml(text)}'>\r\n${text}\n</div>`],
    ['markdown', (text) => `# ${text}\n\n> ${text}\n> ${text}\n`],
    [
      'srt',
      (text) =>
        `1\n00:00:01,000 --> 00:00:02,000\n${text}\n\n2\n00:00:02,000 --> 00:00:03,000\nand ${text}\n`,
    ],
    ['json', (text) => JSON.stringify({ [text]: [text] })],
    ['text', (text) => `${text}\r\n\n${text}`],
    ['po', (text) => header + po(text, ''), (text) => `${header}#, fuzzy\n${po(text, text)}`],
    [
      'xliff',
      xliff,
      (text) =>
        xliff(
          text,
          `<target state="needs-review-translation" state-qualifier="mt-suggestion">${xml(text)}</target>`,
        ),
    ],
  ])('any %s file comes back the same', async (format, fileOf, expectedOf = fileOf) => {
    await fc.assert(
      fc.asyncProperty(segments, async (text) => {
        const file = await models.copy.translateDocument(fileOf(text), { format });
        const verdict = /^#\. ctxsmt: .*\n|<note from="ctxsmt">[^<]*<\/note>/m;
        expect(file.replace(verdict, '')).toBe(expectedOf(text));
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});

describe('the command', () => {
  test('writes a file back in its format, as the library does, and takes one from a pipe if it is named', async () => {
    const { stderr } = await w.succeed(
      'ctxsmt translate out/shape/model files/manual.md --out nl.md',
    );
    expect(stderr).toMatch(/translated \d+ distinct segment/);
    expect(w.read('nl.md')).toContain('# Het huis {#house}');
    expect(
      (await w.succeed('ctxsmt translate out/shape/model --format md < files/manual.md')).stdout,
    ).toBe(w.read('nl.md'));
    await models.shape.translateFile(w.path('files/manual.md'), w.path('library.md'));
    expect(w.read('library.md')).toBe(w.read('nl.md'));
  });

  test('leaves the old output as it was if it fails', async () => {
    w.write({ 'failing/bad.json': '{ "a": ', 'failing/old.json': 'old' });
    expect(
      await w.fail('ctxsmt translate out/shape/model failing/bad.json --out failing/old.json'),
    ).toMatch(/bad\.json:1:\d+: this is not valid JSON/);
    expect([w.list('failing'), w.read('failing/old.json')]).toEqual([
      ['bad.json', 'old.json'],
      'old',
    ]);
    expect(
      await w.fail('ctxsmt translate out/shape/model files/page.html --format htlm', 2),
    ).toContain('html');
  });
});

/** The entries in which gettext or the Translate Toolkit finds a fault. */
async function faultsIn(file, accelerator = '--gnome') {
  await w.succeed(`msgfmt --check --use-fuzzy -o /dev/null ${file}`);
  const tests = ['variables', 'accelerators', 'printf', 'xmltags']
    .map((name) => `-t ${name}`)
    .join(' ');
  const { stdout } = await w.succeed(
    `pofilter --progress=none --nonotes ${accelerator} ${tests} -i ${file}`,
  );
  return stdout.match(/^msgid "(?:.+"|"\n".*)$/gm) ?? [];
}

toolTest(
  ['msgfmt', 'pofilter'],
  'gettext and the Translate Toolkit accept a translated template',
  async () => {
    await w.succeed('ctxsmt translate out/shape/model files/messages.pot --out nl.po');
    expect(await faultsIn('nl.po')).toEqual([]);
    w.write({ 'broken.po': w.read('nl.po').replace(/(msgstr "[^"]*)_/, '$1') });
    expect(await faultsIn('broken.po')).toContain('msgid "_Book a table..."');
  },
);

describe('trained on a slice of the office corpora', () => {
  const judged = async (args) => (await w.records(`python3 ${SHARED}/tools/judge ${args}`))[0];
  const train = (name, files) =>
    w.succeed(
      `ctxsmt run best --variant baseline --set source=en --set target=de --set tune.iterations=1 --out ${name} ${files}`,
    );

  sharedTest('a model gives a PO file that its tools accept', async () => {
    const folder = 'data/office-ui-en-de';
    const entries = (name) => sharedBytes(`${folder}/${name}`).toString().split('\n\n');
    const [header, ...dev] = entries('dev.po');
    w.write({
      'ui/train.po': entries('train.po.gz').slice(0, 8000).join('\n\n'),
      'ui/dev.po': [header, ...dev.slice(0, 100)].join('\n\n'),
      'ui/en.po': [header, ...dev.map((entry) => entry.replace(/^msgstr .*/m, 'msgstr ""'))].join(
        '\n\n',
      ),
    });
    await train('ui', '--set train=ui/train.po --set dev=ui/dev.po --set test=ui/dev.po');
    await w.succeed('ctxsmt translate ui/baseline/model ui/en.po --out ui/de.po');
    const { cased, ...kept } = await judged(`strings ${SHARED}/${folder}/dev.po ui/de.po`);
    expect(kept).toMatchObject({ variables: 100, accelerators: 100, endings: 100 });
    expect(cased).toBeGreaterThan(27);
    for (const style of ['--libreoffice', '--gnome'])
      expect(await faultsIn('ui/de.po', style)).toEqual([]);
  });

  sharedTest('a model that never saw a tag puts the tags of a manual back', async () => {
    const folder = 'data/office-help-en-de';
    const untagged = (name, count) =>
      sharedLines(`${folder}/${name}`)
        .slice(0, count)
        .join('\n')
        .replace(/<\/?(?:a|b|code)>/g, '');
    w.write({
      'help/train.tsv': untagged('train.tsv.gz', 5000),
      'help/dev.tsv': untagged('dev.tsv', 30),
      'help/pages.tsv': `${sharedLines(`${folder}/dev.tsv`).join('\n')}\n`,
    });
    await train(
      'help',
      '--set train=help/train.tsv --set dev=help/dev.tsv --set test=help/dev.tsv',
    );
    const translate = (filter, name) =>
      w.succeed(
        `cut -f1 help/pages.tsv | ${filter} | ctxsmt translate help/baseline/model > help/${name}`,
      );
    await Promise.all([
      translate('cat', 'tagged'),
      translate(String.raw`sed -E 's#</?(a|b|code)>##g'`, 'plain'),
    ]);
    const [tagged, plain] = await Promise.all(
      ['tagged', 'plain'].map((name) => judged(`pages help/pages.tsv help/${name}`)),
    );
    expect(tagged.sound).toBe(100);
    expect(tagged.inside).toBeGreaterThan(65);
    expect(tagged.cased).toBeGreaterThan(plain.cased - 0.3);
  });
});
