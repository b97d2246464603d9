import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';
import { corpusLines } from '../support/pipe.js';
import { dataOf, pageTest, sharingBrowser } from '../support/report.js';
import { TOY_FILES } from '../support/toy-pipeline.js';

const HOSTILE = '</script><script>alert(1)</script> <!-- <img src=x onerror=alert(2)>';
const TREES = join(ROOT, 'fixtures/quickstart.en.ptb');
const HELD_OUT = corpusLines().filter((_, line) => line % 30 === 0);

const w = new Workspace({
  ...TOY_FILES,
  'train.tsv': corpusLines()
    .filter((line) => !HELD_OUT.includes(line))
    .join('\n'),
  'test.tsv': [...HELD_OUT, `${HOSTILE}\t${HOSTILE}`].join('\n'),
  'all.yaml': `
description: ${HOSTILE}
include: phrase-context
vars: { source: en, target: nl, train: train.tsv, test: test.tsv, ltag: ${TREES}, ud: ${TREES}, share: 1 }
nodes:
  train-sample: { stage: sample, params: { share: $share }, inputs: train-uncleaned }
  train-tokens: { stage: clean, inputs: train-sample }
variants:
  small: { share: 0.25 }
  rich: { grammar: hiero, layers: [ltag], dependencies: [pr] }
  tagged: { tags: [ltag], table: tagged-table, target-ltag.anyLanguage: true } # English tags on Dutch will do for a picture
`,
});
const RUN =
  'ctxsmt run all.yaml --variant baseline --variant small --variant rich --variant tagged --set tune.iterations=1 --threads 1';
let rows;
beforeAll(async () => (rows = await w.records(`${RUN} --out out`)));
afterAll(() => w.remove());
sharingBrowser();

const full = () => w.path('out/report.html');
const textsOf = (page, selector) => page.locator(selector).allTextContents();
const eventually = (read) => expect.poll(read, { timeout: 120_000 });
const translations = (variant) => w.read(`out/${variant}/test.txt`).trimEnd().split('\n');

/** The report of another pipeline. */
const reportOf = (name, files) => async () => {
  w.write(files);
  await w.succeed(`ctxsmt run ${name}.yaml --threads 1 --out ${name}`);
  return w.path(`${name}/report.html`);
};

test('the exports hold the rows, and the page holds what variants share only once', () => {
  const [names, ...lines] = w.read('out/results.csv').split('\n');
  const column = names.split(',').indexOf('bleu_low');
  rows.forEach(({ bleu, bleu_low }, v) => {
    expect(Number(lines[v].split(',')[column])).toBe(bleu_low);
    for (const file of ['md', 'tex'])
      expect(w.read(`out/results.${file}`)).toContain(bleu.toFixed(2));
  });
  const page = w.read('out/report.html');
  const parts = dataOf(page).variants.flatMap(({ parts }) => parts);
  expect(new Set(parts.filter(({ part }) => part === 'pairs').map(({ blob }) => blob)).size).toBe(
    1,
  );
  expect(page).toMatch(/@observablehq\/plot [\d.]+\n\nCopyright/);
});

test("the timeline has each node's work within its own time, and after that of its inputs", () => {
  const nodes = JSON.parse(w.read('out/run.json')).nodes.filter(({ status }) => status === 'ran');
  const endOf = ({ work }) => Math.max(...work.map(([, , end]) => end));
  for (const { start, seconds, work, inputs } of nodes) {
    for (const [thread, from, to] of work) {
      expect(thread).toBe(1);
      const times = [start - 0.05, from, to, start + seconds + 0.5];
      expect(times).toEqual(times.toSorted((a, b) => a - b));
    }
    for (const input of nodes.filter(({ id }) => inputs.includes(id)))
      expect(endOf(input)).toBeLessThan(start + 0.05);
  }
  expect(nodes.find(({ id }) => id === 'baseline/align').work).not.toEqual([]);
});

test('only variants that differ in nothing but their training set share a learning curve', () => {
  const { baseline, small, rich } = Object.fromEntries(
    dataOf(w.read('out/report.html')).variants.map(({ name, training }) => [name, training]),
  );
  expect(small.system).toBe(baseline.system);
  expect(rich.system).not.toBe(baseline.system);
  expect(small.pairs / baseline.pairs).toBeCloseTo(0.25, 1);
});

