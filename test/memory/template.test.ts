import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GrowingStore, SavedStore } from '../../src/core/memory/pair-store.js';
import { concordance, exactMatches, likePairs } from '../../src/core/memory/search.js';
import { refilled } from '../../src/core/memory/template.js';

test.each([
  ['Page 3 of 12', 'Seite 3 von 12', 'Page 7 of 9', 'Seite 7 von 9'],
  ['Move 3 to 12', 'Nach 12 kommt 3', 'Move 7 to 9', 'Nach 9 kommt 7'],
  ['Page 5 of 5', 'Seite 5 von 5', 'Page 3 of 3', 'Seite 3 von 3'],
  ['Take 3 pills 3 times', 'Neem 3 keer 3 pillen', 'Take 2 pills 4 times', undefined],
  ['%s has %d dogs', '%2$d honden heeft %1$s', '{who} has {n} dogs', '{n} honden heeft {who}'],
  [
    'Pay 1,000 for 4 days',
    'Zahle 1.000 für 4 Tage',
    'Pay 1,000 for 6 days',
    'Zahle 1.000 für 6 Tage',
  ],
  ['Hello {name}', 'Hallo, {name}!', ' Hello  {user} ', 'Hallo, {user}!'],
  ['Copy %s to %d', 'Nach %2$d: %1$s', 'Copy %d to %s', 'Nach %2$s: %1$d'],
  [
    '<a href="x">Open</a> or <a href="y">close</a>',
    '<a href="y">Zu</a> oder <a href="x">auf</a>',
    '<b>Open</b> or <i>close</i>',
    '<i>Zu</i> oder <b>auf</b>',
  ],
  ['Ask [X12X] now', 'Frag jetzt [X12X]', 'Ask [X4X] now', 'Frag jetzt [X4X]'],
  ['{a} sees {b}', '{b} wordt gezien door {a}', '%s sees %s', undefined],
  ['{a} sees {b}', '{a} ziet {b}', '%s sees %d', '%s ziet %d'],
  ['Use {a}', 'Nimm {a}', 'Use $&x', undefined],
  ['I have 3 cats', 'Ich habe drei Katzen', 'I have 3 cats', 'Ich habe drei Katzen'],
  ['I have 3 cats', 'Ich habe drei Katzen', 'I have 4 cats', undefined],
  ['Close window', 'Venster sluiten', 'Close Window', 'Venster sluiten'],
  ['Close window', 'Venster sluiten', 'close window', 'venster sluiten'],
  ['Close window', 'Venster sluiten', 'CLOSE WINDOW', 'VENSTER SLUITEN'],
  ['CLOSE WINDOW', 'VENSTER SLUITEN', 'Close window', undefined],
  ['Open it', 'Öffnen', 'Open <b>it</b>', undefined],
  ['Open 12', 'Öffne 12', 'Open %s', undefined],
])('%s → %s gives for %s: %s', (source, target, segment, expected) => {
  expect(refilled(source, target, segment)).toBe(expected);
});

test('any numbers go where the stored ones went', () => {
  const numbers = fc.uniqueArray(fc.integer({ min: 2, max: 9999 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(
      numbers,
      numbers,
      fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      (old, fresh, order) => {
        const source = ([a, b, c]) => `Rows ${a} to ${b} of ${c}`;
        const target = (own) => order.map((k) => `Zeile ${own[k]}`).join(' und ');
        expect(refilled(source(old as any), target(old), source(fresh as any))).toBe(target(fresh));
      },
    ),
  );
});

const PAIRS = [
  ['Open the file', 'Öffne die Datei'],
  ['Close the ~file now', 'Schließe jetzt die ~Datei'],
  ['Print 12 pages', 'Drucke 12 Seiten'],
  ['', 'leer'],
  ['Print 30 pages', 'Gib 30 Seiten aus'],
  ['打开文件', '😀 Datei öffnen'],
].map(([source, target], k) => ({ id: k + 1, source, target }));

test.each(['growing', 'saved'])(
  'a %s store finds exact matches, like pairs and examples',
  (kind) => {
    const growing = new GrowingStore();
    for (const pair of PAIRS) growing.add(pair);
    const store = kind === 'saved' ? new SavedStore(growing.save()) : growing;
    const ids = (found) => found.map((k) => store.pairAt(k).id);
    expect(exactMatches(store, { source: 'Print 5 pages' }).map(({ text }) => text)).toEqual([
      'Gib 5 Seiten aus',
      'Drucke 5 Seiten',
    ]);
    expect(ids(likePairs(store, 'Close the <b>file</b>', 2, 0))).toEqual([2, 1]);
    expect(ids(likePairs(store, '关闭文件', 2, 0))).toEqual([6]);
    expect(concordance(store, 'the file', 'die datei', 5).map(({ id }) => id)).toEqual([1, 2]);
    expect(store.pairAt(store.size - 1)).toEqual(PAIRS.at(-1));
  },
);

test('a label is not refilled from another, and the very same source is found among any number of its like', () => {
  expect(refilled('_Email', '_Email', '_Hide')).toBeUndefined();
  const store = new GrowingStore();
  store.add({ id: 0, source: 'See old.txt', target: 'Zie oud.txt' });
  for (let id = 1; id < 200; id++) store.add({ id, source: `See f${id}.txt`, target: 'Nee' });
  expect(exactMatches(store, { source: 'See old.txt' })).toMatchObject([{ text: 'Zie oud.txt' }]);
});
