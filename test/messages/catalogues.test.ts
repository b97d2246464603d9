import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { formatOf } from '../../src/formats/recognize.js';
import { pairsIn } from '../support/corpora.js';
import { SOURCES } from '../support/projects.js';
import { python } from '../support/python.js';
import { toolTest } from '../support/tools.js';
import { same, shouting, through } from './support.js';

const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');
async function sourcesIn(content, format) {
  const sources = [];
  await through((text) => sources.push(text) && text, content, format);
  return sources;
}

test.each([
  [
    'strings.xml',
    'android',
    [
      "Hello, %1$s! I don't have a <b>big</b> house & a car.",
      "It's  cold.",
      'I see <b>the dog</b>.',
      'I like <code>Big House</code>.\nIt is good.',
      'I have one book.',
      'I have %d books.',
      'Monday',
      'Friday',
    ],
  ],
  [
    'messages.properties',
    'properties',
    [
      "Hello, {0}! I don''t have a house.",
      'The café is closed.',
      'https://example.com',
      'It is cold in Belgium.',
      '',
    ],
  ],
  [
    'en.yml',
    'yaml',
    [
      'Hello, %{name}!',
      'It is cold.',
      'Monday',
      'Friday',
      'The house is big.\nThe dog is old.\n',
      'I have one book.',
      'I have %{count} books.',
    ],
  ],
  [
    'Localizable.strings',
    'strings',
    ['Hello, %@! I have "%d" dogs.\nIt is cold.', 'The house is big.', 'Good night'],
  ],
  ['Strings.resx', 'resx', ['&Open the door, {0}.']],
  ['qt.xml', 'qt', ['&Open the door, %1.', 'I have %n books.']],
  ['Localizable.xcstrings', 'xcstrings', ['I have one book.', 'I have %lld books.', 'It is cold.']],
])(
  '%s is known as %s, and gives its messages as the program shows them',
  async (name, format, sources) => {
    expect(formatOf(name, Buffer.from(fixture(name)), 'en')).toBe(format);
    expect(await sourcesIn(fixture(name), format)).toEqual(sources);
    for (const lineEnd of ['\r\n', '\r'])
      expect(await sourcesIn(fixture(name).replaceAll('\n', lineEnd), format)).toEqual(sources);
  },
);

test('a file that only shares an ending is refused, and so is a broken one, with its line', async () => {
  expect(() => formatOf('main.ts', Buffer.from('export const a = "The house";'), 'en')).toThrow(
    'cannot be translated',
  );
  expect(() => formatOf('pom.xml', Buffer.from('<project/>'), 'en')).toThrow(
    'cannot be translated',
  );
  await expect(through(same, '"a" = "b";\n"c" = "d"\n', 'strings')).rejects.toThrow(/line 2/);
  await expect(through(same, 'a: b\nc: "d\n', 'yaml')).rejects.toThrow(/not valid YAML/);
});

test("Android's markup comes back, what is not to be translated goes, and Russian gets its plural forms", async () => {
  const text = await through(shouting, fixture('strings.xml'), 'android', 'ru');
  expect(text).toContain(
    'HELLO, <xliff:g id="name" example="Bob">%1$s</xliff:g>! I DON\\\'T HAVE A <b>BIG</b> HOUSE &amp; A CAR.',
  );
  expect(text).toContain('<![CDATA[I SEE <b>THE DOG</b>.]]>');
  expect(text).toContain('<xliff:g id="b">Big House</xliff:g>.\\nIT');
  expect(text).toContain('>@string/hello<');
  expect(text).not.toMatch(/app_name|<color/);
  // In Russian, the form for one serves 21 too.
  expect(
    [...text.matchAll(/quantity="(\w+)">(.*)</g)].map(([, form, own]) => `${form} ${own}`),
  ).toEqual(['one', 'few', 'many', 'other'].map((form) => `${form} I HAVE %d BOOKS.`));
});

