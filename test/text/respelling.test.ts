import { expect, test } from 'vitest';
import { extract, respell, tokenize } from '../../src/index.js';
import { Respeller } from '../../src/text/respelling.js';
import { only, through } from '../support/pipe.js';

const KNOWN = 'garten tisch arbeit zimmer kleine kleine kleiner rot weiß martin spielen';

test.each([
  ['kleinem', false, 'kleine'],
  ['spielt kleiner', false, 'spielen kleiner'],
  ['gartentisch', false, 'garten tisch'],
  ['arbeitszimmer', false, 'arbeit zimmer'],
  ['rot-weiß rot-blau', false, 'rot weiß rot-blau'],
  ['roter spielplatz garten2 {garten}', false, 'roter spielplatz garten2 {garten}'],
  ['Martina Gartentisch', false, 'Martina Gartentisch'],
  ['Gartentisch Klein Zimmer', true, 'garten tisch Klein Zimmer'],
])('%s, with capitals %s, becomes %s', async (text, capitals, wanted) => {
  const pairs = KNOWN.split(' ').map((word, id) => ({
    id,
    source: [word],
    target: ['x'],
    links: [[0, 0]],
  }));
  const table = await only(pairs, extract());
  const [{ source, cased }] = await through([text], tokenize(), respell({ capitals }, { table }));
  expect(source.join(' ')).toBe(wanted.toLowerCase());
  expect((cased?.source ?? source).join(' ')).toBe(wanted);
});

test('only endings that alternate in many known words make a relative', () => {
  const stems = Array.from(
    { length: 200 },
    (_, k) => `verb${k.toString(26).replace(/\d/g, (d) => 'qrstuvwxyz'[d])}o`,
  );
  const known = [
    ...stems.flatMap((stem) => [`${stem}ed`, `${stem}ing`]),
    'steep',
    'parents',
    'growled',
  ];
  const respeller = new Respeller(new Map(known.map((word) => [word, 1])));
  expect(['growling', 'steel', 'pared'].flatMap((word) => respeller.respell(word, false))).toEqual([
    'growled',
    'steel',
    'pared',
  ]);
});
