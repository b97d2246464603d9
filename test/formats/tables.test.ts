import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { PAIRS, pairsIn, reading, table } from '../support/corpora.js';

const EN_NL = { source: 'en', target: 'nl' };

describe('quotes in TSV', () => {
  test.each<any>([
    [
      'doubled quotes',
      '"Say ""hi""."\tHoi.\n"Yes, go."\tGa.',
      [
        ['Say "hi".', 'Hoi.'],
        ['Yes, go.', 'Ga.'],
      ],
    ],
    [
      'doubled quotes far down',
      `${'a\tb\n'.repeat(3000)}"""c"""\td`,
      [...Array(3000).fill(['a', 'b']), ['"c"', 'd']],
    ],
    [
      'a source over two lines',
      'a\tb\n"c\nd"\te\nf\tg',
      [
        ['a', 'b'],
        ['c d', 'e'],
        ['f', 'g'],
      ],
    ],
    [
      'both sides over two lines',
      '"a\nb"\t"c\nd"\ne\tf\ng\th',
      [
        ['a b', 'c d'],
        ['e', 'f'],
        ['g', 'h'],
      ],
    ],
    [
      'a tab',
      'a\tb\n"c\td"\te',
      [
        ['a', 'b'],
        ['c d', 'e'],
      ],
    ],
    [
      'an empty cell',
      '"a ""b"""\t\t"c"\nd\te\t',
      [
        ['a "b"', ''],
        ['d', 'e'],
      ],
    ],
    ['every cell, under a header', '"en"\t"nl"\n"a"\t"b"', [['a', 'b']]],
    [
      'every cell with a comma',
      'a\tb\n"c, d"\t"e, f"\ng\t"h, i"',
      [
        ['a', 'b'],
        ['c, d', 'e, f'],
        ['g', 'h, i'],
      ],
    ],
  ])('are undone where a spreadsheet has quoted %s', async (_, text, pairs) => {
    expect(await reading(text)).toMatchObject({ pairs, notes: expect.stringContaining('undone') });
  });

  test.each([
    ['a quotation over two rows', '"Go\t"Ga\nnow."\tnu."'],
    ['the same on one side', 'Go\t"Ga\nnow.\tnu."'],
    ['a quotation over two cells', '"Go\tGa."\tnote\nStop.\tHo.\tnote'],
    ['a sentence in quotes', 'Go.\tGa.\n"Stop."\t"Stop."'],
    ['a dialogue', '"Who?" "Me."\t"Wie?" "Ik."\n"Yes, you."\t"Ja, jij."'],
    ['doubled quotes beside bare ones', '"a ""b"""\tc\nsay "d"\te'],
  ])('are text in %s', async (_, text) => {
    expect(await pairsIn(text)).toEqual(
      text.split('\n').map((line) => line.split('\t').slice(0, 2)),
    );
  });

  test('are text if the format is named, and a cell that is never closed is an error that says so', async () => {
    expect(await pairsIn('"a ""b"""\tc', { format: 'tsv' })).toEqual([['"a ""b"""', 'c']]);
    await expect(pairsIn(`"a ""b"""\tc\n${'d\te\n'.repeat(2000)}"f\tg\nh\ti`)).rejects.toThrow(
      /line 2002: a quoted cell[^]*`format` to tsv/,
    );
  });
});

test.each([
  ['key', 'Dutch(nl)', 'English(en)'],
  ['Key', 'Dutch (Belgium) (nl-BE)', 'English (United States)(en-US)'],
  ['Comment (en)', 'Target [nl]', 'Source [en]'],
  ['English(en) Comments', 'nl - Dutch', 'British English'],
  ['n', 'Dutch（nl）', 'English（en）'],
  ['n', 'Nederlands (BE)', 'en (English)'],
  ['German', 'Dutch', 'Source string'],
  ['key', 'Translation', 'English'],
])('the header %s, %s, %s names the languages', async (...header) => {
  const rows = PAIRS.map(([en, nl], k) => [`k${k}`, nl, en]);
  expect(await pairsIn(table([header, ...rows], ','), EN_NL)).toEqual(PAIRS);
});

