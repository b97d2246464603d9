import { mkdtempSync } from 'node:fs';
import { expect, test } from 'vitest';
import { align, extract, tokenize } from '../../src/index.js';
import { workspace } from '../support/cli.js';
import { corpusLines, listener, through } from '../support/pipe.js';

/** Several times the fixture, so that there are several chunks and runs. */
const lines = [1, 2, 3, 4, 5].flatMap((copy) =>
  corpusLines().map((line) => line.replace(/\b\w{5,}/g, `$&${copy}`)),
);

test.each([
  ['extract', (runtime) => extract({}, {}, runtime)],
  ['extract with gaps', (runtime) => extract({ grammar: 'hiero' }, {}, runtime)],
])('%s spills when memory is short, and gives the same', async (_, operator) => {
  const w = workspace();
  const aligned = await through(lines, tokenize(), align({ iterations: 1 }));
  const within = async (memory) => {
    const { heard, runtime } = listener();
    const folders = [];
    const scratch = () => folders[folders.push(mkdtempSync(w.path('spill'))) - 1];
    const records = await through(aligned, operator({ ...runtime, memory, scratch }));
    return {
      json: JSON.stringify([records, heard], (_, value) =>
        ArrayBuffer.isView(value) ? (value as any).join() : value,
      ),
      folders,
    };
  };
  const [roomy, short] = [await within(1e10), await within(1e5)];
  expect([roomy.folders.length, short.folders.length]).toEqual([0, 1]);
  expect(short.json === roomy.json).toBe(true);
});

test('align gives the same links when it has no room to keep its look-ups', async () => {
  const linksWithin = (memory) => through(corpusLines(), tokenize(), align({}, {}, { memory }));
  expect(await linksWithin(1)).toEqual(await linksWithin(1e10));
});

test('--memory changes no byte of a run, leaves no file behind, and says when the models do not fit', async () => {
  const w = workspace({ 'corpus.tsv': lines.join('\n') });
  const run = async (cache, options) => {
    const { stderr } = await w.succeed(
      `ctxsmt run quickstart --variant baseline --set train=corpus.tsv --set tune.iterations=0 --cache ${cache} ${options}`,
    );
    const entries = w
      .list(`${cache}/entries-1`)
      .map((key) => [key, w.list(`${cache}/entries-1/${key}`)]);
    return { stderr, entries };
  };
  const [roomy, short] = [await run('roomy', ''), await run('short', '--memory 1M')];
  // Keys are hashes of the inputs' bytes, and blobs are named by their own.
  expect(short.entries).toEqual(roomy.entries);
  expect(short.stderr).toMatch(/the run took [\d.]+ GB, and --memory is 0.0010 GB/);
  expect(roomy.stderr).not.toContain('--memory');
  expect(await w.fail('ctxsmt run quickstart --memory lots', 2)).toContain(
    '--memory cannot be "lots"',
  );
});
