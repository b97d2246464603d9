import { gzipSync } from 'node:zlib';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';
import { CORPUS } from '../support/pipe.js';

const OWN = 'best --variant best --set tune.iterations=1 --set rescorerWords=10000';
const BEST = `${OWN} --set train=${CORPUS}`;

test('best needs no treebank and no language, and its model translates as the run did', async () => {
  const w = workspace();
  // A test set that is held out would join the model's memory.
  await w.succeed(`awk 'NR % 10' ${CORPUS} > train.tsv && awk 'NR % 10 == 0' ${CORPUS} > test.tsv`);
  const best = `${OWN} --set train=train.tsv --set dev=test.tsv --set test=test.tsv`;
  const { stderr } = await w.succeed(`ctxsmt run ${best} --out out --threads 2`);
  const { nodes, notes } = JSON.parse(w.read('out/run.json'));
  expect(stderr).toMatch(/best: layers: word, shape\n.*best: treebank: none was found/);
  expect(notes.best.layers).toEqual(['word', 'shape']);
  expect(nodes.map(({ stage }) => stage)).toEqual(
    expect.arrayContaining(['train-joint', 'train-rescorer', 'class-lm', 'classify', 'respell']),
  );
  await w.succeed(`ctxsmt run ${best} --out alone --threads 1 --cache other`);
  await w.succeed('diff -r out/best alone/best && mv out/best/model moved && rm -r cache');

  // Enough lines for some batches to go to other threads.
  const lines = 'for n in {1..8}; do cut -f1 out/best/test.tsv; done > lines';
  const { stdout } = await w.succeed(`${lines}; ctxsmt translate moved --threads 2 < lines`);
  expect(stdout.split('\n').length).toBeGreaterThan(200);
  expect(stdout).toBe(w.read('out/best/test.txt').repeat(8));

  const [{ steps }] = await w.records('ctxsmt explain moved "We need your tables." --json');
  expect(steps.map(({ target }) => target).join(' ')).toContain('tafel');
  expect(await w.fail('ctxsmt export moved --out moses')).toContain('Moses has no counterpart');
  const [shape, ...vectors] = await w.records(`ctxsmt cat ${best} joint-jumps --cache other`);
  expect(vectors.find(({ source }) => source === 'help').vector).toHaveLength(shape.width);
});

test('best takes a syntax layer where its treebank is there', async () => {
  const trees = gzipSync(readFileSync(join(ROOT, 'fixtures/quickstart.en.ptb')));
  const w = workspace({ 'data/gum-en/train.ptb.gz': trees });
  const planOf = async (sets) => (await w.succeed(`ctxsmt plan ${BEST} ${sets}`)).stdout;
  expect(await planOf('--set source=en --set data=data')).toContain('train-ltag');
  const run = `ctxsmt run ${BEST} --set source=en --set data=data --set train=-`;
  expect(await w.fail(run)).toMatch(/best: layers: word, shape, ltag\n.*found data\/gum-en/);
  for (const sets of ['--set source=en', '--set source=nl --set data=data'])
    expect(await planOf(sets)).not.toContain('tagger');
});
