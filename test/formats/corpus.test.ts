import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { moFile, PAIRS, pairsIn, reading, table, WRITERS } from '../support/corpora.js';

const EN_NL = { source: 'en', target: 'nl' };
const turned = PAIRS.map((pair) => pair.toReversed());
const side = (k) => `${PAIRS.map((pair) => pair[k]).join('\n')}\n`;
const zip = (files) =>
  zipSync(
    Object.fromEntries(Object.entries<any>(files).map(([name, text]) => [name, Buffer.from(text)])),
  );
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each(Object.entries(WRITERS))('%s', (_, write) => {
  const text = write(PAIRS);

  test.each(
    Object.entries({
      plain: text,
      'a BOM': `\ufeff${text}`,
      'UTF-16LE': utf16(`\ufeff${text}`),
      'UTF-16BE': utf16(`\ufeff${text}`).swap16(),
      'UTF-16 without a BOM': utf16(text),
      CRLF: text.replaceAll('\n', '\r\n'),
      CR: text.replaceAll('\n', '\r'),
      'no last newline': text.trimEnd(),
      'decomposed accents': text.normalize('NFD'),
      'blank rows': `\n${text.replaceAll('\n', '\n \n')}`,
      gzip: gzipSync(text),
      zip: zip({ 'README.md': 'About', 'corpus/a': text, '__MACOSX/._a': 'x' }),
    }),
  )('is detected and read: %s', async (_, content) => {
    expect(await pairsIn(content)).toEqual(PAIRS);
  });

  test('Windows-1252 is read with a note, and without one when it is named', async () => {
    const bytes = Buffer.from(text.replaceAll('€', '\x80'), 'latin1');
    expect(await reading(bytes)).toMatchObject({
      pairs: PAIRS,
      notes: expect.stringContaining('read as windows-1252'),
    });
    await expect(pairsIn(bytes, { encoding: 'utf-8' })).rejects.toThrow(
      /line \d+: .*not UTF-8[^]*--set encoding=windows-125/,
    );
    expect((await reading(bytes, { encoding: 'windows-1252' })).notes).not.toContain('read as');
    expect(await pairsIn(bytes, { encoding: 'windows-1252' })).toEqual(PAIRS);
    expect(await pairsIn(text, { encoding: 'windows-1252' })).toEqual(PAIRS);
  });

  test('any text comes back, wherever the chunks end', async () => {
    const word = fc.string({
      unit: fc.constantFrom(...'aé中😀"\',;|&<>\\#{'),
      minLength: 1,
      maxLength: 5,
    });
    const sentence = fc.array(word, { maxLength: 3 }).map((words) => `A ${words.join('x ')}.`);
    const extra = fc.array(fc.tuple(sentence, sentence), { maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(
        extra,
        fc.integer({ min: 1, max: 60 }),
        fc.boolean(),
        async (more, size, isWide) => {
          const pairs = [...PAIRS, ...new Map(more)].map((pair) => [...pair]);
          const bytes = isWide ? utf16(`\ufeff${write(pairs)}`) : Buffer.from(write(pairs));
          const chunks = [];
          for (let at = 0; at < bytes.length; at += size)
            chunks.push(bytes.subarray(at, at + size));
          expect(await pairsIn(chunks)).toEqual(pairs);
        },
      ),
      { numRuns: 25 },
    );
  });
});

describe.each(['\t', ',', ';'])('a table with %j', (delimiter) => {
  const rows = PAIRS.map(([en, nl], k) => [`${k + 1}`, nl, en, 'checked']);
  const under = (...top) => table([...top, ...rows], delimiter);

  test('has its columns picked by language, role, name or number', async () => {
    const header = ['id', 'Dutch', 'English (UK)', 'State'];
    for (const params of [
      EN_NL,
      { source: 'en' },
      { columns: 'english (uk), dutch' },
      { columns: [3, 2] },
    ])
      expect(await pairsIn(under(header), params)).toEqual(PAIRS);
    expect(await pairsIn(under(['n', 'Translation', 'Source text', 'x']))).toEqual(PAIRS);
    expect(await pairsIn(under(['id', 'left', 'right', 'x']))).toEqual(turned);
    expect(await pairsIn(under(['a', 'b', 'c', 'd']), { header: true, columns: '3,2' })).toEqual(
      PAIRS,
    );
  });

  test('may have a title, and ids stay line numbers', async () => {
    const header = ['id', 'text_nl', 'text_en', 'x'];
    expect(await reading(under(['My phrases', '', '', ''], [''], header), EN_NL)).toMatchObject({
      pairs: PAIRS,
      ids: [4, 5, 6, 7],
    });
    const { pairs, notes } = await reading(under(['My phrases']), { columns: '3,2' });
    expect(pairs).toEqual(PAIRS);
    expect(notes).toContain('line 1 has one column, and is skipped as a title');
  });

  test('says which columns there are', async () => {
    const text = under(['id', 'nl', 'en', 'x']);
    await expect(pairsIn(text, { columns: 'en,dutch' })).rejects.toThrow(
      'no column is called "dutch": there are "id", "nl", "en", "x"',
    );
    await expect(pairsIn(text, { source: 'en', target: 'de' })).rejects.toThrow(
      'no column is for the language de',
    );
    expect((await reading(under())).notes).toContain('set `columns` to 2,3');
  });
});

describe('tables', () => {
  test('two words that are also language codes can be a pair', async () => {
    for (const params of [{ source: 'en', target: 'de' }, { header: false }])
      expect(await pairsIn('it\tes\nshe\tsie\n', params)).toHaveLength(2);
  });

  test("a cell of CSV may go over lines, under Excel's sep= line", async () => {
    expect(await reading('sep=;\nen;nl\n"a\nb";c\nd;e\n')).toMatchObject({
      pairs: [
        ['a b', 'c'],
        ['d', 'e'],
      ],
      ids: [3, 5],
    });
  });

  test.each([
    ['en,nl\na,b\nYes, I do,Ja\n', /line 3: this row has 3 cells, and the first has 2/],
    ['en,nl\na,b\n"open,c\nd,e\n', /line 3: a quoted cell starts here/],
    ['Just some text.\nAnd, well, more.\n', /line 1: column 2 is needed/],
    ['{"en":"a","nl":"b"}\n{"en":"a"}\n', /line 2: this record has no text under "nl"/],
    ['[\n{"en":"a","nl":"b"}\n]\n', /line 1: .*[^]*jq -c/],
  ])('%j is refused', async (text, message) => {
    await expect(pairsIn(text)).rejects.toThrow(message);
  });
});

describe('two parallel files', () => {
  test('may differ in packing, encoding and line ends', async () => {
    const second = utf16(`\ufeff${side(1).replaceAll('\n', '\r\n')}\r\n`);
    expect(await pairsIn(gzipSync(side(0)), {}, second)).toEqual(PAIRS);
    expect(await pairsIn(side(0), { columns: '2,1' }, side(1))).toEqual(turned);
  });

  test.each(['\u2028', '\u2029', '\u0085', '\r', '\f', '\v'])('%j shifts nothing', async (odd) => {
    expect(await pairsIn(`a${odd}b\n\nc\td\n`, {}, 'x\ny\nz\n')).toEqual([
      [`a${odd}b`, 'x'],
      ['', 'y'],
      ['c d', 'z'],
    ]);
  });

  test('of unequal length are an error with both counts', async () => {
    await expect(pairsIn('a\nb\nc\n', {}, 'x\n')).rejects.toThrow(
      'the first has 3 lines, and the second has 1',
    );
  });

  test('may be in one zip, as OPUS packs them', async () => {
    const files = {
      'B.en-nl.nl': side(1),
      'B.en-nl.en': side(0),
      'B.en-nl.xml': '<x/>',
      LICENSE: 'x',
    };
    expect(await pairsIn(zip(files), EN_NL)).toEqual(PAIRS);
    expect(await pairsIn(zip(files), { source: 'nl' })).toEqual(turned);
    await expect(pairsIn(zip(files), { source: 'de' })).rejects.toThrow(
      'neither one corpus nor two parallel files for de',
    );
    await expect(pairsIn(zip({ 'train.tsv': 'a\tb', 'test.tsv': 'c\td' }))).rejects.toThrow(
      'it has train.tsv, test.tsv',
    );
  });
});

describe('translation memories', () => {
  const tmx = (...units) =>
    `<tmx><body>\n${units.map((unit) => `<tu>${unit}</tu>\n`).join('')}</body></tmx>`;
  const tuv = (code, text) => `<tuv xml:lang="${code}"><seg>${text}</seg></tuv>`;

  test('lose their formatting codes, and count the units that give no pair', async () => {
    const marked =
      'A <bpt i="1">&lt;b></bpt>big<ept i="1">&lt;/b></ept>\n  <hi>dog</hi><ph>&lt;br></ph><![CDATA[& I]]>';
    const { pairs, notes } = await reading(
      tmx(
        tuv('en', marked) + tuv('nl', 'x'),
        tuv('en', 'a') + tuv('de', 'b'),
        tuv('en', 'a') + tuv('nl', ''),
      ),
    );
    expect(pairs).toEqual([['A big dog & I', 'x']]);
    expect(notes).toContain('1 without both languages, 1 untranslated');
  });

  test('of three languages need two named', async () => {
    const text = tmx(tuv('en', 'dog') + tuv('de', 'Hund') + tuv('nl-BE', 'hond'));
    await expect(pairsIn(text)).rejects.toThrow('more than two languages (en, de, nl-BE)');
    expect(await pairsIn(text, { source: 'nl', target: 'de' })).toEqual([['hond', 'Hund']]);
    await expect(pairsIn(text, { source: 'fr', target: 'de' })).rejects.toThrow('gives no pair');
  });

  test('are read in the code page that they declare', async () => {
    const text = `<?xml version="1.0" encoding="windows-1251"?>${tmx(tuv('en', 'yes') + tuv('ru', '\xe4\xe0'))}`;
    expect(await pairsIn(Buffer.from(text, 'latin1'))).toEqual([['yes', 'да']]);
  });

  test("leave out XLIFF's suggestions and untranslated copies", async () => {
    const text = `<xliff><file source-language="en">
      <trans-unit><source>a <g id="1">b</g></source><target>c</target><alt-trans><target>no</target></alt-trans></trans-unit>
      <trans-unit><source>d</source><target state="needs-translation">d</target></trans-unit></file></xliff>`;
    expect(await pairsIn(text)).toEqual([['a b', 'c']]);
  });

  test.each([
    [tmx(tuv('en', 'a &nope; b')), /line 2: this is not well-formed XML/],
    [tmx(tuv('en', 'a') + tuv('nl', 'b')).slice(0, -6), /not well-formed XML: unclosed tag/],
    ['<?xml version="1.0"?><html/>', /starts with <html>, so it is not TMX, XLIFF or Qt/],
    [`<!DOCTYPE tmx [<!ENTITY a "aa">]>${tmx()}`, /entities of its own/],
  ])('%j is refused', async (text, message) => {
    await expect(pairsIn(text)).rejects.toThrow(message);
  });
});

describe('gettext', () => {
  test('PO gives plurals and contexts, and no fuzzy, empty or obsolete entry', async () => {
    const { pairs, notes } = await reading(String.raw`msgid "One file"
msgid_plural "%d files"
msgstr[0] "Eén bestand"
msgstr[1] "%d bestanden"

#, c-format, fuzzy
msgid "Guess"
msgstr "Gok"

msgid "Later"
msgstr ""

#~ msgid "Old"
#~ msgstr "Oud"

msgctxt "menu"
msgid ""
"Two\n"
"lines"
msgstr "Twee\nregels"
`);
    expect(pairs).toEqual([
      ['One file', 'Eén bestand'],
      ['%d files', '%d bestanden'],
      ['Two lines', 'Twee regels'],
    ]);
    expect(notes).toContain('1 fuzzy, 1 untranslated');
  });

  test('MO is read in both byte orders, and refused if it is cut short', async () => {
    expect(await pairsIn(moFile(PAIRS))).toEqual(PAIRS);
    expect(await pairsIn(moFile(PAIRS, 'writeUInt32BE'))).toEqual(PAIRS);
    await expect(pairsIn(moFile(PAIRS).subarray(0, -9))).rejects.toThrow(
      'MO file is damaged or cut short',
    );
  });
});

test.each([
  ['gzip file is damaged', gzipSync(WRITERS.tsv(PAIRS)).subarray(0, -12)],
  ['zip file is damaged', zip({ a: WRITERS.tsv(PAIRS) }).subarray(0, -12)],
  ['xz file is damaged', Buffer.from('fd377a585a000004', 'hex')],
  ['spreadsheet file is damaged', zip({ '[Content_Types].xml': 'x', 'xl/workbook.xml': 'x' })],
  ['Save it as .xlsx', zip({ mimetype: 'x', 'content.xml': 'x' })],
  ['an office file that is old', Buffer.from('d0cf11e0a1b11ae10000', 'hex')],
  ['ends in the middle of a character', utf16('\ufeffa\tb\nc\td').subarray(0, -1)],
  ['line 2: this line has NUL bytes', 'a\tb\nc\0\td\n'],
])('a file is refused with "%s"', async (message, content) => {
  await expect(pairsIn(content)).rejects.toThrow(message);
});
