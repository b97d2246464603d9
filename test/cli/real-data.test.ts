import { expect } from 'vitest';
import { workspace } from '../support/cli.js';
import { SHARED } from '../support/paths.js';
import { sharedLines, sharedTest } from '../support/shared.js';

const SETS = '--set source=en --set target=nl';

// Context needs many occurrences of each phrase: on a sixth of this corpus it gains only 0.3.
sharedTest(
  'on Tatoeba, the baseline is as good as that of Moses, and context beats it',
  async () => {
    const w = workspace();
    const data = `${SHARED}/data/tatoeba-en-nl`;
    const sets = `${SETS} --set dev=${data}/dev.tsv --set test=${data}/test.tsv --set metrics=bleu`;
    const [baseline, word] = await w.records(
      `zcat ${data}/train.tsv.gz | ctxsmt run phrase-context ${sets} --variant baseline --variant word --out out`,
    );
    expect(baseline.bleu).toBeGreaterThanOrEqual(42.9);
    expect(baseline.cased_bleu).toBeGreaterThan(baseline.bleu - 1);
    expect(w.read('out/baseline/test.txt').split('\n')).toHaveLength(2000 + 1);
    expect(word.bleu_delta).toBeGreaterThan(1);
    expect(word.bleu_p).toBeLessThan(0.01);
  },
);

sharedTest('on a slice of Tatoeba, best beats the baseline', async () => {
  const every = (step, name) =>
    sharedLines(`data/tatoeba-en-nl/${name}`)
      .filter((_, k) => k % step === 0)
      .join('\n');
  const w = workspace({
    train: every(12, 'train.tsv.gz'),
    dev: every(4, 'dev.tsv'),
    test: every(3, 'test.tsv'),
  });
  const [baseline, best] = await w.records(
    `ctxsmt run best ${SETS} --set tune.iterations=2 --set train=train --set dev=dev --set test=test --set ltag=null --set rescorerWords=100000`,
  );
  expect(baseline.bleu).toBeGreaterThan(30);
  expect(best.bleu_delta).toBeGreaterThan(1.5);
  expect(best.bleu_p).toBeLessThan(0.01);
});
