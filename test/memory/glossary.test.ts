import { expect, test } from 'vitest';
import { glossary } from '../../src/index.js';
import { Glossary } from '../../src/core/memory/glossary.js';
import { readGlossaryFile } from '../../src/translator/glossary-file.js';
import { tokenizeLine } from '../../src/core/text/tokenizer.js';
import { workspace } from '../support/cli.js';
import { only } from '../support/pipe.js';

async function entriesOf(content, languages = { source: 'en', target: 'nl' }) {
  const { entries } = await only([Buffer.from(content)], glossary(languages));
  return entries.map(({ source, target }) => (target ? `${source}=${target}` : source));
}

const TBX_2 = `<?xml version="1.0"?><!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd">
<martif type="TBX" xml:lang="en"><text><body>
  <termEntry>
    <langSet xml:lang="de"><tig><term>Drucker</term></tig></langSet>
    <langSet xml:lang="nl-NL">
      <tig><term>printer</term><termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></tig>
      <ntig><termGrp><term>afdrukker, <hi>A&amp;B</hi></term></termGrp></ntig>
    </langSet>
    <langSet xml:lang="en"><tig><term>printer</term></tig></langSet>
  </termEntry>
  <termEntry weblate-flags="read-only"><langSet xml:lang="en"><tig><term><![CDATA[Big Sky]]></term></tig></langSet></termEntry>
  <termEntry><langSet xml:lang="en"><tig><term>not translated yet</term></tig></langSet></termEntry>
</body></text></martif>`;

const TBX_3 = `<tbx xmlns="urn:iso:std:iso:30042:ed-2" xml:lang="en"><text><body><conceptEntry>
  <langSec xml:lang="en"><termSec><term>bike</term></termSec><termSec><term>bicycle</term></termSec></langSec>
  <langSec xml:lang="nl"><termSec><term>fiets</term></termSec>
    <termSec><term>rijwiel</term><termNote type="usageStatus">preferred</termNote></termSec></langSec>
</conceptEntry></body></text></tbx>`;

test.each([
  ['TSV', 'Big Sky\n# a comment\nprinter\tafdrukker, A&B\n'],
  ['TSV with a header', 'nl\ten\tnote\n\tBig Sky\tour name\nafdrukker, A&B\tprinter\t\n'],
  ['CSV', 'Big Sky\nprinter,"afdrukker, A&B"\n'],
  ['CSV from Excel', '\ufeffsource;target\r\nBig Sky;\r\nprinter;afdrukker, A&B\r\n'],
  [
    'CSV with descriptions',
    'Term [en],Description [en],Term [nl]\nBig Sky,us,\nprinter,a device,"afdrukker, A&B"',
  ],
  [
    'CSV with definitions',
    'Term,Definition,Translation\nBig Sky,us,\nprinter,a device,"afdrukker, A&B"',
  ],
  ['CSV with a Dutch header', 'Nederlands;Engels\n;Big Sky\nafdrukker, A&B;printer'],
  ['quoted TSV', '"Big Sky"\t""\n"printer"\t"afdrukker, A&B"\n'],
  ['semicolons with no header', 'Big Sky;\nprinter;afdrukker, A&B\n'],
  ['TBX of 2008', TBX_2],
])('a glossary in %s', async (_, content) => {
  expect((await entriesOf(content)).sort()).toEqual(['Big Sky', 'printer=afdrukker, A&B']);
});

test.each([
  ['terms.csv', 'bike,fiets\nold\tcar,wrak\n', ['fiets', 'wrak']],
  ['terms.csv', 'bike\tfiets, rijwiel\n', ['fiets, rijwiel']],
  ['terms.tsv', 'Acme, Inc.\n', [undefined]],
])('the name %s decides between commas and tabs in %j', async (file, content, targets) => {
  const entries = await readGlossaryFile(workspace({ [file]: content }).path(file), {
    source: 'en',
    target: 'nl',
  });
  expect(entries.map(({ target }) => target)).toEqual(targets);
});

test('TBX of 2019 gives each synonym the preferred term, and says which languages it lacks', async () => {
  expect(await entriesOf(TBX_3)).toEqual(['bike=rijwiel', 'bicycle=rijwiel']);
  await expect(entriesOf(TBX_3, { source: 'en', target: 'fr' })).rejects.toThrow(
    'no terms in en and fr: it has en, nl',
  );
  await expect(entriesOf(TBX_3.replace('</langSec>', ''))).rejects.toThrow(/line \d/);
});

test('TBX-Min says by `termStatus` which term to take', async () => {
  const term = (text, status) =>
    `<tig><term>${text}</term><termStatus>${status}</termStatus></tig>`;
  const dutch =
    term('velo', 'notRecommended') + term('fiets', 'admitted') + term('rijwiel', 'preferred');
  const file = `<TBX dialect="TBX-Min"><body><termEntry><langSet xml:lang="en">${term('bike', 'preferred')}</langSet><langSet xml:lang="nl">${dutch}</langSet></termEntry></body></TBX>`;
  expect(await entriesOf(file)).toEqual(['bike=rijwiel']);
});

test('each entry of a term base may spell its languages in its own way', async () => {
  const entry = (...terms) =>
    `<termEntry>${terms.map((own) => own.replace(/(.*):(.*)/, '<langSet xml:lang="$1"><tig><term>$2</term></tig></langSet>')).join('')}</termEntry>`;
  const file = `<martif>${entry('en:a', 'nl:', 'nl-NL:A')}${entry('en-US:b', 'nl:B')}${entry('en:c', 'nl-BE:Flemish', 'nl:C')}${entry('en:d', 'nl-BE:D')}</martif>`;
  expect(await entriesOf(file)).toEqual(['a=A', 'b=B', 'c=C', 'd=D']);
  expect(await entriesOf(file, { source: 'en', target: 'nl-NL' })).toEqual(['a=A', 'b=B', 'c=C']);
});

test('terms are found whatever their case, the longest first, and never within a word', () => {
  const terms = new Glossary(
    [
      ['print', 'a'],
      ['print queue', 'b'],
      ['queue manager tool', 'c'],
      ['US', 'VS'],
      ['us', 'ons'],
      ['WHO', 'f'],
      ['C++', 'd'],
      ['Straße', 'e'],
    ].map(([source, target]) => ({ source, target })),
  );
  const found = (text, closed = []) =>
    terms
      .find(tokenizeLine(text), new Set(closed))
      .sort((a, b) => a.span[0] - b.span[0])
      .map(({ target }) => target);
  expect(found('The PRINT Queue is no printer.')).toEqual(['b']);
  expect(found('print queue manager tool')).toEqual(['a', 'c']);
  expect(found('Tell us of the US, C++ and the STRASSE.')).toEqual(['ons', 'VS', 'd', 'e']);
  expect(found('Who asks the WHO?')).toEqual(['f']);
  expect(found('print queue', [1])).toEqual(['a']);
});
