import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  evaluate,
  parse,
  supertagLoad,
  tag,
  tokenize,
  trainParser,
  trainTagger,
  treebank,
  types,
} from '../../src/index.js';
import { workspace } from '../support/cli.js';
import { ROOT } from '../support/paths.js';
import { corpusLines, only, through } from '../support/pipe.js';
import { sharedBytes, sharedTest } from '../support/shared.js';
import { conllu, isTree } from '../support/trees.js';

const fixturePath = (ending) => join(ROOT, `fixtures/quickstart.en.${ending}`);
const fixture = (ending, field) =>
  through([readFileSync(fixturePath(ending))], treebank({ field, language: 'en' }));
const english = () => tokenize({ source: 'en', target: 'en' });

test('the two fixtures hold the same sentences, with every word of the quickstart corpus', async () => {
  const [trees, categories] = [await fixture('ptb', 'pos'), await fixture('ccg', 'pos')];
  const plain = ({ words, tags }) => [words, tags];
  expect(categories.map(plain)).toEqual(trees.map(plain));
  const known = new Set(trees.flatMap(({ words }) => words.map((word) => word.toLowerCase())));
  const corpus = await through(corpusLines(), english());
  expect(corpus.flatMap(({ source }) => source).filter((word) => !known.has(word))).toEqual([]);
});

test.each([
  ['ptb', 'S(NP↓_VP(VB◇_NP↓))', 'NP(NN◇)'],
  ['ccg', '(S[b]\\NP)/NP', 'N'],
])(
  'a tagger from the %s fixture tells a verb from a noun in new text',
  async (ending, verb, noun) => {
    const model = await only(await fixture(ending, 'supertag'), trainTagger());
    const lines = ['\tWe must book the play.', '\t'];
    const [layer, empty] = await through(
      lines,
      english(),
      tag({ layer: 'x', side: 'target' }, { model }),
    );
    expect([layer.layer, layer.tags.length, layer.tags[2], layer.tags[4]]).toEqual([
      'x',
      6,
      verb,
      noun,
    ]);
    expect(empty).toEqual({ id: 2, layer: 'x', tags: [] });
  },
);

test('the parser parses a new sentence, and gives any text one tree', async () => {
  const model = await only(await fixture('ptb', 'dependency'), trainParser());
  expect(await only(['The doctor has a cat.'], english(), parse({}, { model }))).toEqual({
    id: 1,
    layer: 'dependency',
    tags: ['mod', 'subj', 'root', 'mod', 'arg', 'punct'],
    heads: [1, 2, -1, 4, 2, 2],
    pos: ['DT', 'NN', 'VBZ', 'DT', 'NN', '.'],
  });
  const word = fc.constantFrom('the', 'is', '.', 'Anna', 'and', '😀', 'help', '12');
  const texts = fc.sample(fc.array(word, { minLength: 1, maxLength: 40, size: 'max' }), 200);
  for (const { heads, tags } of await through(
    texts.map((words) => words.join(' ')),
    english(),
    parse({}, { model }),
  )) {
    expect(isTree(heads)).toBe(true);
    expect(tags.map((name) => name === 'root')).toEqual(heads.map((head) => head === -1));
  }
});

test('the seed alone decides a model', async () => {
  const sentences = await fixture('ptb', 'dependency');
  for (const stage of [trainTagger, trainParser]) {
    const model = async (seed) => JSON.stringify(await only(sentences, stage({ seed })));
    expect(await model(1)).toBe(await model(1));
    expect((await model(2)) === (await model(1))).toBe(false);
  }
});

test("evaluate counts the treebank's words, and our tokens", async () => {
  const read = (text) => through([Buffer.from(text)], treebank({ field: 'pos' }));
  const tagger = await only(await read(conllu('1 a X')), trainTagger());
  const gold = await read(
    `# text = a b-c\n${conllu('1 a Y 4 d', '2 b Y 4 d', '3 - Y 4 d', '4 c X 0 root')}`,
  );
  expect(types.treebank.schema.safeParse(gold[0]).success).toBe(true);
  expect((await only(gold, evaluate({}, { tagger }))).scores).toEqual({
    accuracy: 25,
    raw_accuracy: 50,
  });
  await expect(only(gold, trainParser())).rejects.toThrow(/Set `field: dependency`/);
  await expect(async () => only(gold, evaluate())).rejects.toThrow(/exactly one model/);
});

