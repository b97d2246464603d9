import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { pairsIn, reading } from '../support/corpora.js';
import { toolTest } from '../support/tools.js';

const tmx = (...units) =>
  `<tmx version="1.4"><header srclang="en"/><body>${units
    .map(
      (unit) =>
        `<tu>${Object.entries(unit)
          .map(([code, text]) => `<tuv xml:lang="${code}"><seg>${text}</seg></tuv>`)
          .join('')}</tu>`,
    )
    .join('\n')}</body></tmx>`;

describe('language codes', () => {
  const targetsOf = async (target, ...offers) => {
    const units = offers.map((codes) =>
      Object.fromEntries(['en', ...codes.split(' ')].map((code) => [code, code])),
    );
    const { pairs, notes } = await reading(tmx(...units), { source: 'en', target });
    return [pairs.map(([, text]) => text).join(' '), notes.includes('warning')];
  };

  test.each<any>([
    ['zh-CN', ['zh-TW', 'zh-TW zh-CN', 'zh-Hans', 'zh-HK'], 'zh-CN zh-Hans', false],
    ['zh-Hant', ['zh-CN zh-TW'], 'zh-TW', false],
    ['pt-BR', ['pt-PT', 'pt-PT pt-BR', 'pt', 'pt-PT'], 'pt-BR pt', false],
    ['sr-Latn', ['sr-Cyrl', 'sr-Cyrl-RS sr-Latn-RS'], 'sr-Latn-RS', false],
    ['nl', ['nl-BE', 'nl-BE nl-NL'], 'nl-BE nl-NL', false],
    ['zh', ['zh-TW', 'zh-CN'], 'zh-CN', false],
    ['pt-BR', ['pt-PT', 'pt-AO', 'pt-PT'], 'pt-PT pt-PT', true],
    ['zh', ['zh-TW'], 'zh-TW', true],
  ])('%s takes from %j: %s', async (target, offers, taken, warns) => {
    expect(await targetsOf(target, ...offers)).toEqual([taken, warns]);
  });

  test('another script is never taken, and in a table another region only with a warning', async () => {
    await expect(targetsOf('zh-CN', 'zh-TW')).rejects.toThrow(/gives no pair[^]*\(en, zh-TW\)/);
    await expect(pairsIn('en,zh-TW\na,b', { source: 'en', target: 'zh-CN' })).rejects.toThrow(
      'no column is for the language zh-CN',
    );
    expect((await reading('en,pt-PT\na,b', { source: 'en', target: 'pt-BR' })).notes).toContain(
      'there is no pt-BR here, so pt-PT is read',
    );
  });
});

test('characters that XML forbids are spaces, and surrogates one character, wherever the chunks end', async () => {
  const bytes = Buffer.from(
    tmx({ en: 'a&#xB;b&#11;c\x0cd&#x1e;&#xD83D;&#xDE00;', nl: '&#55357;&#56832;&amp;#xB;&#233;' }),
  );
  for (let size = 1; size < 12; size++) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, k) =>
      bytes.subarray(k * size, (k + 1) * size),
    );
    // The first chunks are joined to tell the format, so a long comment comes before them.
    const head = Buffer.from(`<?xml version="1.0"?><!--${' '.repeat(70_000)}-->`);
    expect(await pairsIn([head, ...chunks])).toEqual([['a b c d 😀', '😀&#xB;é']]);
  }
});

