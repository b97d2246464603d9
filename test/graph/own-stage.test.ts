import { expect, test } from 'vitest';
import { COMMON_CACHE, workspace } from '../support/cli.js';
import { CORPUS } from '../support/pipe.js';

/** A pipeline whose words come from a user's stage. */
function withLayerStage(body, params = '{}', more = {}) {
  return workspace(
    {
      'my stages/layer.mjs': `
import { defineStage, types } from 'ctxsmt';
import { map } from 'rxjs';
import { z } from 'zod';
import helper from '../lib/helper.cjs';
export default defineStage({
  name: 'mine', summary: '', params: ${params}, input: { name: 'sentences', type: types.sentences }, output: types.layer,
  operator: (params) => map(${body}),
});`,
      'lib/helper.cjs': "module.exports = require('./inner');",
      'lib/inner.js': "module.exports = 'first';",
      'p.yaml':
        'include: quickstart\nnodes:\n  $part-word: { for: { part: [train, dev, test] }, stage: my stages/layer.mjs, inputs: $part-tokens }',
      ...more,
    },
    COMMON_CACHE,
  );
}

const firstTag = async (w, sets = '') =>
  (await w.records(`ctxsmt cat p.yaml dev-word ${sets}`))[0].tags[0];

test('an edit to a file that CommonJS code requires reruns the stage', async () => {
  const w = withLayerStage("({ id }) => ({ id, layer: 'x', tags: [helper] })");
  expect(await firstTag(w)).toBe('first');
  w.write({ 'lib/inner.js': "module.exports = 'second';" });
  expect(await firstTag(w)).toBe('second');
});

test('a param is transformed once', async () => {
  const params =
    "{ n: z.number().transform((n) => 2 * n).default(0), re: z.string().transform((s) => new RegExp(s)).prefault('a') }";
  const w = withLayerStage(
    "({ id }) => ({ id, layer: 'x', tags: [params.n + params.re.source] })",
    params,
  );
  expect(await firstTag(w, '--set dev-word.n=5')).toBe('10a');
  expect(await firstTag(w, '--set dev-word.re=b')).toBe('0b');
});

test.each([
  ["({ id }) => ({ id, layer: 'x', tag: [] })", 'field `tags`'],
  ['() => undefined', 'expected object'],
  ['async (sentence) => sentence', 'it is a promise'],
])('a wrong record is blamed on the stage that gave it: %s', async (body, message) => {
  expect(await withLayerStage(body).fail('ctxsmt cat p.yaml dev-features --variant word')).toMatch(
    new RegExp(`dev-word: the stage gave a record.*${message}`),
  );
});

test("a model folder carries the user's code with it", async () => {
  const w = withLayerStage('({ id, source }) => ({ id, layer: helper, tags: source })', '{}', {
    'lib/helper.cjs': "module.exports = 'word';",
  });
  await w.succeed(
    'ctxsmt run p.yaml --variant word --set tune.iterations=0 --cache cache --out out; rm -r cache lib "my stages"; mv out/word/model moved',
  );
  expect((await w.succeed('cut -f1 out/word/test.tsv | ctxsmt translate moved')).stdout).toBe(
    w.read('out/word/test.txt'),
  );
});

test('an extra output is written whole or not at all', async () => {
  const w = workspace({ 'kept.json': 'old' });
  await w.fail('echo nonsense | ctxsmt stage clean --output dropped=kept.json');
  expect([w.list('.'), w.read('kept.json')]).toEqual([['kept.json'], 'old']);
  await w.succeed(
    `yes ${CORPUS} | head -20 | xargs cat > big || true; ctxsmt stage tokenize < big | ctxsmt stage clean --set maxLength=5 --output dropped=all > /dev/null`,
  );
  await w.succeed(
    'ctxsmt stage tokenize < big | ctxsmt stage clean --set maxLength=5 --output dropped=kept.json | head -1',
  );
  expect(w.read('kept.json')).toBe(w.read('all'));
});
