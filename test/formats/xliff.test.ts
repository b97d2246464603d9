import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asItIs } from '../../src/core/segments/segment.js';
import { chooseTranslation } from '../../src/core/segments/choice.js';
import { refilled } from '../../src/core/memory/template.js';
import { writeTmx } from '../../src/formats/kinds/tmx.js';
import { readCorpus } from '../../src/formats/read-corpus.js';
import { descendantsOf, parseXml, TreeBuilder } from '../../src/formats/xml/tree.js';
import { translateDocument } from '../../src/translator/documents.js';
import { mirror, translateWith } from '../support/segments.js';
import { toolTest } from '../support/tools.js';

const version1 = (body) =>
  `<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" version="1.2"><file original="a" source-language="en" target-language="nl"><body>${body}</body></file></xliff>`;
const version2 = (body) =>
  `<xliff version="2.0" srcLang="en" trgLang="nl"><file id="f">${body}</file></xliff>`;
const unit1 = (inside, attributes = '') =>
  version1(`<trans-unit id="1" ${attributes}>${inside}</trans-unit>`);
const segment = (source) => `<segment><source>${source}</source></segment>`;
const unit2 = (inside, attributes = '') => version2(`<unit id="1" ${attributes}>${inside}</unit>`);
const seg = (mid, text = '') => `<mrk mtype="seg" mid="${mid}">${text}</mrk>`;

const shouting = (text) => text.toUpperCase();
const mirroring = (text) => translateWith(mirror, text, {});

/** Translates with a function in place of a model, and checks its answers as a model's are checked. */
async function translated(content, translate: any = shouting) {
  const [segments, warnings] = [[], []];
  const model: any = {
    languages: { source: 'en', target: 'nl' },
    knowsContexts: true,
    translateSegments: (all, { warn }) =>
      all.map((own, k) => {
        segments.push(own);
        const translation = translate(own.source);
        const layout: any = { before: '', text: own.source, after: '', marks: {} };
        const { text, problem, doubt } =
          translation === undefined
            ? ({ problem: 'left' } as any)
            : chooseTranslation([{ layout, searched: [() => translation] }], 'nl');
        if (problem ?? doubt) warn(problem ?? doubt, k + 1);
        return { ...asItIs(own), translation: text, problem };
      }),
  };
  const options = { format: 'xliff', warn: (message) => warnings.push(message) };
  const text = (await translateDocument(model, content, options)) as string;
  const targets = Array.from(text.matchAll(/<target[^>]*>(.*?)<\/target>/g), ([, own]) => own);
  return { text, targets, segments, warnings };
}

/** The pairs that `learn` takes from a file. */
async function learnt(content) {
  const reading = { columns: [1, 2], languages: ['en', 'nl'], asWritten: true, note: () => {} };
  const pairs = [];
  try {
    for await (const batch of readCorpus([Buffer.from(content)], reading)) pairs.push(...batch);
  } catch (error) {
    if (!/gives no pair/.test(error.message)) throw error;
  }
  return pairs;
}

