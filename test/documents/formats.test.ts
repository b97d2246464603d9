import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { po as gettext } from 'gettext-parser';
import iconv from 'iconv-lite';
import { parse as parseJson } from 'jsonc-parser';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { parse as parseHtml } from 'parse5';
import { parseSync as parseSubtitles } from 'subtitle';
import { describe, expect, test } from 'vitest';
import { asItIs } from '../../src/core/segments/segment.js';
import { readPluralForms } from '../../src/formats/kinds/po/plural-forms.js';
import { descendantsOf, parseXml } from '../../src/formats/xml/tree.js';
import { translateDocument } from '../../src/translator/documents.js';
import { ROOT } from '../support/paths.js';
import { mirror, translateWith } from '../support/segments.js';

const FIXTURES = join(ROOT, 'test/documents/fixtures');
const fixture = (name) => readFileSync(join(FIXTURES, name), 'utf8');

/** Translates a file with a function in place of a model. */
function through(translate, content, options: any = {}, target = 'nl'): Promise<any> {
  const model: any = {
    languages: { source: 'en', target },
    translateSegments: (segments, { accelerators }) =>
      segments.map(({ source, syntax }) => ({
        ...asItIs({ source }),
        translation: translate(source, { accelerators, syntax }),
      })),
  };
  return translateDocument(model, content, options);
}
const shouting = (line, settings) =>
  translateWith(
    (tokens, { marks }) =>
      tokens.map((token, i) => [
        marks.placeholders.some(({ at }) => at === i) ? token : token.toUpperCase(),
        i,
      ]),
    line,
    settings,
  );
const mirroring = (line, settings) => translateWith(mirror, line, settings);

test('Markdown whose lines end in a carriage return is cut as any other', async () => {
  const old = (text) => text.replaceAll('\n', '\r');
  expect(await through(shouting, old(fixture('manual.md')), { file: 'manual.md' })).toBe(
    old(fixture('shouted/manual.md')),
  );
});

test('a file in Windows-1252 stays in it, and one with forbidden characters is XLIFF all the same', async () => {
  const warnings = [];
  const options = { format: 'text', warn: (message) => warnings.push(message) };
  expect(
    (await through(shouting, Buffer.from('the caf\xe9', 'latin1'), options)).toString('latin1'),
  ).toBe('THE CAF\xc9');
  expect(warnings).toEqual([expect.stringContaining('read as windows-1252')]);
  const deleted = '<mrk mtype="x-sdl-deleted">old</mrk>';
  const job = `<xliff><trans-unit><source>one&#xB;two ${deleted}three</source></trans-unit></xliff>`;
  expect(await through(shouting, job, { format: 'xliff' })).toMatch(
    /<target .*ONE&#xB;TWO .*>old<\/mrk>.*THREE/,
  );
});

// The expected files are model-written too, and were read line by line.
test.each(readdirSync(FIXTURES).filter((name) => name !== 'shouted'))(
  'in %s, the text changes and nothing else does',
  async (file) => {
    const expected = fixture(`shouted/${file}`);
    expect(await through(shouting, fixture(file), { file })).toBe(expected);
    const saved = (text) =>
      iconv.encode(text.replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true });
    // A line end within a message of a PO file is no line end of the file.
    expect(await through(shouting, saved(fixture(file)), { file })).toEqual(saved(expected));
  },
);

test.each(['messages.pot', 'page.html', 'job.xlf', 'film.srt', 'film.vtt'])(
  'the content of %s tells its format',
  async (file) => {
    expect(await through(shouting, fixture(file))).toBe(fixture(`shouted/${file}`));
  },
);