describe('XLIFF', () => {
  const version1 = (body) =>
    `<xliff version="1.2"><file source-language="en" target-language="nl"><body>${body}</body></file></xliff>`;
  const version2 = (body) =>
    `<xliff version="2.0" srcLang="en" trgLang="nl"><file>${body}</file></xliff>`;
  const both = (source, target = source.toUpperCase()) =>
    `<source>${source}</source><target>${target}</target>`;
  const seg = (mid, text = '') => `<mrk mtype="seg" mid="${mid}">${text}</mrk>`;

  test('gives the sentences of a paragraph by their ids, but for those that are not confirmed', async () => {
    const unit = `<trans-unit><source>A. B. C. D.</source>
      <seg-source><g id="1">${seg(1, 'A.')} ${seg(2, 'B.')}</g> ${seg(3, 'C.')} ${seg(4, 'D.')}</seg-source>
      <target>${seg(2, 'b.')}<g id="1">${seg(1, '<mrk mtype="x-sdl-comment">a</mrk>.')}</g>${seg(3)}${seg(4, 'd.')}</target>
      <sdl:seg-defs><sdl:seg id="1" conf="Translated"/><sdl:seg id="4" conf="Draft"/></sdl:seg-defs></trans-unit>`;
    expect(await reading(version1(unit))).toMatchObject({
      pairs: [
        ['A.', 'a.'],
        ['B.', 'b.'],
      ],
      notes: expect.stringContaining('1 untranslated, 1 not confirmed'),
    });
  });

  test('leaves out what memoQ marks as rejected or not started', async () => {
    const units = ['Rejected', 'NotStarted', 'ManuallyConfirmed'].map(
      (status, k) => `<trans-unit mq:status="${status}">${both('abc'[k])}</trans-unit>`,
    );
    expect((await reading(version1(units.join('')))).pairs).toEqual([['c', 'C']]);
  });

  test('leaves out tracked deletions on both sides', async () => {
    const [trados, memoq] = ['mtype="x-sdl-deleted"', 'mtype="x-mq-tc" mq:tctype="del"'].map(
      (kind) => `<mrk ${kind}>old <g>one</g></mrk>`,
    );
    expect(
      await pairsIn(
        version1(
          `<trans-unit>${both(`a ${trados}b`, `${memoq}<mrk mtype="x-sdl-added">c</mrk>`)}</trans-unit>`,
        ),
      ),
    ).toEqual([['a b', 'c']]);
    const range = 'a <sm id="1" type="my:deletion"/>old <em startRef="1"/>b';
    expect(await pairsIn(version2(`<unit><segment>${both(range, 'c')}</segment></unit>`))).toEqual([
      ['a b', 'c'],
    ]);
  });

  test('inherits `translate`, skips what is still to do, and reads code points', async () => {
    const groups = `<group translate="no"><trans-unit>${both('a')}</trans-unit><trans-unit translate="yes">${both('b')}</trans-unit></group><trans-unit>${both('c')}</trans-unit>`;
    expect(await pairsIn(version1(groups))).toEqual([
      ['b', 'B'],
      ['c', 'C'],
    ]);
    const units = `<unit translate="no"><segment>${both('a')}</segment></unit>
      <unit><segment state="initial">${both('b')}</segment><segment>${both('c<cp hex="000B"/>d', '<cp hex="1F600"/>')}</segment></unit>`;
    expect(await pairsIn(version2(units))).toEqual([['c d', '😀']]);
  });
});

describe('gettext', () => {
  const po = (header, body) => `msgid ""\nmsgstr "${header}"\n\n${body}`;
  const plural = (count) =>
    `msgid "one"\nmsgid_plural "many"\n${Array.from({ length: count }, (_, k) => `msgstr[${k}] "form ${k}"\n`).join('')}`;

  test.each<any>([
    ['Plural-Forms: nplurals=2; plural=(n == 1 ? 1 : 0);', 2, 1, 0],
    [
      'Plural-Forms: nplurals=4; plural=(n%100==1 ? 1 : n%100==2 ? 2 : n%100==3 || n%100==4 ? 3 : 0);',
      4,
      1,
      3,
    ],
    ['Language: ar', 6, 1, 3],
  ])('with %s, the forms are paired by the formula', async (header, count, one, many) => {
    expect(await pairsIn(po(header, plural(count)))).toEqual([
      ['one', `form ${one}`],
      ['many', `form ${many}`],
    ]);
  });

  test("numeric escapes are bytes in the file's encoding", async () => {
    const entry = (text) => `msgid "a"\nmsgstr "${text}"\n`;
    expect(
      await pairsIn(
        po(
          'Content-Type: text/plain; charset=UTF-8',
          entry(String.raw`caf\303"` + '\n' + String.raw`"\251 \xe2\x82\xac \\303`),
        ),
      ),
    ).toEqual([['a', String.raw`café € \303`]]);
    expect(
      await pairsIn(po('Content-Type: text/plain; charset=ISO-8859-2', entry(String.raw`\350aj`))),
    ).toEqual([['a', 'čaj']]);
  });

  test('an entry with no msgstr is untranslated', async () => {
    expect(await reading('msgid "a"\n\nmsgid "b"\nmsgstr "B"\n\nmsgid "c"\n')).toMatchObject({
      pairs: [['b', 'B']],
      notes: expect.stringContaining('2 untranslated'),
    });
  });

  toolTest(
    ['msgfmt'],
    'what msgfmt compiles gives the pairs of its source, system-dependent strings too',
    async () => {
      const text = po(
        'Content-Type: text/plain; charset=ISO-8859-1\\nPlural-Forms: nplurals=2; plural=n==1;\\n',
        `msgctxt "menu"\nmsgid "a"\nmsgstr "\\351"\n\n${plural(2)}
#, c-format\nmsgid "%<PRIu64> of %<PRIx32> files"\nmsgstr "%<PRIu64> van %<PRIx32> bestanden"\n\n#, c-format\nmsgid "%d left"\nmsgstr "nog %Id"\n`,
      );
      const wanted = (await pairsIn(text)).sort();
      expect(wanted).toHaveLength(5);
      for (const order of ['little', 'big'])
        expect(
          (
            await pairsIn(
              execFileSync('msgfmt', [`--endianness=${order}`, '-o', '-', '-'], { input: text }),
            )
          ).sort(),
        ).toEqual(wanted);
    },
  );
});
