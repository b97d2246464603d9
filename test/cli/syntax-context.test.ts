import { expect, test } from 'vitest';
import { COMMON_CACHE, workspace } from '../support/cli.js';
import { CORPUS } from '../support/pipe.js';

const stagesThatRan = (w) =>
  new Set(
    JSON.parse(w.read('out/run.json'))
      .nodes.filter(({ status }) => status === 'ran')
      .map(({ stage }) => stage),
  );

test('a swap from LTAG to CCG reruns the tagger and what follows it, and the model ships with its tagger', async () => {
  const w = workspace();
  await w.succeed('ctxsmt run quickstart --variant ltag --set tune.iterations=1');
  await w.succeed('ctxsmt run quickstart --variant ccg --set tune.iterations=1 --out out');
  const ran = stagesThatRan(w);
  expect(['tokenize', 'align', 'extract', 'lm'].filter((stage) => ran.has(stage))).toEqual([]);
  expect(['train-tagger', 'tag', 'classify', 'tune'].filter((stage) => !ran.has(stage))).toEqual(
    [],
  );
  expect(
    (await w.succeed('rm -r cache; cut -f1 out/ccg/test.tsv | ctxsmt translate out/ccg/model'))
      .stdout,
  ).toBe(w.read('out/ccg/test.txt'));
});

test.each(['smoothed', 'igtree', 'tribl'])(
  'dependency features work with %s, and give the histogram',
  async (classifier) => {
    const w = workspace({}, COMMON_CACHE);
    // The derivations of the bracketed trees stand in for a dependency treebank.
    const trees = CORPUS.replace('en-nl.tsv', 'en.ptb');
    const sets = `--set source=en --set ud=${trees} --set classifier=${classifier} --set tune.iterations=1`;
    const [row] = await w.records(
      `ctxsmt run phrase-context --variant pr+ir+word ${sets} --out out < ${CORPUS}`,
    );
    expect(row.bleu).toBeGreaterThan(50);
    expect(w.read('out/pr+ir+word/dependency-distances.tsv')).toMatch(
      /^distance\tmodifiers\tparents\nroot\t0\t[1-9]\d*\n0\t[1-9]\d*\t0\n1\t[1-9]/,
    );
  },
);

test('several seeds give their mean, and each variant is tested against the baseline', async () => {
  const w = workspace();
  const run = (sets) =>
    w.records(
      `ctxsmt run quickstart --variant baseline --variant word --set tune.iterations=2 ${sets}`,
    );
  const [one, two, both] = [
    await run('--set seed=1'),
    await run('--set seed=2'),
    await run('--set seeds=1,2 --out out'),
  ];
  expect(stagesThatRan(w).has('tune')).toBe(false);
  expect(w.statuses()).toHaveProperty(['word@2/tune']);
  both.forEach(({ dev_bleu }, v) =>
    expect(dev_bleu).toBeCloseTo((one[v].dev_bleu + two[v].dev_bleu) / 2, 3),
  );
  expect(both[1].bleu_delta).toBeCloseTo(both[1].bleu - both[0].bleu, 3);
  expect(both[1].signatures.bleu_p).toContain('runs:2');
  expect(both[0]).not.toHaveProperty('bleu_p');
});

test('without treebanks, a variant that was asked for fails and the others are skipped, saying how to get them', async () => {
  const w = workspace();
  const run = `ctxsmt run phrase-context --set source=en --set tune.iterations=0 --set train=${CORPUS}`;
  expect(await w.fail(`${run} --variant ccg`)).toMatch(/pmb-en-ccg.*github\.com.*--set ccg=PATH/s);
  expect(await w.fail(`${run} --variant ltag --set data=nowhere`)).toMatch(
    /nowhere\/gum-en\/train\.ptb\.gz does not exist.*GUM/s,
  );
  expect(w.has('cache/entries-1')).toBe(false);
  const { stdout, stderr } = await w.succeed(run);
  expect(stdout.match(/(?<="variant":")[^"]+/g)).toEqual(['baseline', 'word']);
  expect(stderr).toMatch(/skipping ccg, word\+ccg: .*\n.*pmb-en-ccg/);
});
