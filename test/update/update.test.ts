import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { namesOfTranslation } from '../../src/formats/projects/names.js';
import { Translator, update } from '../../src/index.js';
import { complaintsOf, entry, HEADER } from '../messages/support.js';
import { learner } from '../support/learner.js';
import { toolTest } from '../support/tools.js';

const { w, copy } = learner();
let count = 0;
/** A folder of its own, with some files in it. */
function project(files) {
  const folder = `project-${count++}`;
  const write = (more) =>
    w.write(
      Object.fromEntries(Object.entries(more).map(([name, text]) => [`${folder}/${name}`, text])),
    );
  write(files);
  return {
    write,
    read: (name) => w.read(`${folder}/${name}`),
    has: (name) => w.has(`${folder}/${name}`),
    path: (name) => w.path(`${folder}/${name}`),
    run: (args) => w.start(`cd ${folder} && ctxsmt ${args.replace('MODEL', '../out')}`).done,
    update: async (source, target, options = {}) =>
      update(
        await Translator.open(w.path('out')),
        w.path(`${folder}/${source}`),
        w.path(`${folder}/${target}`),
        options,
      ),
  };
}
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

test("new keys go into a person's file in its own layout, and follow its terms", async () => {
  const theirs =
    '{\r\n\t// Anna\r\n\t"own": "Eigen",\r\n\t"menu": {\r\n\t\t"a": "Ik heb een rijwiel."\r\n\t}\r\n}';
  const p = project({
    'en.json': json({
      menu: { a: 'I have a bike.', b: 'The bike is old.' },
      more: { c: 'I have a bike.' },
    }),
    'nl.json': theirs,
  });
  expect(await p.update('en.json', 'nl.json')).toMatchObject({
    kept: 1,
    matched: 1,
    translated: 1,
    left: 0,
  });
  const text = p.read('nl.json');
  expect(text).toMatch(
    /^\{\r\n\t\/\/ Anna\r\n\t"own": "Eigen",\r\n\t"menu": \{\r\n\t\t"a": "Ik heb een rijwiel.",\r\n\t\t"b": "\w+ rijwiel is oud."\r\n\t\},\r\n\t"more": \{\r\n\t\t"c": "Ik heb een rijwiel."\r\n\t\}\r\n\}$/,
  );
  expect(w.has('out/baseline/model/corrections.ndjson')).toBe(false);
});

test("a changed source gets a draft in the person's old wording, which the lock keeps", async () => {
  const old = 'Mijn broertje heeft vandaag een rijwiel nodig.';
  const p = project({
    'en.properties': 'a=My brother needs a bike today.\n',
    'nl.properties': `a=${old}\n`,
  });
  await p.update('en.properties', 'nl.properties');
  p.write({ 'en.properties': 'a=My brother needs a book today.\n' });
  expect(await p.update('en.properties', 'nl.properties')).toMatchObject({
    translated: 1,
    saved: 1,
  });
  expect(p.read('nl.properties')).toMatch(/^a=Mijn broertje .*boek/);
  expect(JSON.parse(p.read('.ctxsmt.lock')).files['nl.properties'].earlier).toEqual([
    { key: 'a', source: 'My brother needs a bike today.', target: old },
  ]);
  p.write({ 'en.properties': 'a=My brother needs a bike today.\n' });
  await p.update('en.properties', 'nl.properties');
  expect(p.read('nl.properties')).toBe(`a=${old}\n`);
});

test('a person who has changed both the source and its translation is left alone', async () => {
  const p = project({ 'en.json': json({ a: 'I have a bike.' }) });
  await p.update('en.json', 'nl.json');
  p.write({
    'en.json': json({ a: 'I have a dog.' }),
    'nl.json': json({ a: 'Ik bezit een hond.' }),
  });
  expect(await p.update('en.json', 'nl.json')).toMatchObject({ kept: 1, written: [] });
});

test("a word of the person's own does not make a translation that was changed with its source stale", async () => {
  const p = project({
    'en.json': json({ a: 'I have a dog.' }),
    'nl.json': json({ a: 'Ik heb een hond.' }),
  });
  await p.update('en.json', 'nl.json');
  p.write({
    'en.json': json({ a: 'I have a bike.' }),
    'nl.json': json({ a: 'Ik heb een rijwiel.' }),
  });
  expect(await p.update('en.json', 'nl.json')).toMatchObject({ kept: 1, written: [] });
});