test('evaluate tells a wrong head from a wrong relation', async () => {
  const read = (...sentences) =>
    through([Buffer.from(sentences.join('\n\n'))], treebank({ field: 'dependency' }));
  const learned = conllu('1 a X 2 left', '2 b Y 0 root');
  const parser = await only(await read(learned), trainParser());
  const gold = await read(
    learned,
    learned,
    conllu('1 a X 2 other', '2 b Y 0 root'),
    conllu('1 a X 0 root', '2 b Y 1 left'),
  );
  expect((await only(gold, evaluate({}, { parser }))).scores).toMatchObject({ uas: 75, las: 62.5 });
});

test('supertag-load gives trees as supertags or as dependencies, on either side', async () => {
  const annotations = [Buffer.from('(S (NP (NN e) (HYPH -) (NN mail)) (VP (VBZ works)))')];
  const load = (params) =>
    only(['Post\tE-mail works'], english(), supertagLoad(params, { annotations }));
  expect(await load({ side: 'target' })).toEqual({
    id: 1,
    layer: 'supertag',
    tags: ['NP(NN◇)', 'S(NP↓_VP(VB◇))'],
  });
  expect(await load({ side: 'target', field: 'dependency' })).toEqual({
    id: 1,
    layer: 'dependency',
    tags: ['subj', 'root'],
    heads: [1, -1],
    pos: ['NN', 'VBZ'],
  });
  await expect(load({})).rejects.toThrow(
    'sentence 1 is "post", but this file has "e - mail works"',
  );
});

test('the pipeline trains through the cache, and cat shows its models', async () => {
  const trees = readFileSync(fixturePath('ptb'));
  const w = workspace({ 'data/gum-en/train.ptb.gz': trees, 'data/gum-en/test.ptb.gz': trees });
  const options = '--set data=data --variant ltag --threads 1';
  const [row] = await w.records(`ctxsmt run annotators ${options}`);
  expect(row.raw_accuracy).toBeGreaterThan(95);
  expect(await w.records(`ctxsmt cat annotators tagger ${options}`)).toContainEqual(
    expect.objectContaining({ part: 'tag', label: 'NP(NN◇)' }),
  );
  expect(await w.fail('ctxsmt run annotators --set data=data --variant ccg')).toMatch(/pmb-en-ccg/);
});

describe('on public treebanks', () => {
  const targets: [string, string, string, number][] = [
    ['ud-en-ewt/PART.conllu.gz', 'en', 'pos', 94],
    ['ud-nl/PART.conllu.gz', 'nl', 'pos', 92],
    ['pmb-en-ccg/PART.conll.gz', 'en', 'supertag', 90],
    ['gum-en/PART.ptb.gz', 'en', 'supertag', 80],
    ['ud-en-ewt/PART.conllu.gz', 'en', 'dependency', 79],
    ['ud-nl/PART.conllu.gz', 'nl', 'dependency', 70],
  ];
  for (const [files, language, field, target] of targets) {
    sharedTest(`${field} on ${files} reaches ${target}, from raw text too`, async () => {
      const part = (name) => [sharedBytes(`data/${files.replace('PART', name)}`)];
      const [input, trainer, measure] =
        field === 'dependency'
          ? ['parser', trainParser, 'las']
          : ['tagger', trainTagger, 'accuracy'];
      const model = await only(part('train'), treebank({ field, language }), trainer());
      const { scores } = await only(
        part('test'),
        treebank({ field, language }),
        evaluate({}, { [input]: model }),
      );
      expect(scores[measure]).toBeGreaterThanOrEqual(target);
      expect(scores[`raw_${measure}`]).toBeGreaterThanOrEqual(target);
    });
  }
});
