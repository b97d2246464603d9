import { expect, test } from 'vitest';
import { YamlFile } from '../../src/graph/pipeline/yaml-file.js';
import { catalog } from '../../src/stages/catalog.js';
import { treebank } from '../../src/index.js';
import { LIMITS } from '../../src/limits.js';
import { workspace } from '../support/cli.js';
import { PAIRS, table, WRITERS } from '../support/corpora.js';
import { corpusLines, through } from '../support/pipe.js';

/** Text as Notepad saves it, after it was copied from a web page on a Mac. */
const mangled = (text) =>
  Buffer.from(
    `\ufeff${text.normalize('NFD').replaceAll(' ', '\u00a0').replaceAll('\n', '\r\n')}`,
    'utf16le',
  );
const side = (pairs, k) => `${pairs.map((pair) => pair[k]).join('\n')}\n`;

test('a corpus gives the same test set and tokens however it was saved', async () => {
  const pairs = [
    ...PAIRS,
    ...corpusLines()
      .slice(0, 30)
      .map((line) => line.split('\t')),
  ];
  const w = workspace({
    clean: WRITERS.tsv(pairs),
    'a.csv': mangled(`Title\n\n${table([['en', 'nl'], ...pairs], ';').replaceAll('\n', '\n;\n')}`),
    'a.en': mangled(side(pairs, 0)),
    'a.nl': side(pairs, 1),
  });
  const tokens = async (train) =>
    (
      await w.succeed(
        `ctxsmt cat phrase-context train-tokens --variant baseline --text --set train=${train}`,
      )
    ).stdout;
  const clean = await tokens('clean');
  expect(clean.trim().split('\n')).toHaveLength(26);
  expect(await tokens('- < a.csv')).toBe(clean);
  expect(await tokens('a.en,a.nl')).toBe(clean);
});

test('an error or a note names the parallel file that it is about', async () => {
  const w = workspace({
    'a.en': 'a\nb\n',
    'a.ru': Buffer.from('x\n\xef\xf0\xe8\xe2\xe5\xf2\n', 'latin1'),
    'a.nl': Buffer.from('x\ncafé\n', 'latin1'),
    'b.nl': 'x\n',
  });
  const command = 'ctxsmt cat phrase-context train-file --variant baseline --set train=';
  const cat = (train) => w.fail(command + train);
  expect(await cat('a.en,a.ru')).toContain('a.ru:2: this line is not UTF-8');
  expect((await w.start(`${command}a.en,a.nl`).done).stderr).toContain(
    'the second file is not UTF-8, and is read as windows-1252',
  );
  expect(await cat('a.en,c.nl')).toContain('c.nl does not exist');
  expect(await w.fail('ctxsmt align a.en,b.nl')).toContain('a.en has 2 lines, and b.nl has 1');
});

test('references score the same however they were saved', async () => {
  const references = side(PAIRS, 1);
  const w = workspace({
    hyp: references.replace('dicht', 'open'),
    clean: references,
    odd: mangled(`${references}\n`),
    ansi: Buffer.from(references.replace('€', '\x80'), 'latin1'),
  });
  const score = 'ctxsmt score hyp --metrics bleu,chrf,ter,nist,meteor,wer,per --ref';
  const clean = await w.records(`${score} clean`);
  expect(clean[0].wer).toBeGreaterThan(0);
  expect(await w.records(`${score} odd`)).toEqual(clean);
  expect(await w.records(`${score} ansi`)).toEqual(clean);
  expect(await w.records(`${score} ansi --encoding cp1252`)).toEqual(clean);
});

test('translate takes text however it was saved, and cuts a sentence that is too long', async () => {
  const text = `${corpusLines()[0].split('\t')[0]}\n\nThe café.\n`;
  const w = workspace({ clean: text, odd: mangled(text), ansi: Buffer.from(text, 'latin1') });
  await w.succeed(
    'ctxsmt run phrase-context --variant baseline --out out',
    corpusLines().slice(0, 30).join('\n'),
  );
  const translate = 'ctxsmt translate out/baseline/model';
  const { stdout } = await w.succeed(`${translate} < clean`);
  expect(stdout).toContain('café');
  expect((await w.succeed(`${translate} < odd`)).stdout).toBe(stdout);
  expect((await w.succeed(`${translate} --encoding cp1252 < ansi`)).stdout).toBe(stdout);
  const long = await w.succeed(`${translate} --no-split --no-verbatim`, `a\n${'b '.repeat(1001)}`);
  expect(long.stderr).toContain('standard input:2: a sentence has over 1,000 tokens');
  expect(long.stdout.match(/b/g)).toHaveLength(1001);
});

test('pipeline files and treebanks are the same however they were saved', async () => {
  const yaml = 'vars:\n  layers: [word, pos] # context\n';
  const w = workspace({ odd: mangled(yaml), mac: yaml.replaceAll('\n', '\r') });
  for (const name of ['odd', 'mac'])
    expect(new YamlFile(w.path(name), 0, catalog).content).toEqual({
      vars: { layers: ['word', 'pos'] },
    });
  const trees = '(NP (DT The)\n  (NN café))\n';
  for (const [bytes, encoding] of [
    [mangled(trees)],
    [Buffer.from(trees, 'latin1'), 'cp1252'],
  ] as any)
    expect(await through([bytes], treebank({ field: 'pos', encoding }))).toMatchObject([
      { words: ['The', 'café'], tags: ['DT', 'NN'] },
    ]);
});

test("another tool's model keeps both spellings of an accent", async () => {
  const arpa =
    '\\data\\\nngram 1=4\n\n\\1-grams:\n-1\t<s>\n-1\t</s>\n-1\t\u00e9\n-2\te\u0301\n\n\\end\\\n';
  const { stdout } = await workspace({ arpa }).succeed('ctxsmt import arpa | ctxsmt export -');
  expect(stdout).toMatch(/\t\u00e9[^]*\te\u0301/);
});

test('a model is one line, longer than any line of text may be', async () => {
  const words = Array.from({ length: 20_000 }, (_, k) => `word${k}`);
  const corpus = Array.from(
    { length: 2000 },
    (_, k) => `a\t${words.slice(10 * k, 10 * k + 10).join(' ')}`,
  );
  const w = workspace({ corpus: corpus.join('\n') });
  await w.succeed('ctxsmt stage tokenize < corpus | ctxsmt stage lm > lm.json');
  expect(w.read('lm.json').indexOf('\n')).toBeGreaterThan(LIMITS.line);
  expect((await w.succeed('ctxsmt export - < lm.json')).stdout).toContain('word19999');
  w.write({
    'same.mjs': `import { defineStage, types } from 'ctxsmt'; import { identity } from 'rxjs';
      export default defineStage({ name: 'same', summary: 'Passes a model on.', params: {}, input: { name: 'lm', type: types.lm }, output: types.lm, operator: () => identity });`,
  });
  await w.succeed('ctxsmt stage ./same.mjs < lm.json | cmp - lm.json');
});

test('an include may take only some variants', async () => {
  const including = (names) =>
    `include: { pipeline: quickstart, variants: [${names}] }\nvariants: { mine: {} }`;
  const w = workspace({ 'a.yaml': including('baseline'), 'b.yaml': including('wrod') });
  expect(await w.fail('ctxsmt plan a.yaml --variant something', 2)).toContain(
    'Choose from: baseline, mine.',
  );
  expect(await w.fail('ctxsmt plan b.yaml')).toMatch(/b.yaml:1:.*`wrod`\n.*Did you mean `word`/);
});
