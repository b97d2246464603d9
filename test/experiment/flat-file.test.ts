import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { flatFile } from '../../src/experiment/flat-file.js';
import { openPipeline, selectVariants } from '../../src/experiment/open.js';
import { compilePipeline } from '../../src/graph/pipeline/compile.js';
import { catalog } from '../../src/stages/catalog.js';
import { COMMON_CACHE, workspace } from '../support/cli.js';
import { CORPUS } from '../support/pipe.js';

const ignore = () => undefined;

/** All that decides a variant's results, with no name of a node in it. */
function contentOf({ name, table, files, model }) {
  const known = new Map();
  const numbers = new Map();
  function source({ node, port, path, prefix }) {
    if (!node) return [path, prefix];
    if (!known.has(node)) {
      const inputs = Object.entries<any>(node.inputs).map(([key, all]) => [key, all.map(source)]);
      const text = JSON.stringify([node.module, node.params, inputs, node.resources]);
      if (!numbers.has(text)) numbers.set(text, numbers.size);
      known.set(node, numbers.get(text));
    }
    return [known.get(node), port];
  }
  const outputs = [
    table.map(([prefix, all]) => [prefix, all.map(source)]),
    [...files].sort(([a], [b]) => (a < b ? -1 : 1)).map(([file, output]) => [file, source(output)]),
    model && [source(model.input), source(model.output)],
  ];
  return { name, outputs, nodes: [...numbers.keys()] };
}

async function expectSame(w, pipeline, selection) {
  const text = flatFile(await selectVariants(pipeline, selection, ignore)).join('\n');
  w.write({ 'elsewhere/flat.yaml': text });
  const [original, flat] = [
    await openPipeline(pipeline, selection, ignore),
    await openPipeline(w.path('elsewhere/flat.yaml'), {}, ignore),
  ];
  expect(flat.variants.map(contentOf)).toEqual(original.variants.map(contentOf));
  return text;
}

test.each([...catalog.pipelines.keys()])(
  '%s is the same graph when it is printed flat',
  async (name) => {
    const w = workspace();
    const set = name === 'system-combination' ? ['systems=some', 'data=d'] : ['data=d'];
    const { variants } = await compilePipeline(name, { set }, catalog);
    for (const variant of variants) {
      const text = await expectSame(w, name, { set, variants: [variant.name] });
      expect(text).not.toMatch(/^include|^repeat|^ +(for|when):|\$case|\$exists|<<|[&*]a\d/m);
    }
    await expectSame(w, name, { set, variants: variants.map((variant) => variant.name) });
  },
);

test('repeats, resources, and text that looks like a var or like YAML survive', async () => {
  const set = [
    'seeds=1,2',
    'train=$odd: [name], #1.tsv',
    'resources.tune.memory=2G',
    'columns=$a,${b}',
  ];
  await expectSame(workspace(), 'quickstart', { set, variants: ['baseline', 'ccg'] });
});

test('running the print gives the same bytes from the same cache entries', async () => {
  const w = workspace({}, COMMON_CACHE);
  const options = '--set source=en --set tune.iterations=1 --set classes=10 --variant word';
  const run = await w.succeed(`ctxsmt run phrase-context ${options} --out one < ${CORPUS}`);
  await w.succeed(`ctxsmt graph phrase-context ${options} --format yaml > flat.yaml`);
  const again = await w.succeed(`ctxsmt run flat.yaml --out two < ${CORPUS}`);
  expect(again.stdout).toBe(run.stdout);
  expect(new Set(Object.values(w.statuses('two')))).toEqual(new Set(['cached']));
  await w.succeed('diff -r one/word two/word');
});

test('minimal is flat and short, and has every step', () => {
  const text = readFileSync(catalog.pipelines.get('minimal'), 'utf8');
  const { include, nodes, variants } = parse(text);
  expect(text.split('\n').length).toBeLessThan(100);
  expect([
    include,
    text.match(/\bfor:|\$case|\$exists/),
    Object.keys(nodes).join().includes('$'),
  ]).toEqual([undefined, null, false]);
  expect(Object.values<any>(nodes).map(({ stage }) => stage)).toEqual(
    expect.arrayContaining(
      'tokenize supertag-load align extract featurize classify decode rerank score'.split(' '),
    ),
  );
  expect(variants).toEqual({
    baseline: null,
    ltag: { supertags: 'ltag' },
    ccg: { supertags: 'ccg' },
  });
});

test('minimal finds the supertags beside each file, and skips the variants that have none', async () => {
  const w = workspace({}, COMMON_CACHE);
  await w.succeed(
    `for end in '' .ccg; do head -600 ${CORPUS}$end > a.tsv$end; tail -40 ${CORPUS}$end > b.tsv$end; done`,
  );
  const { stdout, stderr } = await w.succeed(
    'ctxsmt run minimal --set train=a.tsv --set test=b.tsv --set tune.iterations=0',
  );
  expect(stdout.match(/(?<="variant":")\w+/g)).toEqual(['baseline', 'ccg']);
  expect(stderr).toMatch(/skipping ltag: .*\.tsv\.ltag does not exist\n.*word\|POS\|supertag/);
});
