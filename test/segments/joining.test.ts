import { describe, expect, test } from 'vitest';
import { casing, decode, detokenize, extract, lexicon, lm, tokenize } from '../../src/index.js';
import { only, through } from '../support/pipe.js';

const SETTINGS = { source: 'en', target: 'es', marks: true, split: true };
const JOINED = 'He came home. He ate bread.\tVino á casa; y comió pan.';
const KEPT = 'He came home. He ate bread.\tVino á casa. Comió pan.';

async function layouts(text, joined = 60, kept = 0) {
  const corpus = [...Array(joined).fill(JOINED), ...Array(kept).fill(KEPT)];
  const known = await only(corpus, tokenize(SETTINGS), lexicon());
  const sentences = await through(
    [text],
    tokenize({ ...SETTINGS, layout: true }, { lexicon: known }),
  );
  return sentences.map(({ layout }) => layout);
}

test.each([
  [60, 0, 1],
  [40, 30, 1],
  [30, 40, 2],
  [20, 0, 2],
])(
  'after %i lines whose translation joins the sentences and %i that keep them, two sentences are translated as %i',
  async (joined, kept, count) => {
    expect(await layouts('He ate. He came.', joined, kept)).toHaveLength(count);
  },
);

test('the stop between joined sentences is no wall, and the last one is', async () => {
  const [{ marks }] = await layouts('He ate. He came.');
  expect(marks.anchors).toEqual([5]);
});

test.each([
  ['He ate? He came. He ate.', ['He ate?', 'He came. He ate.']],
  ['He ate.<br>He came.', ['He ate.', 'He came.']],
  ['He ate. • He came.', ['He ate.', 'He came.']],
  ['He ate. '.repeat(30), ['He ate. '.repeat(26).trim(), 'He ate. '.repeat(4).trim()]],
])('%s is still parted', async (text, parts) => {
  expect((await layouts(text)).map((layout) => layout.text)).toEqual(parts);
});

/** Trains on lines whose tokens translate each other in order, closing quotes aside, and translates with marks. */
async function translate(lines, text) {
  const sentences = await through(lines, tokenize(SETTINGS));
  const aligned = sentences.map((own) => {
    const linked = [...own.source.keys()].filter((i) => !/[”’']/.test(own.source[i]));
    return { ...own, links: linked.map((i, j) => [i, j]) };
  });
  const [known, table, model, cased] = [
    await only(sentences, lexicon()),
    await only(aligned, extract()),
    await only(sentences, lm({ order: 3 })),
    await only(sentences, casing()),
  ];
  const { text: translation } = await only(
    [text],
    tokenize({ ...SETTINGS, layout: true }, { lexicon: known }),
    decode({}, { table, lm: model }),
    detokenize({ target: 'es' }, { casing: cased }),
  );
  return translation;
}

test('a stop is translated as the corpus does, and one that stays is followed by a capital', async () => {
  const lines = [
    ...Array(60).fill('He came. He ate.\tÉl vino; él comió.'),
    ...Array(20).fill('Anna slept. Anna ate.\tAna durmió. Ana comió, y.'),
    ...Array(20).fill('So slept. so he ate.\tAsí durmió. así él comió.'),
  ];
  expect(await translate(lines, 'He came. He ate.')).toBe('Él vino; él comió.');
  expect(await translate(lines, 'So slept. So he ate.')).toBe('Así durmió. Así él comió.');
});

test('quotes that the corpus never saw are left out if it drops all others, and else stay', async () => {
  const [dropped, none] = ['He said “come”.\tÉl dijo: ven.', 'He said come.\tÉl dijo ven.'];
  const text = 'He said ‘come’.';
  expect(await translate(Array(60).fill(dropped), text)).toBe('Él dijo ven.');
  expect(await translate(Array(60).fill(none), text)).toMatch(/^Él dijo ‘ven[’']\.$/);
});

test.each([
  [40, 'Él vino.'],
  [20, 'Él vino!'],
])(
  'if %i of 60 exclamations become plain sentences, one is translated as %j',
  async (plain, text) => {
    const lines = [
      ...Array(plain).fill('He came!\tÉl vino.'),
      ...Array(60 - plain).fill('He came!\tÉl vino!'),
      ...Array(60).fill('He came.\tÉl vino.'),
    ];
    expect(await translate(lines, 'He came!')).toBe(text);
  },
);

describe('where the translations have signs that the source lacks', () => {
  const SPEECH = 'He said: come; he ate\tÉl dijo “Ven. Él comió”';

  test.each([
    [Array(60).fill(SPEECH), ['.', '"']],
    [Array(20).fill(SPEECH), undefined],
    [[...Array(60).fill(SPEECH), ...Array(7000).fill('He ate\tComió')], undefined],
    [Array(60).fill('He said “come”. He ate\tÉl dijo “ven”. Él comió'), undefined],
    [Array(60).fill("He has it\tIl l'a, les parents'"), undefined],
  ])('the lexicon tells which they are: case %#', async (corpus, signs) => {
    const known = await only(corpus, tokenize(SETTINGS), lexicon());
    const { layout } = await only(
      ['He ate'],
      tokenize({ ...SETTINGS, layout: true }, { lexicon: known }),
    );
    expect(layout.marks.addedSigns).toEqual(signs);
  });

  test('a phrase may add them, but only if that is the habit', async () => {
    const lines = (count) => [
      ...Array(count).fill('He said: come\tÉl dijo “Ven”'),
      ...Array(count).fill('He came, he ate\tÉl vino. Él comió'),
    ];
    expect(await translate(lines(60), 'He said: ate')).toBe('Él dijo “comió”');
    expect(await translate(lines(60), 'He came, ate')).toBe('Él vino. Comió');
    expect(await translate(lines(20), 'He said: ate')).not.toContain('“');
    expect(await translate(lines(20), 'He came, ate')).not.toContain('.');
  });
});