describe('a translation stays text', () => {
  const kinds = (node, own, children) =>
    [own(node), ...(children(node) ?? []).flatMap((child) => kinds(child, own, children))]
      .filter(Boolean)
      .sort();
  // A word may move to the next cue with its tags.
  const cues = (text) => {
    const all: any[] = parseSubtitles(text.replace(/STYLE\n.*\n\nfirst\n/, ''));
    return [
      all.map(({ data }) => data.start),
      all.flatMap(({ data }) => data.text?.match(/<[^\s][^>]*>|\{\\/g) ?? []).sort(),
    ];
  };
  const keys = (value) =>
    typeof value === 'object'
      ? Object.entries(value).map(([key, own]) => [key, keys(own)])
      : typeof value;
  const elements = (text) =>
    descendantsOf(parseXml(text))
      .map(({ name, attributes }) => JSON.stringify([name, attributes]))
      .sort();
  /** What each file is made of, as another parser sees it. */
  const OUTLINES = {
    'page.html': (text) =>
      kinds(
        parseHtml(text),
        (node) => node.tagName && node.tagName + node.attrs.map(({ name }) => name),
        (node) => node.childNodes,
      ),
    'manual.md': (text) =>
      kinds(
        fromMarkdown(text.replace(/^---\n.*\n---\n/, '')),
        ({ type }) => type !== 'text' && type,
        (node) => node.children,
      ),
    'messages.pot': (text) =>
      Object.values(gettext.parse(text).translations).flatMap((all) =>
        Object.values(all).map(({ msgid, msgstr }) => [msgid, msgstr.length]),
      ),
    'messages.json': (text) => keys(parseJson(text)),
    'job.xlf': elements,
    'job2.xlf': elements,
    'film.srt': cues,
    'film.vtt': cues,
  };
  const hostile = fc.array(
    fc.constantFrom(
      '<script>',
      '</p>',
      '"',
      "'",
      '\\',
      '&',
      '&amp',
      ']]>',
      '-->',
      '\n\n',
      '**',
      '_',
      '`',
      '[x](y)',
      '# ',
      '1. ',
      '- ',
      '{\\an8}',
      ' onload=',
      '\x01',
      '$&',
    ),
    { minLength: 1, maxLength: 4 },
  );

  test.each(Object.entries(OUTLINES))('in %s', async (file, outlineOf: any) => {
    const wanted = outlineOf(await through(shouting, fixture(file), { file }));
    expect(outlineOf(await through(mirroring, fixture(file), { file }))).toEqual(wanted);
    await fc.assert(
      fc.asyncProperty(hostile, async (pieces) => {
        const inject = (line) =>
          line.replace(/\b(?:the|a|we|book)\b/gi, (word) => `x ${pieces.join('')} ${word}`);
        expect(outlineOf(await through(inject, fixture(file), { file }))).toEqual(wanted);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('in Markdown, even at the start of a line', async () => {
    expect(await through(() => '1. a', 'We', { format: 'md' })).toBe('1\\. a');
    expect(await through(() => '*a* b', 'We * b * c', { format: 'md' })).toBe('\\*a\\* b');
  });
});

describe('PO', () => {
  const catalogue = (forms, singular = 'one book') =>
    `msgid ""\nmsgstr "${forms && `Plural-Forms: ${forms}\\n`}"\n\nmsgid "${singular}"\nmsgid_plural "%d books"\nmsgstr[0] ""\nmsgstr[1] ""\n`;
  const formsOf = async (text, target?) =>
    Object.values(
      gettext.parse(await through((line) => line, text, { format: 'po' }, target)).translations[''],
    )[1].msgstr;

  test.each([
    ['ja', 'one book', ['%d books']],
    ['nl', 'one book', ['one book', '%d books']],
    ['pl', 'one book', ['one book', '%d books', '%d books']],
    ['ru', 'one book', ['%d books', '%d books', '%d books']],
    ['ru', '%d book', ['%d book', '%d books', '%d books']],
    ['fr', '%d book', ['%d book', '%d books']],
    ['ar', 'one book', ['%d books', 'one book', ...Array(4).fill('%d books')]],
  ])('a template gets the plurals of %s', async (target, singular, forms) => {
    expect(await formsOf(catalogue('', singular), target)).toEqual(forms);
  });

  test("the file's own formula decides, and is never run", async () => {
    expect(await formsOf(catalogue('nplurals=3; plural=n==1 ? 2 : n==0 ? 0 : 1;'))).toEqual([
      '%d books',
      '%d books',
      'one book',
    ]);
    expect(readPluralForms('nplurals=2; plural=process.exit(1);')).toBeUndefined();
  });

  test('a code page stays if it has the letters, and otherwise the header says UTF-8', async () => {
    const latin = Buffer.from(
      'msgid ""\nmsgstr "Language: nl\\n"\n"Content-Type: text/plain; charset=ISO-8859-1\\n"\n\n# caf\xe9\nmsgid "a"\nmsgstr ""\n',
      'latin1',
    );
    expect((await through(() => 'één', latin)).toString('latin1')).toMatch(
      /8859-1[^]*café[^]*msgstr "één"/,
    );
    const warnings = [];
    expect(
      (await through(() => 'ĳs', latin, { warn: (message) => warnings.push(message) })).toString(),
    ).toMatch(/UTF-8[^]*café[^]*msgstr "ĳs"/);
    expect(warnings).toEqual(['ISO-8859-1 has no ĳ, so the translation is in UTF-8']);
  });
});

test.each([
  [
    'md',
    'We $a + b$ go\n\n$$\na = b\n$$\n\nimport A from "a"',
    'WE $a + b$ GO\n\n$$\na = b\n$$\n\nimport A from "a"',
  ],
  [
    'html',
    '<i class="material-icons">home</i><input> we go <input> no',
    '<i class="material-icons">home</i><input> WE GO <input> NO',
  ],
  [
    'xlf',
    '<xliff><unit><segment><source>we <sm id="m" translate="no"/>go<em startRef="m"/></source></segment></unit></xliff>',
    expect.stringContaining('<target>WE <sm id="m" translate="no"/>go<em'),
  ],
])('what is no prose stays in %s', async (format, text, expected) => {
  expect(await through(shouting, text, { format })).toEqual(expected);
});

test('the times within a cue keep their order', async () => {
  const cue = 'WEBVTT\n\n00:01.000 --> 00:04.000\nwe<00:02.000> must<00:03.000> go\n';
  expect(await through(mirroring, cue)).toMatch(/og.*<00:02.000>.*<00:03.000>/);
});

test('a page in a code page gets references for the letters that it lacks', async () => {
  const page = Buffer.from('<meta charset="windows-1252"><p>caf\xe9', 'latin1');
  expect((await through((line) => `${line} ĳ`, page, { format: 'html' })).toString('latin1')).toBe(
    '<meta charset="windows-1252"><p>café &#307;',
  );
});

test('a sentence over several cues is translated whole, and no cue is left empty', async () => {
  const texts = async (translate) =>
    parseSubtitles(await through(translate, fixture('film.srt')))
      .map(({ data }: any) => data.text)
      .slice(0, 2);
  expect(await texts(mirroring)).toEqual([
    '{\\an8}<i>Yadot nerdlihc eht rof elbat</i>',
    '<i>a koob tsum ew.</i>',
  ]);
  expect(await texts((line) => translateWith(() => [['ja', 0]], line))).toEqual([
    '{\\an8}<i>Ja</i>',
    '<i>Ja</i>',
  ]);
});

test.each([
  ['a.json', '{\n "a": "b"\n "c": 1 }', /^a\.json:3:2: this is not valid JSON: comma expected/],
  ['a.xlf', '<xliff>\n<file></xliff>', /^a\.xlf:2: this is not well-formed XML/],
  ['a.xlf', '<!DOCTYPE x [<!ENTITY a "b">]><xliff/>', /declares entities/],
  ['a.xlf', '<tmx/>', /so it is not XLIFF/],
  ['a.po', 'msgid "a"\nmsgstr ""\n\nmsgid "b"\n', /^a\.po:4: this entry has no msgstr/],
  [
    'a.srt',
    '1\n00:00:01,000 --> 00:00:02,000\nHi\n\n2\n00:00 --> later\nHo\n',
    /^a\.srt:6: this cue's times/,
  ],
  ['a.json', '['.repeat(20_000), /^a\.json: this file is nested too deeply/],
  ['a.toml', 'a = 1', /^a\.toml: files of this kind cannot be translated/],
  ['a.md', Buffer.from('a\ncaf\xe9 is here\n', 'latin1'), /^a\.md:2: this line is not UTF-8/],
])('%s is refused with its place and the cause', async (file, content, message) => {
  await expect(through(shouting, content, { file })).rejects.toThrow(message);
});