describe('a state means the same to learning and to translating', () => {
  const one = (onUnit, onTarget = '', after = '') =>
    unit1(`<source>dog</source><target ${onTarget}>hond</target>${after}`, onUnit);
  const two = (attributes) =>
    unit2(`<segment ${attributes}><source>dog</source><target>hond</target></segment>`);
  const trados = (attributes) =>
    one('', '', `<sdl:seg-defs><sdl:seg id="1" ${attributes}/></sdl:seg-defs>`);
  const FILES = {
    learnt: [
      one(''),
      one('', 'state="translated" state-qualifier="exact-match"'),
      one('', 'state="final" state-qualifier="leveraged-mt"'),
      one('approved="yes"', 'state="needs-review-translation"'),
      one('mq:status="Reviewer1Confirmed"'),
      one('m:confirmed="1" m:locked="true"'),
      trados('conf="ApprovedSignOff" origin="mt" locked="true"'),
      two(''),
      two('state="reviewed" subState="acme:mt"'),
    ],
    kept: [
      one('approved="no"', 'state="translated"'),
      ...['review-translation', 'review-l10n', 'adaptation', 'l10n'].map((own) =>
        one('', `state="needs-${own}"`),
      ),
      ...['leveraged-mt', 'fuzzy-match', 'rejected-grammar'].map((own) =>
        one('', `state="translated" state-qualifier="${own}"`),
      ),
      one('', 'state-qualifier="mt-suggestion"'),
      one('', 'state="x-rejected"'),
      ...['PartiallyEdited', 'PreTranslated', 'Rejected'].map((own) => one(`mq:status="${own}"`)),
      one('m:confirmed="0"'),
      one('translate="no"', 'state="new"'),
      one('restype="x-gettext-domain-header"', 'state="new"'),
      one('weblate-flags="read-only"', 'state="new"'),
      one('mq:status="NotStarted" mq:locked="locked"'),
      ...['conf="Draft"', 'conf="RejectedSignOff"', 'origin="nmt"'].map(trados),
      two('state="translated" subState="acme:mt"'),
      two('state="reviewed" subState="acme:rejected"'),
    ],
    filled: [
      one('', 'state="new"'),
      one('mq:status="NotStarted"'),
      trados('origin="source"'),
      two('state="initial"'),
    ],
  };
  test.each(Object.entries(FILES))('what is %s', async (fate, files) => {
    for (const file of files) {
      expect(await learnt(file), file).toHaveLength(fate === 'learnt' ? 1 : 0);
      expect((await translated(file)).targets, file).toEqual([fate === 'filled' ? 'DOG' : 'hond']);
    }
  });
});

