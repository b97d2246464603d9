import { expect } from 'vitest';
import { workspace } from '../support/cli.js';
import { SHARED } from '../support/paths.js';
import { sharedTest } from '../support/shared.js';

sharedTest('the baseline on Tatoeba is as good as that of Moses', async () => {
  const w = workspace();
  const data = `${SHARED}/data/tatoeba-en-nl`;
  const sets = `--set source=en --set target=nl --set dev=${data}/dev.tsv --set test=${data}/test.tsv`;
  const [row] = await w.records(
    `zcat ${data}/train.tsv.gz | ctxsmt run phrase-context ${sets} --variant baseline --out out`,
  );
  expect(row.bleu).toBeGreaterThanOrEqual(42.9);
  expect(row.cased_bleu).toBeGreaterThan(row.bleu - 1);
  expect(w.read('out/baseline/test.txt').split('\n')).toHaveLength(2000 + 1);
});