test('a source column and one language are a header, unless that language was not asked for', async () => {
  expect(await pairsIn(table([['Source', 'Dutch'], ...PAIRS], ','))).toEqual(PAIRS);
  expect(await pairsIn('source\tes\nhouse\thuis', EN_NL)).toHaveLength(2);
});

test.each([
  ['zh-CN', 'simple'],
  ['zh-TW', 'traditional'],
  ['pt-PT', 'portugal'],
  ['pt-BR', 'brazil'],
])('a header tells %s from its other variety', async (target, text) => {
  const header =
    'English,Chinese (Traditional),Chinese (Simplified),Portuguese (Brazil),Portuguese (Portugal)';
  expect(
    await pairsIn(`${header}\nword,traditional,simple,brazil,portugal`, { source: 'en', target }),
  ).toEqual([['word', text]]);
});

test.each([
  ['a b||| c d', ['a b', 'c d']],
  ['a|b||| c', ['a|b', 'c']],
  ['// notes\n{"en": "x", "nl": "y"}', ['x', 'y']],
  ['a b |||c d', ['a b', 'c d']],
  ['a b|||c d', ['a b', 'c d']],
  ['a|||b ||| c', ['a|||b', 'c']],
  ['It rains.,Het regent.', ['It rains.', 'Het regent.']],
  ['"Yes, go.";"Ja, ga."', ['Yes, go.', 'Ja, ga.']],
  ['Yes, go.;Ja, ga.', ['Yes, go.', 'Ja, ga.']],
  ['{"a": {"b": {"c": {"nl": "y", "en": "x"}}}}', ['x', 'y']],
  ['{"target": {"id": "2", "text": "y"}, "source": {"id": "1", "text": "x"}}', ['x', 'y']],
  ['{"translation": {"language": ["nl", "en"], "translation": ["y", "x"]}}', ['x', 'y']],
  ['{"row": {"language": "nl", "source": "x", "translation": "y"}}', ['x', 'y']],
  ['{"source": "wiki", "src": "x", "tgt": "y"}', ['x', 'y']],
  ['{"texts": [{"lang": "nl", "text": "y"}, {"lang": "en", "text": "x"}]}', ['x', 'y']],
])('the one line %s is a pair', async (line, pair) => {
  expect(await pairsIn(`${line}\n`, EN_NL)).toEqual([pair]);
});

test.each([
  ['Key,Default,Dutch', 'k', EN_NL],
  ['Key,Text,Translation', 'k', {}],
  ['source,source_text,target_text', 'wiki', {}],
  ['Default,en,Target', 'k', EN_NL],
  ['No,English,Dutch', '1', {}],
])('under the header %s, the first column is not the source', async (header, first, params) => {
  expect(await pairsIn(`${header}\n${first},Hello,Hallo\n`, params)).toEqual([['Hello', 'Hallo']]);
});

test('row numbers are not Indonesian, and Bokmål is Norwegian', async () => {
  await expect(pairsIn('id,en,nl\n1,Hello,Hallo', { source: 'en', target: 'id' })).rejects.toThrow(
    'no column is for the language id',
  );
  expect(await pairsIn('nn,nb,en\neg,jeg,I', { source: 'en', target: 'no' })).toEqual([
    ['I', 'jeg'],
  ]);
});

