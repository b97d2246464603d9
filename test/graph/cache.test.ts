import { cpSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { TOY_FILES, TOY_RESULT } from '../support/toy-pipeline.js';

const RUN = 'ctxsmt run toy.yaml --out out --threads 1';

async function afterOneRun() {
  const w = workspace(TOY_FILES);
  await w.succeed(RUN);
  const ran = async (script, input?) => {
    await w.succeed(script, input);
    return Object.entries(w.statuses()).flatMap(([id, status]) => (status === 'ran' ? [id] : []));
  };
  const plan = async (args = '') =>
    Object.fromEntries(
      (await w.records(`ctxsmt plan toy.yaml ${args}`)).map(({ id, status, why }) => [
        id,
        `${status}: ${why}`,
      ]),
    );
  return { w, ran, plan };
}

test('only what a change touches runs again', async () => {
  const { w, ran } = await afterOneRun();
  expect(w.read('out/baseline/result.txt')).toBe(TOY_RESULT);
  expect(await ran(RUN)).toEqual([]);
  expect(await ran(`${RUN} --set two.text=x`)).toEqual(['two']);
  w.write({ 'in.tsv': 'a\tx\nc\ty\n' });
  expect(await ran(RUN)).toEqual(['read', 'one', 'two']);
  expect(w.read('out/baseline/result.txt')).toBe('a12\tx\nc12\ty\n');
});

test('a node that gives the same bytes again leaves its dependents cached', async () => {
  const { w, ran } = await afterOneRun();
  expect(await ran(`${RUN} --set one.unused=1`)).toEqual(['one']);
  w.write({ 'in.tsv': 'a\tx\r\nb\ty\textra' });
  expect(await ran(RUN)).toEqual(['read']);
});

test("an edit to a stage's code, or to what it imports, reruns it", async () => {
  const { w, ran, plan } = await afterOneRun();
  w.write({ 'join.js': 'export const join = (a, b) => b + a;' });
  expect((await plan()).one).toBe("run: the stage's code changed");
  expect(await ran(RUN)).toEqual(['one', 'two']);
  expect(w.read('out/baseline/result.txt')).toBe('21a\tx\n21b\ty\n');
});

test('paths, names, comments, key order, defaults, times and threads are not in the key', async () => {
  const { w, ran } = await afterOneRun();
  for (const file of ['suffix.js', 'join.js']) cpSync(w.path(file), w.path(`moved/${file}`));
  w.write({
    'moved/other.yaml': `
# The same work in other words.
nodes:
  z: { inputs: y, params: { unused: 0, text: '2' }, stage: ./suffix.js }
  y: { inputs: { pairs: x }, stage: ./suffix.js, params: { text: '1' } }
  x: { stage: read, params: { columns: [1, 2] }, inputs: { text: { file: '-' } } }
`,
  });
  expect(await ran('gzip < in.tsv | ctxsmt run moved/other.yaml --out out --threads 2')).toEqual(
    [],
  );
  expect(Object.keys(w.statuses())).toEqual(['x', 'y', 'z']);
  expect(await ran('ctxsmt run moved/other.yaml --out out', 'other\ttext\n')).toEqual([
    'x',
    'y',
    'z',
  ]);
});

test('nodes with one key run once, however many variants name them', async () => {
  const w = workspace({
    ...TOY_FILES,
    open: '',
    'variants.yaml': `
include: toy.yaml
variants:
  plain: { two.gate: open }
  twin: { two.gate: open, one.unused: 1 }
  other: { first: x }
`,
  });
  await w.succeed('ctxsmt run variants.yaml --out out');
  expect(w.read('arrivals')).toBe('open\n');
  expect(Object.keys(w.statuses())).toEqual([
    'read',
    'plain/one',
    'plain/two',
    'twin/one',
    'twin/two',
    'other/one',
    'other/two',
  ]);
  expect(w.read('out/twin/result.txt')).toBe(TOY_RESULT);
  expect(w.read('out/other/result.txt')).toBe('ax2\tx\nbx2\ty\n');
});

test('plan says what would run and why, and runs nothing', async () => {
  const { w, plan } = await afterOneRun();
  expect(await plan()).toEqual({ read: 'cached: ', one: 'cached: ', two: 'cached: ' });
  expect(await plan('--set one.times=3')).toEqual({
    read: 'cached: ',
    one: 'run: param `times` 1 → 3',
    two: 'maybe: depends on one',
  });
  expect((await plan('--set input=-')).read).toBe('maybe: depends on standard input');
  w.write({ 'in.tsv': 'new\ttext' });
  expect((await plan()).read).toBe('run: input `text` changed');
  expect((await plan('--cache empty')).two).toBe('run: it has not run before');
  expect(w.list('cache/entries-1')).toHaveLength(3);
});

test('the cache can be listed, measured and pruned', async () => {
  const { w, ran } = await afterOneRun();
  const entries = await w.records('ctxsmt cache list');
  const bytes = entries.reduce((sum, entry) => sum + entry.bytes, 0);
  expect(entries.map(({ node }) => node).sort()).toEqual(['one', 'read', 'two']);
  expect(await w.records('ctxsmt cache size')).toMatchObject([{ entries: 3, bytes }]);
  expect(await w.records('ctxsmt cache prune')).toMatchObject([{ removed: 0 }]);

  const age = (node, days) =>
    utimesSync(
      w.path(`cache/entries-1/${entries.find((e) => e.node === node).key}`),
      0,
      Date.now() / 1000 - days * 86400,
    );
  age('one', 3);
  age('two', 1);
  expect(await w.records('ctxsmt cache prune --older-than 2d')).toMatchObject([{ removed: 1 }]);
  expect(await ran(RUN)).toEqual(['one']);
  age('two', 1);
  // An entry says how long it took, so its size may change when it is made again.
  const size = async () => (await w.records('ctxsmt cache size'))[0].bytes;
  expect(await w.records(`ctxsmt cache prune --max-size ${(await size()) - 1}`)).toMatchObject([
    { removed: 1 },
  ]);
  expect(await ran(RUN)).toEqual(['two']);
  w.write({ 'cache/mine.txt': 'not an entry' });
  const left = await size();
  expect(await w.records('ctxsmt cache prune --all')).toEqual([{ removed: 3, bytes: left }]);
  expect(w.has('cache/mine.txt')).toBe(true);
  expect(w.list('cache/scratch')).toEqual([]);
  expect(await w.fail('ctxsmt cache prune --max-size lots', 2)).toContain('500M');
});
