import { from, lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { inspect } from '../../src/stages/corpus/inspect.js';
import { corpusLines } from '../support/pipe.js';
import { sharedLines, sharedTest } from '../support/shared.js';

const rows = corpusLines().map((line) => line.split('\t'));
const pairsOf = (all) => all.map(([source, target], k) => ({ id: k + 1, source, target }));
async function warningsOf(train, inputs = {}, target = 'nl') {
  const warnings = await lastValueFrom(
    from(pairsOf(train)).pipe(inspect({ source: 'en', target }, inputs), toArray()),
  );
  return warnings.map(({ kind, set, count }) => [kind, set, count]);
}
const swap = ([source, target]) => [target, source];

test('a sound corpus gets no warning', async () => {
  expect(await warningsOf(rows.slice(20), { test: pairsOf(rows.slice(0, 20)) })).toEqual([]);
});

test('test sentences that are in train are counted, whatever their case', async () => {
  const test = pairsOf(rows.slice(0, 20).map(([source, target]) => [source.toUpperCase(), target]));
  expect(await warningsOf(rows.slice(13), { test })).toEqual([['overlap', 'test', 7]]);
});

test('targets that copy their source are counted', async () => {
  expect(await warningsOf(rows.map((row, k) => (k < 40 ? [row[0], row[0]] : row)))).toEqual([
    ['copies', 'train', 40],
  ]);
});

test('swapped sides are found in a part of a corpus, in a dev set, and in the whole', async () => {
  const [[kind, , count]]: any = await warningsOf(
    rows.map((row, k) => (k % 20 === 0 ? swap(row) : row)),
  );
  expect([kind, count > 28 && count <= 35]).toEqual(['swapped', true]);
  expect(await warningsOf(rows.slice(20), { dev: pairsOf(rows.slice(0, 20).map(swap)) })).toEqual([
    ['swapped', 'dev', expect.any(Number)],
  ]);
  expect(await warningsOf(rows.map(swap))).toEqual([['swapped', 'train', expect.any(Number)]]);
});

test('a line that one side lacks shifts all that follows', async () => {
  const shifted = rows.slice(0, -1).map(([source], k) => [source, rows[k < 400 ? k : k + 1][1]]);
  expect(await warningsOf(shifted)).toEqual([['shifted', 'train', 298]]);
});

sharedTest('real corpora get no false alarm', async () => {
  for (const [name, target] of [
    ['office-help-en-de', 'de'],
    ['bible-en-es', 'es'],
  ]) {
    const train = sharedLines(`data/${name}/train.tsv.gz`)
      .slice(0, 8000)
      .map((line) => line.split('\t'));
    expect(await warningsOf(train, {}, target)).toEqual([]);
  }
});
