import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openPipeline } from '../../src/experiment/open.js';
import { loadDeclaration } from '../../src/graph/pipeline/load.js';
import { parse, tag, tokenize, trainParser, trainTagger, treebank } from '../../src/index.js';
import { catalog } from '../../src/stages/catalog.js';
import { workspace } from '../support/cli.js';
import { CORPUS, corpusLines, only, through } from '../support/pipe.js';
import { TOY_FILES } from '../support/toy-pipeline.js';

const open = (name, set = []) => openPipeline(name, { set }, () => undefined);
const BAD = ['no such thing', 'nonsense', '-3', 'null', 'true', '[a, a]', '[]', '{a: 1}'];

test.each([
  'minimal',
  'quickstart',
  'best',
  'learning-curve',
  'target-supertags',
  'system-combination',
  'annotators',
])('whatever is wrong with a var of %s is blamed on its --set', async (name) => {
  const misplaced = [];
  let refused = 0;
  for (const [variable, { place }] of loadDeclaration(name, catalog).vars) {
    // The vars of the parts that all share are tried once, with quickstart.
    if (name !== 'quickstart' && /parts.(corpus|context|system|target|treebanks)/.test(place.file))
      continue;
    for (const set of BAD.map((value) => `${variable}=${value}`)) {
      const error = await open(name, [set]).then(
        () => undefined,
        (error) => error,
      );
      if (error) refused++;
      if (error && !(error.name === 'UsageError' && error.message.startsWith(`--set ${set}: `)))
        misplaced.push(`${set} → ${error.message.split('\n')[0]}`);
    }
  }
  expect(misplaced.join('\n')).toBe('');
  expect(refused).toBeGreaterThan(0);
});

test.each([
  ['layers=word,ltg', /^--set layers=word,ltg: .*`ltg`.*\n {2}Did you mean `ltag`/],
  ['layers=syntax', /Choose from: word, shape, corpus, key, pos, ccg, ltag, dependency, parse\.$/],
  ['tags=nonsense', /Choose from: pos, ccg, ltag\.$/],
  ['tune.stage=casing', /^--set tune\.stage=casing: unknown casing /],
  ['joint-word.epochs=1', /^--set joint-word\.epochs=1: .*\n {2}Did you mean `joint-words`/],
])('--set %s is told what would do', async (set, message) => {
  await expect(open('best', [set])).rejects.toThrow(message);
});

test('an option may be for a node that only some variants have', async () => {
  const { variants } = await open('best', ['joint-words.epochs=1']);
  expect(variants.map(({ nodes }) => nodes.get('joint-words')?.params.epochs)).toEqual([
    undefined,
    1,
  ]);
});

test.each([
  ['variants: { mine: { layers: [wrod] } }', /p\.yaml:2:29: .*`wrod`.*\n {2}Did you mean `word`/],
  ['variants: { a: { lm: { order: 3 } } }', /unknown var `lm`\n.*lm\.PARAM/],
  ['variants: { a: {window:3} }', /needs a space/],
  [
    'vars: { featureModels: [./f.mjs] }',
    /p\.yaml:2:24: .*\n.*\{ stage: \.\/f\.mjs, inputs: NODE \}/,
  ],
  ['vars: { metrics: [blue] }', /p\.yaml:2:18: score param `metrics/],
  ['variants: { a: { extends: wrod } }', /p\.yaml:2:27: unknown variant `wrod`/],
  ['variants: { a: { extends: b }, b: { extends: a } }', /extend each other: a → b → a/],
  [
    'variants: { a: { featureModels: [{ stage: lm, input: align }] } }',
    /p\.yaml:2:33: unknown key `input`/,
  ],
  [
    'outputs: { compare: { segments: lm, with: baseline } }',
    /p\.yaml:2:33: this output takes segments/,
  ],
])(
  "a mistake in a user's file is blamed on that file, and not on what it includes: %s",
  async (line, message) => {
    const w = workspace({ 'p.yaml': `include: quickstart\n${line}` });
    await expect(open(w.path('p.yaml'))).rejects.toThrow(message);
  },
);

test('the last row of the ablation is best itself, and follows a change to it', async () => {
  const paramsOf = ({ nodes }) => [...nodes.values()].map(({ name, params }) => [name, params]);
  const set = [`ltag=${CORPUS}`];
  const [best, last] = [
    (await open('best', set)).variants.at(-1),
    (await open('best-ablation', set)).variants.at(-1),
  ];
  expect(paramsOf(last).filter(([name]) => !name.endsWith('score'))).toEqual(
    paramsOf(best).filter(([name]) => !name.endsWith('score')),
  );
  const w = workspace({ 'p.yaml': 'include: best-ablation\nvariants: { best: { classes: 7 } }' });
  const { variants } = await open(w.path('p.yaml'), set);
  expect(variants.find(({ name }) => name === 'classes').nodes.get('class-lm').params.classes).toBe(
    7,
  );
});

test('a setting that has no effect gets a warning, and the shipped pipelines get none', async () => {
  const w = workspace({ 'p.yaml': 'include: minimal\nvars: { windw: 3 }' });
  const warningsOf = async (name, selection) => {
    const warnings = [];
    await openPipeline(name, selection, (message) => warnings.push(message));
    return warnings.filter((message) => !message.startsWith('skipping'));
  };
  expect(await warningsOf(w.path('p.yaml'), {})).toEqual([
    expect.stringMatching(/p\.yaml:2:16: nothing uses the var `windw`\n.*`window`/),
  ]);
  expect(await warningsOf('minimal', { set: ['supertags=ltag'], variants: ['ccg'] })).toEqual([
    expect.stringContaining('--set supertags has no effect'),
  ]);
  expect(await warningsOf('minimal', { set: ['supertags=ltag'] })).toEqual([]);
  for (const name of catalog.pipelines.keys()) expect(await warningsOf(name, {})).toEqual([]);
});

test('a pipeline with no outputs says so', async () => {
  const w = workspace({ ...TOY_FILES, 'none.yaml': TOY_FILES['toy.yaml'].split('outputs')[0] });
  expect((await w.succeed('ctxsmt run none.yaml')).stderr).toMatch(
    /warning none\.yaml has no outputs.*\n.*outputs: table/,
  );
  expect((await w.succeed('ctxsmt run toy.yaml')).stderr).not.toContain('no outputs');
});

test.each([
  ['tagger', 'supertag', trainTagger, tag],
  ['parser', 'dependency', trainParser, parse],
])('a %s for the wrong language is refused', async (_, field, trainer: any, annotate: any) => {
  const trees = readFileSync(CORPUS.replace('en-nl.tsv', 'en.ptb'));
  const model = await only([trees], treebank({ field }), trainer({ epochs: 1 }));
  const annotated = (count, params) =>
    through(corpusLines().slice(0, count), tokenize(), annotate(params, { model }));
  for (const count of [60, 699])
    await expect(annotated(count, { side: 'target' })).rejects.toThrow(
      /treebank in the language `en`, but the target side of this text is in `nl`/,
    );
  expect(await annotated(60, { side: 'source' })).toHaveLength(60);
  expect(await annotated(60, { side: 'target', anyLanguage: true })).toHaveLength(60);
  // That is too little to tell.
  expect(await annotated(5, { side: 'target' })).toHaveLength(5);
});