test('a Rails file gets its language as its key, and keeps its patterns and symbols', async () => {
  const { no } = parse(await through(shouting, fixture('en.yml'), 'yaml', 'no'), {
    version: '1.1',
  });
  expect(no).toMatchObject({
    hello: 'HELLO, %{name}!',
    date: {
      formats: { default: '%Y-%m-%d' },
      order: [':year', ':month'],
      day_names: ['MONDAY', 'FRIDAY'],
    },
    long: 'THE HOUSE IS BIG.\nTHE DOG IS OLD.\n',
  });
});

test('a string catalogue gets drafts in its own states, which are not learnt until they are confirmed', async () => {
  const text = await through(shouting, fixture('Localizable.xcstrings'), 'xcstrings', 'pl');
  const { strings } = JSON.parse(text);
  expect(strings['It is cold.'].localizations).toEqual({
    pl: { stringUnit: { state: 'needs_review', value: 'IT IS COLD.' } },
  });
  expect(Object.keys(strings['I have %lld books.'].localizations.pl.variations.plural)).toEqual([
    'one',
    'few',
    'many',
    'other',
  ]);
  expect(strings.Hello).toEqual({ shouldTranslate: false });
  expect(await through(same, text, 'xcstrings', 'pl')).toBe(text);
  await expect(pairsIn(text)).rejects.toThrow('not confirmed');
  expect(await pairsIn(text.replace(/needs_review(?=",\s*"value" : "IT)/, 'translated'))).toEqual([
    ['It is cold.', 'IT IS COLD.'],
  ]);
});

test("Qt's drafts are unfinished, have the language's number of forms, and are learnt once they are finished", async () => {
  const text = await through(shouting, fixture('qt.xml'), 'qt', 'pl');
  expect(text).toContain('<TS version="2.1" language="pl">');
  expect(text.match(/<numerusform>I HAVE %n BOOKS\.</g)).toHaveLength(3);
  expect(await pairsIn(text.replace(' type="unfinished"', ''))).toEqual([
    ['&Open the door, %1.', '&OPEN THE DOOR, %1.'],
  ]);
});

/** Any translation, with the signs that some format must escape. */
const hostile = fc
  .array(
    fc.constantFrom(
      'a',
      'é',
      '😀',
      '"',
      "'",
      '\\',
      '&',
      '<',
      '>',
      ']]>',
      '@',
      '?',
      '#',
      '!',
      ':',
      '=',
      ';',
      ',',
      '- ',
      ' ',
      '  ',
      '/*',
      '\n',
      '\t',
      'no',
      '|',
      '*',
      '[',
    ),
    { maxLength: 6 },
  )
  // The Toolkit drops a space before Android's line break.
  .map((parts) => `${parts.join('').replace(/ +\n/g, '\n')}z`);

for (const [ending, format, store] of [
  ['xml', 'android', 'aresource.AndroidResourceFile'],
  ['properties', 'properties', 'properties.javautf8file'],
  ['strings', 'strings', 'properties.stringsutf8file'],
  ['resx', 'resx', 'resx.RESXFile'],
  ['ts', 'qt', 'ts2.tsfile'],
  ['yml', 'yaml', 'yaml.YAMLFile'],
])
  toolTest(
    ['pocount'],
    `the Translate Toolkit reads any translation in ${format} as it was meant`,
    async () => {
      const texts = fc.sample(hostile, { seed: 7, numRuns: 150 });
      const source = SOURCES[ending](texts.map((_, k) => ({ key: 2 * k, text: `Text ${k}` })));
      const file = await through((text) => texts[text.slice('Text '.length)], source, format);
      const script = `from translate.storage import ${store.split('.')[0]}
units = ${store}.parsestring(sys.stdin.buffer.read()).units
print(json.dumps([str(unit.target or unit.source) for unit in units if unit.getid() and not unit.isheader()]))`;
      expect(python(script, file)).toEqual(texts);
      if (format !== 'qt') expect(await sourcesIn(file, format)).toEqual(texts);
    },
  );
