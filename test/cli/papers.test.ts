import { expect, test } from 'vitest';
import { COMMON_CACHE, ndjson, workspace } from '../support/cli.js';
import { CORPUS } from '../support/pipe.js';

const treebank = (ending) => CORPUS.replace('en-nl.tsv', `en.${ending}`);
const SETS = `--set train=${CORPUS} --set ltag=${treebank('ptb')} --set ud=${treebank('ptb')} --set ccg=${treebank('ccg')} --set tune.iterations=1`;
const stagesThatRan = (w) =>
  JSON.parse(w.read('out/run.json'))
    .nodes.filter(({ status }) => status === 'ran')
    .map(({ stage }) => stage);

async function expectShips(w, variant) {
  expect(
    (await w.succeed(`cut -f1 out/${variant}/test.tsv | ctxsmt translate out/${variant}/model`))
      .stdout,
  ).toBe(w.read(`out/${variant}/test.txt`));
}

test("hiero-context gives the paper's rows and analyses", async () => {
  const w = workspace();
  const run = `ctxsmt run hiero-context --set source=en --set target=nl ${SETS} --out out`;
  await w.succeed(`${run} --variant ltag`);
  await w.succeed(`${run} --variant ccg`);
  expect(
    stagesThatRan(w).filter((stage) => ['tokenize', 'align', 'extract', 'lm'].includes(stage)),
  ).toEqual([]);

  const rows = await w.records(run);
  const papers = 'word pos ccg ltag word+pos word+ccg word+ltag word+ccg+ltag'.split(' ');
  expect(rows.map(({ variant }) => variant)).toEqual([
    'baseline',
    ...papers,
    'pr+ir',
    ...papers.map((name) => `${name}-igtree`),
  ]);
  // The classifier as published rules out what it does not propose.
  for (const { search_options } of rows.slice(-papers.length))
    expect(search_options).toBeLessThan(rows[0].search_options);
  for (const row of rows.slice(1)) {
    expect(row.bleu).toBeGreaterThan(50);
    expect(Object.keys(row)).toEqual(
      expect.arrayContaining([
        'meteor',
        'ter',
        'bleu_p',
        'meteor_p',
        'won',
        'lost',
        'search_options',
        'search_hypotheses',
      ]),
    );
  }
  const [rules, phrases] = ['rule', 'phrase'].map((kind) =>
    JSON.parse(w.read(`out/baseline/${kind}-counts.ndjson`)),
  );
  expect(rules.distinct).toBe(
    (await w.records(`ctxsmt cat hiero-context extract --set source=en --set target=nl ${SETS}`))
      .length,
  );
  expect(rules.total).toBeGreaterThan(phrases.total);
  const nests = ({ spans }) =>
    spans.some(([start, end], k) => k > 0 && start >= spans[k - 1][0] && end <= spans[k - 1][1]);
  expect(
    ndjson(w.read('out/word/derivations.ndjson')).some(({ hypotheses }) => nests(hypotheses[0])),
  ).toBe(true);
  await expectShips(w, 'word+ccg+ltag');
});

test('TRIBL as published leaves the chart decoder fewer rules', async () => {
  const sets = '--set classifier=tribl --set floor=0 --variant baseline --variant word';
  const [baseline, word] = await workspace({}, COMMON_CACHE).records(
    `ctxsmt run hiero-context --set source=en ${SETS} ${sets}`,
  );
  expect(word.search_options).toBeLessThan(baseline.search_options);
  expect(word.bleu).toBeGreaterThan(50);
});

test('the learning curve rises, and tests each size against its own baseline', async () => {
  const variants = ['baseline-eighth', 'context-eighth', 'baseline', 'context']
    .map((name) => `--variant ${name}`)
    .join(' ');
  const [small, smallContext, whole, wholeContext] = await workspace({}, COMMON_CACHE).records(
    `ctxsmt run learning-curve ${SETS} ${variants}`,
  );
  expect(whole.bleu).toBeGreaterThan(small.bleu + 10);
  expect(smallContext.bleu_delta).toBeCloseTo(smallContext.bleu - small.bleu, 3);
  expect(wholeContext.bleu_delta).toBeCloseTo(wholeContext.bleu - whole.bleu, 3);
});

test("target-supertags gives the paper's rows, with an oracle that is no model", async () => {
  const w = workspace({ 'more.en': 'We can help Anna.\n\nThe cat sees a zebra.\n' });
  const sets = `--set source=nl --set target=en --set columns=2,1 --set monolingual=more.en ${SETS}`;
  const rows = await w.records(`ctxsmt run target-supertags ${sets} --out out`);
  const bleu = Object.fromEntries(rows.map((row) => [row.variant, row.bleu]));
  expect(Object.keys(bleu).join(' ')).toBe(
    'baseline pos ltag ltag-tm-only ccg ccg-gram ltag+ccg oracle paper-baseline paper-ltag paper-ccg-gram',
  );
  expect(Math.min(...Object.values<number>(bleu))).toBeGreaterThan(50);
  expect(bleu.oracle).toBeGreaterThanOrEqual(Math.max(bleu.ltag, bleu.ccg));
  expect(stagesThatRan(w).filter((stage) => stage === 'extract')).toHaveLength(1);

  expect(rows.at(-1).bleu_delta).toBeCloseTo(bleu['paper-ccg-gram'] - bleu['paper-baseline'], 3);

  const features = async (node, kind = /./) =>
    Object.keys((await w.records(`ctxsmt cat target-supertags ${node} ${sets}`))[0]).filter(
      (name) => kind.test(name),
    );
  expect(await features('ltag-tm-only/tune', /^ltag\./)).toEqual([
    'ltag.inverse',
    'ltag.inverseLexical',
    'ltag.direct',
    'ltag.inverseTags',
  ]);
  expect(await features('paper-ccg-gram/tune', /^(reordering|ccg\.(lm|words))/)).toEqual([
    'ccg.lm',
    'ccg.words',
  ]);
  expect(await features('ccg-gram/grammaticality-weights')).toEqual(['score', 'grammaticality']);
  expect((await w.succeed(`ctxsmt cat target-supertags ccg-lm ${sets}`)).stdout).toContain(
    '"word":"zebra"',
  );
  await expectShips(w, 'ltag+ccg');
  await expectShips(w, 'ccg-gram');
  expect(await w.fail('ctxsmt translate out/oracle/model')).toContain('cannot take new text');
});