pageTest(
  'the page has the intervals, the charts and the graph of each variant',
  full,
  async (page) => {
    const { bleu_low, bleu_high } = rows[0];
    expect(await textsOf(page, '.figures td')).toContain(
      `[${bleu_low.toFixed(2)}, ${bleu_high.toFixed(2)}]`,
    );
    expect(await textsOf(page, 'h3')).toEqual([
      'BLEU',
      'Difference from the baseline',
      'Learning curve',
      'Tuning',
      'Gain ratios',
      'Dependency distances',
      'Graph',
      'Threads',
    ]);
    expect(await textsOf(page, 'svg[aria-label="Threads"] title')).toContainEqual(
      expect.stringMatching(/^baseline\/align: [\d.]+ s to [\d.]+ s$/),
    );
    expect(await textsOf(page, 'svg[aria-label="Gain ratios"] text')).toContain('ltag-1');
    expect(await textsOf(page, '.node')).toContainEqual(
      expect.stringMatching(/memoryran [\d.]+ s$/),
    );
    expect(await page.locator('.implied:visible').count()).toBe(0);
    await page.locator('.node', { has: page.getByText('test-decode', { exact: true }) }).hover();
    expect(await page.locator('.implied:visible').count()).toBeGreaterThan(0);
    await page.getByLabel('Variant', { exact: true }).selectOption('baseline');
    expect(await textsOf(page, '#variant h3')).toEqual(['Tuning', 'Graph']);
    expect(await textsOf(page, '.node text')).not.toContain('memory');
  },
);

pageTest(
  'after a cached run, the graph says so',
  () => w.succeed(`${RUN} --out again`).then(() => w.path('again/report.html')),
  async (page) => {
    for (const time of await textsOf(page, '.node .time')) expect(time).toMatch(/^cached/);
    const tune = (out) =>
      JSON.parse(w.read(`${out}/run.json`)).nodes.find(({ id }) => id === 'rich/tune');
    const { seconds } = tune('out');
    expect(tune('again')).toMatchObject({ seconds: 0, savedSeconds: seconds });
    expect(await textsOf(page, '.node')).toContainEqual(
      expect.stringContaining(`tunecached (${seconds.toFixed(seconds < 10 ? 2 : 0)} s)`),
    );
  },
);

pageTest('the page alone gives the table in each format', full, async (page) => {
  for (const name of ['Markdown', 'CSV', 'LaTeX']) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(
      w.read(`out/${download.suggestedFilename()}`),
    );
  }
});

pageTest(
  'any two variants are compared, a page at a time, with their differences marked',
  full,
  async (page) => {
    await page.getByLabel('First variant').selectOption('rich');
    await page.getByLabel('Second variant').selectOption('small');
    const [rich, small] = ['rich', 'small'].map(translations);
    const differing = rich.filter((text, s) => text !== small[s]).slice(0, 10);
    await eventually(() => textsOf(page, '.first .content')).toEqual(
      [...differing, ...rich.filter((text, s) => text === small[s])].slice(0, 10),
    );
    await page.getByLabel('Order').selectOption('by line');
    expect(await textsOf(page, '.first .content')).toEqual(rich.slice(0, 10));
    await page.getByRole('button', { name: 'Next' }).click();
    await eventually(() => textsOf(page, '.second .content')).toEqual(small.slice(10, 20));
    await page.getByLabel('only differences').check();
    expect(await textsOf(page, '.first .content')).toEqual(differing);
    expect(await page.locator('article:has(mark)').count()).toBe(differing.length);
  },
);

pageTest('a sentence opens to its tags on both sides and its nested rules', full, async (page) => {
  await page.getByLabel('First variant').selectOption('tagged');
  await page.getByLabel('Second variant').selectOption('rich');
  await eventually(() => textsOf(page, '.second .label')).toContain('rich');
  for (const summary of await page.locator('article summary').all()) await summary.click();
  await eventually(() => page.locator('.analysis.second').count()).toBe(10);
  const labels = await textsOf(page, 'article:first-child .tags tr > :first-child');
  expect(labels).toEqual(['target', 'ltag', 'source', 'ltag', 'dependency', 'head']);
  expect(await page.locator('.second .rule .rule').count()).toBeGreaterThan(0);
  expect(await page.locator('.first .rule .rule').count()).toBe(0);
});