test('a file that is its own source gets a new draft where that has changed', async () => {
  const unit = (value) => ({ stringUnit: { state: 'translated', value } });
  const p = project({
    'a.xcstrings': json({
      sourceLanguage: 'en',
      strings: {
        k: { localizations: { en: unit('I have a dog.'), nl: unit('Ik bezit een hond.') } },
      },
    }),
  });
  await p.update('a.xcstrings', 'a.xcstrings');
  p.write({ 'a.xcstrings': p.read('a.xcstrings').replace('dog', 'bike') });
  expect(await p.update('a.xcstrings', 'a.xcstrings')).toMatchObject({ translated: 1, saved: 1 });
  expect(p.read('a.xcstrings')).toContain('fiets');
});

test('what is brought over gets its namespace, and no alias without its anchor', async () => {
  const declaration = ' xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2"';
  const p = project({
    'en/strings.xml': `<resources${declaration}><string name="a">I see <xliff:g>%s</xliff:g>.</string></resources>`,
    'en/colors.xml': '<resources><color name="a">#fff</color></resources>',
    'nl/strings.xml': '<resources><string name="b">Hoi</string></resources>',
    'en/en.yml': 'en:\n  a: &a\n    b: Good night.\n  c:\n    <<: *a\n    d: I have a bike.\n',
    'nl/nl.yml': 'nl:\n  a:\n    b: Dag.\n',
  });
  expect((await p.update('en', 'nl')).written).toHaveLength(2);
  expect(p.read('nl/strings.xml')).toContain(`<resources${declaration}><string name="a">`);
  expect(p.read('nl/nl.yml')).toBe('nl:\n  a:\n    b: Dag.\n  c:\n    d: Ik heb een fiets.\n');
});

test('--check writes nothing, and names what is missing, stale or broken', async () => {
  const p = project({
    'en/a.json': json({ a: 'I have a bike.', b: 'I see {{name}}.' }),
    'en/logo.png': 'x',
  });
  expect((await p.run('update MODEL en nl --check')).status).toBe(1);
  expect(p.has('nl')).toBe(false);
  expect((await p.run('update MODEL en nl')).stderr).toMatch(
    /0 kept, \d matched, \d translated, 0 left; 1 file\(s\) written/,
  );
  expect((await p.run('update MODEL en nl --check')).status).toBe(0);
  p.write({
    'en/a.json': json({ a: 'I have a dog.', b: 'I see {{name}}.', c: 'Good night.' }),
    'nl/a.json': p.read('nl/a.json').replace('{{name}}', '{{naam}}'),
  });
  const times = () =>
    ['nl/a.json', 'nl/.ctxsmt.lock'].map((name) => statSync(p.path(name)).mtimeMs);
  const [before, { status, stdout }] = [times(), await p.run('update MODEL en nl --check')];
  expect([status, times()]).toEqual([1, before]);
  expect(stdout).toMatch(
    /^nl\/a.json: stale "a"\nnl\/a.json: broken "b": it lacks .*name.*\nnl\/a.json: missing "c"\n$/,
  );
});

test('weak drafts are left out with --min-confidence, and stay missing', async () => {
  const p = project({
    'en.yml': 'en:\n  a: I have a bike.\n  b:\n    c: Quartz zebras juggle.\n',
    'en.md': 'I have a bike.\n\nQuartz zebras juggle.\n',
  });
  for (const ending of ['yml', 'md', 'yml', 'md'])
    expect(await p.update(`en.${ending}`, `nl.${ending}`, { minConfidence: 0.6 })).toMatchObject({
      left: 1,
      findings: [{ kind: 'missing' }],
    });
  expect([p.read('nl.yml'), p.read('nl.md')]).toEqual([
    'nl:\n  a: Ik heb een fiets.\n',
    'Ik heb een fiets.\n\nQuartz zebras juggle.\n',
  ]);
  expect(await p.update('en.md', 'nl.md')).toMatchObject({ kept: 1, translated: 1 });
});

