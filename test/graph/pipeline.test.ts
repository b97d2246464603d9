import { relative } from 'node:path';
import { expect, test, vi } from 'vitest';
import { compilePipeline } from '../../dist/graph/pipeline/compile.js';
import { catalog } from '../../dist/stages/catalog.js';
import { workspace } from '../support/cli.js';

const HEAD = `vars: { order: 3 }
nodes:
  read: { stage: read, inputs: { text: { file: '-' } } }
  tokens: { stage: tokenize, inputs: read }
`;

async function compile(files, set = []) {
  const w = workspace(files);
  const { variants } = await compilePipeline(w.path('p.yaml'), { set }, catalog);
  return { w, variants, nodes: variants[0].nodes };
}

test.each([
  [
    '  lm: { stage: lmm, inputs: tokens }',
    /p\.yaml:5:16: unknown stage `lmm`\n {2}Did you mean `lm`/,
  ],
  ['  lm: { stage: lm, inputs: token }', /:5:28: unknown node `token`\n {2}Did you mean `tokens`/],
  [
    '  lm: { stage: lm, inputs: tokens, params: { ordr: 2 } }',
    /:5:46: unknown lm param `ordr`\n {2}Did you mean `order`/,
  ],
  [
    '  lm: { stage: lm, inputs: tokens, params: { order: $ordr } }',
    /:5:53: unknown var `ordr`\n {2}Did you mean `order`/,
  ],
  [
    '  lm: { stage: lm, inputs: tokens, params: { order: high } }',
    /:5:53: lm param `order`: expected number/,
  ],
  ['  lm: { stage: lm, input: tokens }', /:5:20: unknown key `input`\n {2}Did you mean `inputs`/],
  ['  lm: { stage: lm, inputs: { sentence: tokens } }', /:5:30: unknown lm input `sentence`/],
  ['  lm: { stage: lm, inputs: tokens.model }', /unknown tokenize output `model`/],
  [
    '  lm: { stage: lm, inputs: read }',
    /:5:28: this input takes sentences, but `read` gives pairs/,
  ],
  ['  lm: { stage: lm, inputs: { sentences: [tokens, tokens] } }', /takes one input, not a list/],
  ['  lm: { stage: lm }', /:5:3: `lm` lacks the input `sentences`/],
  [
    '  a: { stage: clean, inputs: b }\n  b: { stage: clean, inputs: a }',
    /:6:30: these nodes form a cycle: a ← b ← a/,
  ],
  ['  a: { stage: clean, inputs: tokens, for: { n: [1, 2] } }', /several nodes with one name/],
  ['  a: { stage: ./none.js }', /:5:15: cannot load the stage module/],
  ['  a: [', /:\d+:\d+: this is not valid YAML/],
  ['variants: { a: { oder: 2 } }', /:5:18: unknown var `oder`/],
  ['variants: { a: { token.lowercase: false } }', /unknown node `token`/],
  ['variants: { ../up: {} }', /:5:13: .*a name is letters/],
  [
    'variants: { a: { order: $order } }\noutputs: { files: { x: $order } }',
    /`order` is defined by itself/,
  ],
  [
    'outputs: { table: { test: tokens } }',
    /:5:27: this output takes scores, but `tokens` gives sentences/,
  ],
  ['include: p.yaml', /:5:10: `p.yaml` includes itself/],
  ['include: quikstart', /Did you mean `quickstart`/],
])('a mistake is found before anything runs: %s', async (text, message) => {
  await expect(compile({ 'p.yaml': HEAD + text })).rejects.toThrow(message);
});

test('a bad value is blamed on the --set that gave it', async () => {
  const files = {
    'p.yaml': `${HEAD}  lm: { stage: lm, inputs: tokens, params: { order: $order } }`,
  };
  await expect(compile(files, ['order=0'])).rejects.toThrow(/^--set order=0: lm param `order`/);
  await expect(compile(files, ['orde=1'])).rejects.toThrow(/^--set orde=1: unknown var/);
});