pageTest('search finds markup in the corpus, which stays text', full, async (page) => {
  await page.getByLabel('Search').fill('</SCRIPT>');
  await eventually(() => textsOf(page, '.source .content')).toEqual([HOSTILE]);
  await page.getByText('Tags and derivation').click();
  await eventually(() => textsOf(page, '.rule .from')).toContain('</script> ');
  expect(await textsOf(page, 'main > p')).toEqual([HOSTILE]);
  expect(await page.locator('img, main script').count()).toBe(0);
  await page.getByLabel('Search').fill('no such words');
  expect(await page.locator('article').count()).toBe(0);
});

const ENGINES = Array.from({ length: 16 }, (_, e) => `engine${e}`);
const jsonLines = (line) =>
  Array.from({ length: 2000 }, (_, s) => JSON.stringify({ id: s + 1, ...line(s + 1) })).join('\n');

pageTest(
  'sixteen systems of 2,000 sentences, with only translations and scores',
  reportOf('engines', {
    'pairs.ndjson': jsonLines((s) => ({ source: `zin ${s}.`, target: `this is sentence ${s}` })),
    ...Object.fromEntries(
      ENGINES.map((name) => [
        `${name}.ndjson`,
        jsonLines((s) => ({ text: `this is sentence ${s} by ${name} here` })),
      ]),
    ),
    'engines.yaml': `
vars: { engine: null }
nodes:
  marks:
    stage: score
    params: { metrics: [chrf] }
    inputs: { translations: { file: $engine }, references: { file: pairs.ndjson } }
variants: { ${ENGINES.map((name) => `${name}: { engine: ${name}.ndjson }`).join(', ')} }
outputs: { table: { test: marks } }
`,
  }),
  async (page) => {
    expect(await textsOf(page, 'h3')).toEqual(['chrF', 'Graph', 'Threads']);
    await page.getByLabel('Second variant').selectOption('engine15');
    await page.getByLabel('Search').fill('zin 1999.');
    await eventually(() => textsOf(page, 'mark')).toEqual(['engine0', 'engine15']);
    expect(await textsOf(page, '.reference .content')).toEqual(['this is sentence 1999']);
    expect(await page.locator('article summary').count()).toBe(0);
    expect(await textsOf(page, '.figures th')).toEqual(['variant', 'chrF', '95% CI']);
  },
);

pageTest(
  'where a lower score is better, it wins; and a node may be called pack',
  reportOf('rates', {
    'three.ndjson': [1, 2, 3]
      .map((id) => JSON.stringify({ id, source: 'x', target: 'a b c d' }))
      .join('\n'),
    ...Object.fromEntries(
      Object.entries({
        one: ['a b c x', 'a x x x', 'a b c d'],
        two: ['a b c x', 'a b c d', 'a b x x'],
      }).map(([name, texts]) => [
        `${name}.ndjson`,
        texts.map((text, s) => JSON.stringify({ id: s + 1, text })).join('\n'),
      ]),
    ),
    'rates.yaml': `
vars: { engine: null }
nodes:
  pack:
    stage: score
    params: { metrics: [wer] }
    inputs: { translations: { file: $engine }, references: { file: three.ndjson } }
variants: { one: { engine: one.ndjson }, two: { engine: two.ndjson } }
outputs: { table: { test: pack } }
`,
  }),
  async (page) => {
    await page.getByLabel('Order').selectOption('where the second wins');
    await eventually(() => textsOf(page, '.source .label')).toEqual(['line 2', 'line 1', 'line 3']);
    expect(await textsOf(page, '.first > small')).toEqual(['WER 75.0', 'WER 25.0', 'WER 0.0']);
    await page.getByLabel('Order').selectOption('where the first wins');
    expect(await textsOf(page, '.source .label')).toEqual(['line 3', 'line 1', 'line 2']);
    expect(await textsOf(page, '.node text:not(.time)')).toEqual([
      'pack',
      'interval',
      'report-pack',
    ]);
  },
);

pageTest(
  'a pipeline with no scores and no translations has its graph',
  reportOf('toy', {}),
  async (page) => {
    expect(await textsOf(page, 'h3')).toEqual(['Graph', 'Threads']);
    expect(await textsOf(page, '.node text:not(.time)')).toEqual(['read', 'one', 'two']);
    expect(await page.locator('#results, #sentences').count()).toBe(0);
  },
);