toolTest(
  ['msgfmt'],
  'a PO file keeps its comments and its obsolete entries, and gets those back',
  async () => {
    const theirs = `${HEADER}# Anna\n${entry('', 'I have a bike.', undefined, 'Een rijwiel!')}${entry('', 'Good night.', undefined, 'Slaap zacht.')}`;
    const p = project({
      'pot/a.pot': HEADER + entry('', 'Good night.') + entry('c-format', '%d book', '%d books'),
      'nl/a.po': theirs,
    });
    await p.update('pot', 'nl');
    expect(p.read('nl/a.po')).toMatch(
      /# Anna\n#~ msgid "I have a bike."\n#~ msgstr "Een rijwiel!"\n\nmsgid "Good night."\nmsgstr "Slaap zacht."\n\n#. ctxsmt: .*\n#, fuzzy, c-format\nmsgid "%d book"/,
    );
    expect(complaintsOf(p.read('nl/a.po'))).toEqual([]);
    p.write({ 'pot/a.pot': HEADER + entry('', 'I have a bike.') + entry('', 'Good night.') });
    await p.update('pot', 'nl');
    expect(p.read('nl/a.po').slice(p.read('nl/a.po').indexOf('# Anna'))).toBe(
      theirs.slice(HEADER.length),
    );
  },
);

test("without a lock, a page's paragraphs are paired by their words, and a person's own note stays", async () => {
  const theirs = [
    '# Mijn huis',
    'Ik heb een _rode_ fiets, hoor.',
    '> Noot van de vertaler: zie ook de bijlage achterin dit document.',
    'De hond ziet de kat!',
  ];
  const p = project({
    'en.md': [
      '# My house',
      'We need the doctor.',
      'I have a red bike.',
      'The dog sees the cat.',
      'See [my house](#my-house).',
    ].join('\n\n'),
    'nl.md': theirs.join('\n\n'),
  });
  expect(await p.update('en.md', 'nl.md')).toMatchObject({ kept: 3, saved: 0 });
  expect(p.read('nl.md').split('\n\n')).toEqual([
    theirs[0],
    expect.stringContaining('dokter'),
    ...theirs.slice(1),
    expect.stringContaining('(#mijn-huis)'),
  ]);
});

test("a page follows its source's code, and a person's version of that is kept in the lock", async () => {
  const page = (text, code) => `${text}\n\n~~~\n${code}\n~~~\n`;
  const p = project({
    'en.md': page('I have a bike.', 'run # fast'),
    'nl.md': page('Een rijwiel.', 'run # snel'),
  });
  expect((await p.update('en.md', 'nl.md')).written).toEqual([]);
  p.write({ 'en.md': page('I have a bike.', 'go # fast') });
  expect((await p.update('en.md', 'nl.md', { check: true })).findings).toMatchObject([
    { kind: 'stale' },
  ]);
  await p.update('en.md', 'nl.md');
  expect(p.read('nl.md')).toBe(page('Een rijwiel.', 'go # fast'));
  expect(p.read('.ctxsmt.lock')).toContain('run # snel');
});

test.each([
  ['before', [0, 3, 1, 2]],
  ['after', [0, 1, 3, 2]],
])("a person's own picture stays when a new paragraph comes %s it", async (_, order) => {
  const source = [
    '<h1>Good night.</h1>',
    '<img src="en.png">',
    '<p>The dog is old.</p>',
    '<h2>I have a bike.</h2>',
  ];
  const target = [
    '<h1>Dag.</h1>',
    '<img src="nl.png">',
    '<p>Oud beest.</p>',
    '<h2>Ik heb een fiets.</h2>',
  ];
  const page = (lines, places) => places.map((k) => `${lines[k]}\n`).join('');
  const p = project({ 'en.html': page(source, [0, 1, 2]), 'nl.html': page(target, [0, 1, 2]) });
  await p.update('en.html', 'nl.html');
  p.write({ 'en.html': page(source, order) });
  expect(await p.update('en.html', 'nl.html')).toMatchObject({ saved: 0 });
  expect(p.read('nl.html')).toBe(page(target, order));
});

