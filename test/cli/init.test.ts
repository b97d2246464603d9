import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { RECOMMENDED } from '../../src/cli/init/template.js';
import { workspace } from '../support/cli.js';
import { PAIRS, table, WRITERS } from '../support/corpora.js';
import { corpusLines } from '../support/pipe.js';

const varsIn = (w, file = 'pipeline.yaml') => parse(w.read(file)).vars;
const pairsOf = async (w, file = 'pipeline.yaml') =>
  (await w.records(`ctxsmt cat ${file} train-file`)).map(({ source, target }) => [source, target]);
const side = (k) => PAIRS.map((pair) => pair[k]).join('\n');

test('a memory of five pairs becomes a model by the commands that init prints', async () => {
  const five = corpusLines()
    .slice(0, 5)
    .map((line) => line.split('\t'));
  const w = workspace({ 'memory.tmx': WRITERS.tmx(five), 'text.txt': 'Good.\n\nNot tired.\n' });
  const { stdout } = await w.succeed('ctxsmt init memory.tmx');
  expect(stdout).toContain('TMX, 5 pairs');
  expect(varsIn(w)).toEqual({
    source: 'en',
    target: 'nl',
    train: 'memory.tmx',
    pretokenized: false,
  });
  const [run, translate] = stdout.match(/^ {2}ctxsmt .*/gm);
  expect((await w.records(run)).map(({ variant }) => variant)).toEqual(RECOMMENDED.variants);
  expect((await w.succeed(translate)).stdout).toMatch(/^.+\n\n.+\n$/);

  w.write({ 'pipeline.yaml': w.read('pipeline.yaml').replace(/# (narrow|trigram):/g, '$1:') });
  await w.succeed('ctxsmt plan pipeline.yaml --variant narrow --variant trigram');
});

test('two files give their languages, and their dev and test sets', async () => {
  const w = workspace({
    'c/train.en.gz': gzipSync(side(0)),
    'c/train.nl': side(1),
    'c/valid.en': 'a',
    'c/valid.nl': 'b',
    'c/test.en': 'c',
  });
  await w.succeed('ctxsmt init c/train.en.gz,c/train.nl --output p/mine.yaml');
  expect(varsIn(w, 'p/mine.yaml')).toEqual({
    source: 'en',
    target: 'nl',
    train: ['../c/train.en.gz', '../c/train.nl'],
    dev: ['../c/valid.en', '../c/valid.nl'],
    pretokenized: false,
  });
  expect(await pairsOf(w, 'p/mine.yaml')).toEqual(PAIRS);
});

test('columns of ids are passed over, and tokenised text is noticed', async () => {
  const pairs = PAIRS.map((pair) => pair.map((text) => text.replace(/\.$/, ' .')));
  const w = workspace({
    a: table(
      pairs.map(([en, nl], k) => [k, en, 9 - k, nl]),
      '\t',
    ),
  });
  await w.succeed('ctxsmt init a');
  expect(varsIn(w)).toMatchObject({ columns: '2,4', pretokenized: true });
  expect(await pairsOf(w)).toEqual(pairs);
});

test('odd names and text stay text, and the options are kept', async () => {
  const pairs = [
    ['a\rnodes: x', 'é'],
    ['b', 'c'],
    ['d', 'e'],
  ];
  const w = workspace({
    '$x: #1, a.tsv': Buffer.from(table([['$in', 'o: "ut'], ...pairs], '\t'), 'latin1'),
  });
  await w.succeed(`ctxsmt init '$x: #1, a.tsv' --header --encoding latin1`);
  expect(Object.keys(parse(w.read('pipeline.yaml')))).toEqual(['include', 'vars', 'variants']);
  expect(await pairsOf(w)).toEqual(pairs);
});

test('a piped corpus gives a pipeline that reads standard input', async () => {
  const w = workspace();
  expect((await w.succeed('ctxsmt init -', WRITERS.csv([...PAIRS, ['a', '']]))).stdout).toMatch(
    /dropped: 1\.[^]*< CORPUS/,
  );
  expect(varsIn(w)).toMatchObject({ train: '-', columns: ['en', 'nl'] });
});

test('nothing is replaced unasked, and nothing is written for a bad corpus', async () => {
  const w = workspace({
    'pipeline.yaml': 'mine',
    good: WRITERS.tsv(PAIRS),
    bad: 'a\tb\nc\n',
    tiny: 'a\tb\n',
  });
  expect(await w.fail('ctxsmt init good', 2)).toContain('pipeline.yaml exists already');
  expect(await w.fail('ctxsmt init good --output good --force', 2)).toContain('the corpus itself');
  expect(await w.fail('ctxsmt init bad --force')).toContain('bad:2: column 2 is needed');
  expect(await w.fail('ctxsmt init tiny --force')).toContain('it takes 3 to train, tune and test');
  expect(w.read('pipeline.yaml')).toBe('mine');
});