test('a variant beats --set, which beats the file, which beats what it includes', async () => {
  const files = {
    'parts/base.yaml': `${HEAD}  lm: { stage: lm, inputs: tokens, params: { order: $order } }`,
    'p.yaml':
      'include: parts/base.yaml\nvars: { order: 4 }\nvariants: { a: , b: { order: 2 }, c: { order: null }, d: { lm.order: 1 } }',
  };
  const orders = async (set?) =>
    (await compile(files, set)).variants.map(({ nodes }) => nodes.get('lm').params.order);
  expect(await orders()).toEqual([4, 2, 5, 1]);
  expect(await orders(['order=6'])).toEqual([6, 2, 5, 1]);
});

test('a path is relative to where it was given', async () => {
  const files = {
    'parts/base.yaml': `
vars: { a: a.tsv, b: null, c: null, data: '\${env:CTXSMT_TEST_DATA}' }
nodes:
  a: { stage: read, inputs: { text: { file: $a } } }
  b: { stage: read, inputs: { text: { file: $b } } }
  c: { stage: read, inputs: { text: { file: $c/c$$.tsv } } }
  d: { stage: read, inputs: { text: { file: $data/d.tsv } } }`,
    'p.yaml': 'include: parts/base.yaml\nvars: { b: b.tsv }',
  };
  vi.stubEnv('CTXSMT_TEST_DATA', 'sets');
  const { w, nodes } = await compile(files, ['c=$here']);
  const path = (name) => nodes.get(name).inputs.text[0].path;
  expect([path('a'), path('b')]).toEqual([w.path('parts/a.tsv'), w.path('b.tsv')]);
  expect([path('c'), path('d')].map((p) => relative('.', p))).toEqual([
    '$here/c$.tsv',
    'sets/d.tsv',
  ]);
});

test('a node that is switched off takes its dependents along, unless they can do without it', async () => {
  const { variants } = await compile({ 'p.yaml': 'include: phrase-context' });
  const [baseline, word] = ['baseline', 'word'].map(
    (name) => variants.find((variant) => variant.name === name).nodes,
  );
  expect(baseline.has('memory')).toBe(false);
  expect(Object.keys(baseline.get('tune').inputs)).toEqual(['sentences', 'table', 'lm']);
  expect(word.get('tune').inputs.context[0].node).toBe(word.get('dev-classify'));
  expect(word.get('extract')).toBe(baseline.get('extract'));
  expect([baseline.get('tune').id, word.get('tune').id, word.get('lm').id]).toEqual([
    'baseline/tune',
    'word/tune',
    'lm',
  ]);
});

test('a list inside a text makes a list of inputs', async () => {
  const files = {
    'p.yaml':
      'include: phrase-context\nnodes:\n  $part-more: { for: { part: [train, dev, test] }, stage: words, inputs: $part-tokens }',
  };
  const { nodes } = await compile(files, ['layers=word,more']);
  expect(nodes.get('dev-features').inputs.layers.map(({ node }) => node.name)).toEqual([
    'dev-word',
    'dev-more',
  ]);
});

test('$exists says whether a path, relative to where it was given, is there', async () => {
  const order = '{ $case: { $exists: $path }, true: 2, false: 4 }';
  const pipeline = (path) =>
    `${HEAD.replace('order: 3', `path: ${path}`)}  lm: { stage: lm, inputs: tokens, params: { order: ${order} } }`;
  const orders = [];
  for (const path of ['there', 'absent', 'null'])
    orders.push(
      (await compile({ 'p.yaml': pipeline(path), there: '' })).nodes.get('lm').params.order,
    );
  expect(orders).toEqual([2, 4, 4]);
});

test('$else is the entry of a $case that names no other', async () => {
  const order = "{ $case: $size, small: 2, 'null': 3, $else: 4 }";
  const pipeline = (size) =>
    `${HEAD.replace('order: 3', `size: ${size}`)}  lm: { stage: lm, inputs: tokens, params: { order: ${order} } }`;
  const orders = [];
  for (const size of ['small', 'null', 'large'])
    orders.push((await compile({ 'p.yaml': pipeline(size) })).nodes.get('lm').params.order);
  expect(orders).toEqual([2, 3, 4]);
});