test.each([0, 2])("a person's own code stays when paragraph %i beside it goes", async (gone) => {
  const page = (word, code, without = -1) =>
    [`${word} 1`, `${word} 2`, `~~~\n${code}\n~~~`, `${word} 3`, `${word} 4`]
      .filter((_, k) => k !== without + 1 || without < 0)
      .join('\n\n');
  const p = project({ 'en.md': page('Step', 'fast'), 'nl.md': page('Stap', 'snel') });
  await p.update('en.md', 'nl.md');
  p.write({ 'en.md': page('Step', 'fast', gone) });
  await p.update('en.md', 'nl.md');
  expect(p.read('nl.md')).toBe(page('Stap', 'snel', gone));
});

test('subtitles that a person has touched are never replaced', async () => {
  const srt = (text) => `1\n00:00:01,000 --> 00:00:02,000\n${text}\n`;
  const p = project({ 'a.srt': srt('I have a bike.') });
  await p.update('a.srt', 'b.srt');
  p.write({ 'a.srt': srt('I have a dog.') });
  await p.update('a.srt', 'b.srt');
  expect(p.read('b.srt')).toContain('hond');
  p.write({ 'a.srt': srt('I have a cat.'), 'b.srt': srt('Mijn hond.') });
  expect(await p.update('a.srt', 'b.srt')).toMatchObject({ left: 1, written: [] });
});

test('a broken file, a lock with a conflict or a source as its own target stops all writing', async () => {
  const p = project({
    'en/a.json': json({ a: 'I have a bike.' }),
    'en/b.json': '{}',
    'nl/b.json': '{"a": ',
  });
  await expect(p.update('en', 'nl')).rejects.toThrow(/nl\/b\.json:1.*not valid JSON/);
  p.write({ 'nl/b.json': '{}', 'nl/.ctxsmt.lock': '<<<<<<< HEAD\n' });
  await expect(p.update('en', 'nl')).rejects.toThrow('merge conflict');
  await expect(p.update('en/a.json', 'en/a.json')).rejects.toThrow('this is the source');
  expect(p.has('nl/a.json')).toBe(false);
});

test('a lock of version 1 is read', async () => {
  const entries = '{"key":"a","source":"I have a bike.","sum":"a39be67d3b","by":"ctxsmt"}';
  const p = project({
    'en.json': json({ b: 'Good night.' }),
    'nl.json': json({ a: 'Fiets', b: 'Nacht' }),
    '.ctxsmt.lock': `{"format":"ctxsmt-lock","version":1,"files":{"nl.json":{"entries":[${entries}]}}}`,
  });
  await p.update('en.json', 'nl.json');
  expect(p.read('nl.json')).toBe(json({ b: 'Nacht' }));
});

test('a source and its translation are a corpus, as two files or two folders, without our own drafts', async () => {
  const p = project({
    'en/app.json': json({ a: 'I have a bike.', b: 'We need the doctor.' }),
    'nl/app.json': json({ a: 'Ik heb een rijwiel.' }),
    'en/help.md': '# Help\n\nThe **dog** is old.\n',
    'nl/help.md': '# Hulp\n\nDe **viervoeter** is oud.\n',
  });
  await p.update('en', 'nl');
  for (const [corpus, targets] of [
    ['en/app.json,nl/app.json', ['Ik heb een rijwiel.']],
    ['en,nl', ['Ik heb een rijwiel.', 'Hulp', 'De viervoeter is oud.']],
  ]) {
    const model = copy();
    const { stderr } = await p.run(`learn ${model} ${corpus}`);
    expect(
      (await Translator.open(model)).corrections().map(({ target }) => target),
      stderr,
    ).toEqual(targets);
    const { stdout } = await p.run(
      `cat best train-file --variant baseline --set train=${corpus} --raw`,
    );
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).target),
    ).toEqual(targets);
  }
});

test.each([
  ['en.json', 'pt-BR.json'],
  ['messages_en.properties', 'messages_pt_BR.properties'],
  ['Strings.en-US.resx', 'Strings.pt-BR.resx'],
  ['strings.xml', 'strings.xml'],
  ['app.pot', 'app.po'],
  ['how-to.md', 'how-to.md'],
])('the translation of %s is called %s', (name, wanted) => {
  expect(namesOfTranslation(name, { source: 'en', target: 'pt-BR' })[0]).toBe(wanted);
});