describe('rows that say their own languages', () => {
  const names = ['source_lang', 'target_lang', 'source', 'target'];
  const rows = [
    ['eng', 'nld', 'Hello', 'Hallo'],
    ['eng', 'fra', 'Hello', 'Bonjour'],
    ['nld', 'eng', 'Dag', 'Bye'],
  ];
  const record = (row) =>
    JSON.stringify(Object.fromEntries(names.map((name, k) => [name, row[k]])));

  test.each([
    ['under a header', table([names, ...rows], ','), [2, 4]],
    ['with no header', table(rows, '\t'), [1, 3]],
    ['in NDJSON', rows.map(record).join('\n'), [1, 3]],
  ])('%s are turned round or skipped', async (_, text, ids) => {
    // Each line comes by itself, as through a slow pipe.
    const chunks = text.split(/(?<=\n)/).map((line) => Buffer.from(line));
    for (const params of [EN_NL, {}])
      expect(await reading(chunks, params)).toEqual({
        pairs: [
          ['Hello', 'Hallo'],
          ['Bye', 'Dag'],
        ],
        ids,
        notes: expect.stringContaining('1 without both languages'),
      });
  });

  test('are all read if the user chooses the columns', async () => {
    expect(await pairsIn(table(rows, '\t'), { ...EN_NL, columns: '3,4' })).toEqual(
      rows.map((row) => row.slice(2)),
    );
  });
});

test('one line of prose is no CSV, and a nested field can be named by its path', async () => {
  await expect(pairsIn('Yes, go.\n')).rejects.toThrow('column 2 is needed');
  const line = '{"old": {"en": "a", "nl": "b"}, "new": {"en": "c", "nl": "d"}}';
  expect(await pairsIn(line, { columns: 'new.en,old.nl' })).toEqual([['c', 'b']]);
});

test('a workbook is read from the visible sheet that has the pairs, with its shared and rich strings', async () => {
  const [main, relations] = ['spreadsheetml/2006/main', 'officeDocument/2006/relationships'].map(
    (name) => `http://schemas.openxmlformats.org/${name}`,
  );
  const inline = (at, text) => `<c r="${at}" t="inlineStr"><is><t>${text}</t></is></c>`;
  const sheet = (rows) =>
    `<worksheet xmlns="${main}"><sheetData>${Object.entries(rows)
      .map(([r, cells]) => `<row r="${r}">${cells}</row>`)
      .join('')}</sheetData></worksheet>`;
  const parts = { 1: 'worksheet', 2: 'worksheet', 3: 'sharedStrings', 4: 'worksheet' };
  const files = {
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${relations}"><sheets><sheet name="Old &amp; new" state="hidden" sheetId="3" r:id="r4"/><sheet name="About" sheetId="1" r:id="r1"/><sheet name="Texts" sheetId="2" r:id="r2"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${Object.entries(parts)
      .map(
        ([k, type]) => `<Relationship Id="r${k}" Type="${relations}/${type}" Target="${k}.xml"/>`,
      )
      .join('')}</Relationships>`,
    'xl/1.xml': sheet({ 1: inline('A1', 'Made by') + inline('B1', 'us') }),
    'xl/2.xml': sheet({
      1: inline('B1', 'Phrases'),
      3: inline('B3', 'Dutch') + inline('C3', 'English'),
      4: '<c r="B4" t="s"><v>0</v></c><c r="C4" t="s"><v>1</v></c>',
      6: `<c r="B6"><v>12.5</v></c>${inline('C6', 'a_x000D_\nb &amp; c')}`,
    }),
    'xl/4.xml': sheet({ 1: inline('A1', 'en') + inline('B1', 'nl') }),
    'xl/3.xml': `<sst xmlns="${main}"><si><r><t xml:space="preserve">Het </t></r><r><rPr><b/></rPr><t>café</t></r></si><si><t>The bar</t><rPh><t>no</t></rPh></si></sst>`,
  };
  const book = zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  );
  expect(await reading(book, EN_NL)).toMatchObject({
    pairs: [
      ['The bar', 'Het café'],
      ['a b & c', '12.5'],
    ],
    ids: [4, 6],
    notes: expect.stringContaining('the sheet "Texts", and not "Old & new", "About"'),
  });
});
