import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grammaticality } from '../../src/index.js';
import { grammaticalityFactor, ViolationCounter } from '../../src/syntax/grammaticality.js';
import { only } from '../support/pipe.js';

const count = (tags, fragment = false) =>
  new ViolationCounter().count(tags.split(' ').filter(Boolean), fragment);
const FIGURE_2 = String.raw`N (S[dcl]\NP)/NP (S\NP)\(S\NP) N`;

test('"John bought quickly shares" has V = 2 and L = 3, as in figure 2 of Hassan et al.', () => {
  expect(count(FIGURE_2)).toEqual({ violations: 2, operators: 3 });
  expect(grammaticalityFactor(count(FIGURE_2))).toBeCloseTo(1 / 3, 12);
});

test.each([
  ['John bought shares quickly .', String.raw`N (S[dcl]\NP)/NP N (S\NP)\(S\NP) .`, 0],
  ['the man with a hat left', String.raw`NP/N N (NP\NP)/NP NP/N N S[dcl]\NP`, 0],
  ['he will leave soon', String.raw`np (s:dcl\np)/(s:b\np) s:b\np (s\np)\(s\np)`, 0],
  ['he will left', String.raw`NP (S[dcl]\NP)/(S[b]\NP) S[dcl]\NP`, 2],
  ['he has (no object)', String.raw`NP (S[dcl]\NP)/NP`, 1],
])('%s', (_, tags, violations) => {
  expect(count(tags).violations).toBe(violations);
});

test('a phrase is not blamed for what may stand beyond its ends', () => {
  expect(count(String.raw`(S[dcl]\NP)/NP NP/N`, true).violations).toBe(1);
  expect(count(String.raw`(S[dcl]\NP)/NP N`, true).violations).toBe(0);
  expect(count(String.raw`(S[dcl]\NP)/NP N`).violations).toBe(1);
});

test('the factor is 1 without operators, and stays above 0 at V = L', () => {
  expect([count(''), count('N , N'), count('NP/N NP/N')].map(grammaticalityFactor)).toEqual([
    1, 1, 0.25,
  ]);
});

test('whatever application derives has no violation', () => {
  const leaves = (category, steps) => {
    if (steps.length === 0) return [category];
    const [[argument, slash], ...rest] = steps;
    const sides = [
      leaves(
        `(${category})${slash}${argument}`,
        rest.filter((_, k) => k % 2),
      ),
      leaves(
        argument,
        rest.filter((_, k) => !(k % 2)),
      ),
    ];
    return (slash === '/' ? sides : sides.reverse()).flat();
  };
  const step = fc.tuple(fc.constantFrom('NP', 'PP', 'S', '(S\\NP)'), fc.constantFrom('/', '\\'));
  fc.assert(
    fc.property(
      fc.array(step),
      (steps) => void expect(count(leaves('S', steps).join(' ')).violations).toBe(0),
    ),
  );
});

test('the stage adds the factor to an n-best list', async () => {
  const hypothesis = { words: ['a', 'b', 'c', 'd'], score: 0, values: [7], spans: [] };
  const list = (tags) => ({ id: 1, features: ['lm'], hypotheses: [{ ...hypothesis, tags }] });
  expect(await only([list({ ccg: FIGURE_2.split(' ') })], grammaticality())).toMatchObject({
    features: ['lm', 'grammaticality'],
    hypotheses: [{ values: [7, expect.closeTo(Math.log(1 / 3), 9)] }],
  });
  await expect(only([list(undefined)], grammaticality())).rejects.toThrow('no `ccg` tags');
});
