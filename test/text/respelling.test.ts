import { expect, test } from 'vitest';
import { extract, respell, tokenize } from '../../src/index.js';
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
