import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { alignLoad, clean, read, split, supertagLoad, tokenize } from '../../src/index.js';
import { listener, sentencesOf, through } from '../support/pipe.js';
import { sharedBytes, sharedLines, sharedTest } from '../support/shared.js';

describe('read', () => {
  test('gives the same pairs wherever the chunks end', async () => {
    const bytes = Buffer.from('\ufeff"één\u2028"\tone\tnote\r\n\r\nt\rwee\t😀');
    await fc.assert(
      fc.asyncProperty(fc.nat(bytes.length), async (cut) => {
        expect(
          await through([bytes.subarray(0, cut), bytes.subarray(cut)], read({ columns: '2,1' })),
        ).toEqual([
          { id: 1, source: 'one', target: '"één\u2028"' },
          { id: 2, source: '', target: '' },
          { id: 3, source: '😀', target: 't\rwee' },
        ]);
      }),
    );
  });

  test.each([
    [Buffer.from('a\tb\nno tab\n'), /line 2: column 2 is needed, and this line has 1/],
    [
      Buffer.from('a\tb\n\xef\xf0\xe8\xe2\xe5\xf2\tc\n', 'latin1'),
      /line 2: this line is not UTF-8/,
    ],
    [Buffer.from('a\tb\rc\td\re\tf\n'), /carriage return alone/],
  ])('refuses what it would misread: %#', async (bytes, message) => {
    await expect(through([bytes], read())).rejects.toThrow(message);
  });
});

test('clean reports each pair that it drops, and why', async () => {
  const { heard, runtime } = listener();
  const corpus = ['A b\tc', '\tc', 'A, b\t', 'a b c d e\tf g h', 'a\tb c d', 'x\t'];
  const kept = await through(corpus, tokenize(), clean({ maxLength: 4, maxRatio: 2 }, {}, runtime));
  expect(kept.map(({ id }) => id)).toEqual([1]);
  expect(heard.dropped.map(({ reason }) => reason)).toEqual([
    'empty source',
    'empty target',
    'over 4 tokens',
    'length ratio over 2',
    'empty target',
  ]);
  expect(heard.dropped[1]).toMatchObject({ id: 3, source: 'A, b' });
  expect(heard.notes).toContain('dropped 2 of 6 pairs: empty target (the first on line 3)');
});

describe('split', () => {
  const pairs = Array.from({ length: 50 }, (_, k) => ({
    id: k + 1,
    source: `s${k}`,
    target: `t${k}`,
  }));

  test('holds out only what is not given', async () => {
    const { heard, runtime } = listener();
    const test = [{ id: 1, source: 'x', target: 'y' }];
    const train = await through(pairs, split({}, { test }, runtime));
    expect(heard.test).toEqual(test);
    expect(heard.dev).toHaveLength(5);
    expect([...train, ...heard.dev].sort((a, b) => a.id - b.id)).toEqual(pairs);
  });

  test('says so when the corpus is too small', async () => {
    await expect(through(pairs.slice(0, 2), split())).rejects.toThrow(
      /cannot be held out: of 2 line/,
    );
  });
});

describe('align-load', () => {
  const load = (sentences, text) =>
    through(sentences, alignLoad({}, { links: [Buffer.from(text)] }));
  const sentences = sentencesOf('a b\tx y', 'dropped\t', 'c\tz');

  test('keeps its place when sentences were dropped', async () => {
    const aligned = await load([sentences[0], sentences[2]], '1-0 0-1\n\n0-0\n');
    expect(aligned.map(({ links }) => links.join(' '))).toEqual(['0,1 1,0', '0,0']);
  });

  test.each([
    ['0-2', /line 1: the link 0-2 lies outside/],
    ['0:1', /"0:1" is not a link/],
    ['0-0\n\n', /no line of links for sentence 3/],
  ])('refuses %j', async (text, message) => {
    await expect(load(sentences, text)).rejects.toThrow(message);
  });
});