describe('our own output', () => {
  const plain = unit1('<source>dog</source>');
  const trados = unit1(
    `<source>dog</source><seg-source>${seg(1, 'dog')}</seg-source><target>${seg(1)}</target><sdl:seg-defs><sdl:seg id="1" percent="0"/></sdl:seg-defs>`,
  );
  const stale = unit2('<segment state="initial" subState="a:b"><source>dog</source></segment>');
  const tool = (attribute) => unit1('<source>dog</source><target/>', attribute);
  const MARK = 'state="needs-review-translation" state-qualifier="mt-suggestion"';

  test.each([
    [plain, MARK, 'state="translated" state-qualifier="mt-suggestion"'],
    [plain, MARK, 'state="signed-off"'],
    [stale, '<segment state="translated" subState="ctxsmt:mt">', '<segment state="translated">'],
    [stale, 'state="translated"', 'state="reviewed"'],
    [
      trados,
      'conf="Draft" origin="mt" origin-system="ctxsmt"/>',
      'conf="Translated" origin="mt"/>',
    ],
    [tool('mq:status="NotStarted"'), '"MachineTranslated"', '"ManuallyConfirmed"'],
    [tool('m:confirmed="0"'), '"0" m:trans-origin="mt"', '"1" m:trans-origin="mt"'],
  ])('is marked, and is learnt only once it is confirmed (%#)', async (file, mark, confirmed) => {
    const { text } = await translated(file);
    expect(text).toContain(mark);
    expect(await learnt(text)).toEqual([]);
    expect((await translated(text)).segments).toEqual([]);
    expect(await learnt(text.replace(mark, confirmed))).toMatchObject([{ target: 'DOG' }]);
  });

  toolTest(['xliff2po'], 'is fuzzy to the Translate Toolkit', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'ctxsmt-'));
    try {
      writeFileSync(join(folder, 'a.xlf'), (await translated(plain)).text);
      execFileSync('xliff2po', ['--progress=none', 'a.xlf', 'a.po'], { cwd: folder });
      expect(readFileSync(join(folder, 'a.po'), 'utf8')).toMatch(
        /fuzzy\nmsgid "dog"\nmsgstr "DOG"/,
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  test('leaves a segment that has no translation as it was', async () => {
    for (const file of [plain, trados, stale])
      expect((await translated(file, () => undefined)).text).toBe(file);
    const paragraph = unit1(
      `<source>a. b.</source><seg-source>${seg(1, 'a.')} ${seg(2, 'b.')}</seg-source>`,
    );
    const { targets } = await translated(paragraph, (text) => (text === 'a.' ? 'A.' : undefined));
    expect(targets).toEqual([`${seg(1, 'A.')} ${seg(2)}`]);
  });
});

test.each<any>([
  ['id="7" resname="menu.open"', { context: 'menu.open' }],
  [
    'id="error404" weblate-flags="max-length:9, icu-message-format"',
    { context: 'error404', syntax: 'icu' },
  ],
  ['id="7" weblate-flags="unknown-format"', {}],
  ...['12', 'u3', '5[0]', 'job:7', '0f8fad5b-d9cb-469f-a165-70867728950e'].map((id) => [
    `id="${id}"`,
    {},
  ]),
])('a unit with %s declares %j in both directions', async (attributes, declared) => {
  const file = (target) =>
    version1(`<trans-unit ${attributes}><source>dog</source>${target}</trans-unit>`);
  expect((await translated(file(''))).segments).toEqual([{ source: 'dog', ...declared }]);
  expect(await learnt(file('<target>hond</target>'))).toEqual([
    { id: 1, source: 'dog', target: 'hond', ...declared },
  ]);
});

test("gettext's flags in a unit declare its syntax", async () => {
  const flags =
    '<context-group><context context-type="x-po-flags">fuzzy, icu-format</context></context-group>';
  const { segments } = await translated(unit1(`<source>dog</source>${flags}`));
  expect(segments).toEqual([{ source: 'dog', syntax: 'icu' }]);
});

describe('inline codes', () => {
  const fixed = (id, text) =>
    `<pc id="${id}" canReorder="${id > 1 ? 'no' : 'firstNo'}">${text}</pc>`;

  test('that may not be reordered get a target even if no translation keeps their order', async () => {
    const file = unit2(segment(`${fixed(1, 'ab')} and ${fixed(2, 'cd')}`));
    expect(await translated(file, mirroring)).toMatchObject({
      targets: [`${fixed(1, 'dc')} dna ${fixed(2, 'ba')}`],
      warnings: [expect.stringContaining('must keep their order')],
    });
    expect((await translated(file)).warnings).toEqual([]);
  });

  test('keep that order, and all come back once, in any sentence', async () => {
    const piece = fc.constantFrom('word', 'pc', 'ph', 'fixed pc', 'fixed ph', 'nested', 'span');
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 6 }), async (pieces) => {
        const source = pieces.map((kind, id) => {
          const own = `id="${id}"${kind.startsWith('fixed') ? ' canReorder="no"' : ''}`;
          if (kind === 'nested') return `<pc ${own}>my ${fixed(id + 10, 'old')} dog</pc>`;
          if (kind === 'span') return `<sc ${own}/>cat<ec startRef="${id}"/>`;
          return kind.endsWith('pc')
            ? `<pc ${own}>dog</pc>`
            : kind === 'word'
              ? 'and'
              : `<ph ${own}/>`;
        });
        const { text } = await translated(unit2(segment(`we ${source.join(' ')} go`)), mirroring);
        const [ours, theirs] = ['source', 'target'].map((side) =>
          descendantsOf(descendantsOf(parseXml(text)).find(({ name }) => name === side)).map(
            ({ attributes }) => JSON.stringify(attributes),
          ),
        );
        const inOrder = (codes) => codes.filter((code) => code.includes('canReorder'));
        expect(text).toContain('<target>');
        expect([theirs.toSorted(), inOrder(theirs)]).toEqual([ours.toSorted(), inOrder(ours)]);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  test('protect text across segments, and let no word past them', async () => {
    const [start, end] = ['<sm id="m" translate="no"/>', '<em startRef="m"/>'];
    const file = unit2(
      [`we go ${start}to it`, 'all of it', `and so${end} we do`].map(segment).join(''),
    );
    expect((await translated(file, mirroring)).targets).toEqual([
      `og ew ${start}to it`,
      `and so${end} od ew`,
    ]);
    const island = (text) => `a dog <mrk id="a" translate="yes">${text}</mrk> a cat`;
    const off = unit2(segment(island('we go')), 'translate="no"');
    expect((await translated(off, mirroring)).targets).toEqual([island('og ew')]);
  });

  test('that span segments stay at their edges, with their mates between the segments', async () => {
    const ignorable = '<ignorable><source><ec startRef="1"/> </source></ignorable>';
    const { targets } = await translated(
      unit2(segment('<sc id="1"/>we go') + ignorable),
      mirroring,
    );
    expect(targets).toEqual(['<sc id="1"/>og ew', '<ec startRef="1"/> ']);
  });

  test('find their namespaces on the target, which has its own language', async () => {
    const file = unit2(
      '<segment><source xml:lang="en" xml:space="preserve" xmlns:fs="a&amp;b">a <ph id="1" fs:fs="b"/></source></segment>',
    );
    expect((await translated(file)).text).toContain(
      '<target xml:space="preserve" xmlns:fs="a&amp;b" xml:lang="nl">',
    );
  });

  test('part two lines if the original has a line break there', async () => {
    const data = '<originalData><data id="d">&lt;br/></data></originalData>';
    const file = unit2(data + segment('we go<ph id="1" dataRef="d"/>to it'));
    expect((await translated(file, mirroring)).targets).toEqual([
      'og ew<ph id="1" dataRef="d"/>ti ot',
    ]);
  });

  test('have their `sub` translated, and the target comes before any suggestion', async () => {
    const code = (text) => `<ph id="1">&lt;img alt="<sub>${text}</sub>"/></ph>`;
    const suggestion = '<alt-trans><source>b</source></alt-trans>';
    const { text } = await translated(unit1(`<source>a ${code('dog')}</source>${suggestion}`));
    expect(text).toContain(`>A ${code('DOG')}</target>${suggestion}`);
  });

  test.each([
    ['we <mrk id="1" type="term">go</mrk> now', 'nu <mrk id="1" type="term">weg</mrk>'],
    ['we see <mrk mtype="protected">Acme</mrk> now', 'nu <mrk mtype="protected">Acme</mrk> zien'],
    ['<sc id="1"/>we go', '<sc id="1"/>weg'],
    ['we <sm id="1"/>go<em startRef="1"/> now', 'nu <sm id="1"/>weg<em startRef="1"/>'],
    ['we <bpt id="1">[</bpt>go<ept id="1">]</ept>', '<bpt id="1">[</bpt>weg<ept id="1">]</ept> nu'],
    ['we {1&gt;go&lt;1} now', 'nu {1&gt;weg&lt;1}'],
  ])('in %s come back with a correction', async (source, target) => {
    const file = (own) => unit1(`<source>${source}</source>${own}`, 'm:confirmed="1"');
    const [pair] = await learnt(file(`<target>${target}</target>`));
    const { targets } = await translated(file(''), (text) =>
      refilled(pair.source, pair.target, text),
    );
    expect(targets).toEqual([target]);
  });
});

test('a tree has the same places and text wherever the pieces of its file end', () => {
  const text =
    ' \n<?xml version="1.0"?>\r\n<a\r\n b="😀">c&#xB;<d/>\r\n<e>f<![CDATA[<]]></e >😀</a>';
  const outline = (root) =>
    [root, ...descendantsOf(root)].map((own) => [
      text.slice(own.start, own.from),
      text.slice(own.to, own.end),
      own.text,
      own.tail,
    ]);
  for (let size = 1; size <= text.length; size++) {
    const builder = new TreeBuilder(() => true);
    const roots = [];
    for (let at = 0; at < text.length; at += size)
      roots.push(...builder.write(text.slice(at, at + size), at + size >= text.length));
    expect(roots.map(outline)).toEqual([
      [
        ['<a\r\n b="😀">', '</a>', 'c     ', ''],
        ['<d/>', '', '', '\n'],
        ['<e>', '</e >', 'f<', '😀'],
      ],
    ]);
  }
});

describe('TMX', () => {
  const time = '2026-01-01T00:00:00.000Z';
  const corrections = [
    { id: 'a', time, source: 'Open', target: 'Openen', context: ' a <b> &\r\n c', syntax: 'icu' },
    { id: 'b', time, source: 'Open', target: 'Geopend' },
  ];
  const text = [...writeTmx(corrections, { source: 'en', target: 'nl' })].join('\n');

  test('carries the context and the syntax of a correction', async () => {
    expect(await learnt(text)).toEqual(
      corrections.map((own, k) => ({ ...own, id: k + 1, time: '20260101T000000Z' })),
    );
  });

  test("leaves out a machine's unit until a person has changed it", async () => {
    expect(await learnt(text.replaceAll('<tu ', '<tu creationid="MT!" '))).toEqual([]);
    expect(await learnt(text.replace('<tu ', '<tu creationid="MT!" changeid="Ann" '))).toHaveLength(
      2,
    );
  });
});