describe('supertag-load', () => {
  const load = (lines, text, params = {}) =>
    through(
      lines,
      tokenize({ source: 'en' }),
      supertagLoad(params, { annotations: [Buffer.from(text)] }),
    );
  const tags = async (...args: [any, any, any?]) =>
    (await load(...args)).map((layer) => layer.tags.join(' '));
  const row = (id, form, upos = '_', misc = '_') =>
    [id, form, '_', upos, '_', '_', '_', '_', '_', misc].join('\t');
  const conllu = [
    '# text = I cannot go.',
    ...[
      row(1, 'I', 'PRON', 'Supertag=NP'),
      row('2-3', 'cannot'),
      row(2, 'can', 'AUX', 'Supertag=M'),
      row(3, 'not', 'PART', 'Supertag=A'),
    ],
    ...[
      row('3.1', 'really'),
      row(4, 'go', 'VERB', 'SpaceAfter=No|Supertag=S\\NP'),
      row(5, '.', 'PUNCT', 'Supertag=.'),
    ],
    '',
    ...[row('1-2', 'zum'), row(1, 'zu', 'ADP', 'Supertag=P'), row(2, 'dem', 'DET', 'Supertag=D')],
  ].join('\n');

  test('reads CoNLL-U, with multiword tokens and empty nodes', async () => {
    expect(await tags(['I cannot go.', '', 'zum'], conllu)).toEqual(['NP M S\\NP .', '', 'P']);
    expect(await load(['I cannot go.'], conllu, { field: 'upos' })).toEqual([
      { id: 1, layer: 'upos', tags: ['PRON', 'AUX', 'VERB', 'PUNCT'] },
    ]);
  });

  test('reads word|POS|tag, where a word may hold a bar and tokens may differ from ours', async () => {
    const text = "Don't|VB|S/NP ||SYM|X go|VB|NP\n";
    expect(await tags(["Don't | go"], text)).toEqual(['S/NP S/NP X NP']);
    expect(await tags(["Don't | go"], text, { field: 'pos' })).toEqual(['VB VB SYM VB']);
  });

  test('skips the annotations of lines that were dropped, and no others', async () => {
    const text = 'a|P|1\nb|P|2\nc|P|3\n';
    expect(await tags([{ id: 3, source: 'c' }], text)).toEqual(['3']);
    await expect(load(['a', 'c'], text)).rejects.toThrow(
      'line 2: sentence 2 is "c", but this file has "b" there',
    );
    await expect(load(['a', 'b', 'c', 'd'], text)).rejects.toThrow(
      /sentence 4 is "d", but this file ends/,
    );
    await expect(load(['a'], 'a|P')).rejects.toThrow(/line 1: "a\|P" is not word\|POS\|tag/);
  });

  test('a sentence that occurs twice gets the tags of its own line', async () => {
    const lines = (...ids) => ids.map((id) => ({ id, source: 'a' }));
    expect(await tags(lines(2, 3), 'a|P|1\na|P|2\na|P|3\n')).toEqual(['2', '3']);
    // Line 1 was blank, and so has no annotation.
    expect(await tags([...lines(2), { id: 3, source: 'b' }], 'a|P|2\nb|P|3\n')).toEqual(['2', '3']);
    await expect(load(lines(1, 2), 'a|P|1\nb|P|2\n')).rejects.toThrow('has "b" there');
  });

  sharedTest('matches a real treebank with its raw text', async () => {
    const file = 'data/ud-en-ewt/test.conllu.gz';
    const lines = sharedLines(file)
      .filter((line) => line.startsWith('# text = '))
      .map((line) => line.slice(9));
    const layers = await tags(lines, sharedBytes(file), { field: 'upos' });
    expect(layers).toHaveLength(2077);
    expect(layers[0]).toBe('PRON SCONJ PROPN VERB ADP PROPN PUNCT');
  });
});
