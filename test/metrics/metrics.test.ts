import { expect, test } from 'vitest';
import { tokenize13a } from '../../src/metrics/bleu.js';
import { Scorer } from '../../src/metrics/scorer.js';
import { sharedLines, sharedTest } from '../support/shared.js';

function scoresOf(names, hypotheses, references, lowercase = false) {
  const scorer = new Scorer(names, { lowercase });
  hypotheses.forEach((line, s) =>
    scorer.add(
      line,
      references.map((lines) => lines[s]),
    ),
  );
  return scorer.result().scores;
}

test('13a splits punctuation off, but not within words and numbers', () => {
  expect(tokenize13a(`It's 3.5, "1-2" well-known &amp; x.y.`).join(' ')).toBe(
    `It's 3.5 , " 1 - 2 " well-known & x . y .`,
  );
});

test('BLEU clips matches, smooths an empty order and penalises brevity', () => {
  const expected = 100 * Math.exp(1 - 6 / 5) * ((4 / 5) * (2 / 4) * (1 / 3) * (0.5 / 2)) ** 0.25;
  expect(
    scoresOf(['bleu'], ['the the the cat sat'], [['the cat sat on the mat']]).bleu,
  ).toBeCloseTo(expected, 3);
});

test('chrF averages the orders that both sides have, and favours recall', () => {
  const [precision, recall] = [1, (2 / 3 + 1 / 2) / 2];
  expect(scoresOf(['chrf'], ['a b'], [['abc']]).chrf).toBeCloseTo(
    (500 * precision * recall) / (4 * precision + recall),
    3,
  );
});

test('the scale runs from 0 to 100, and case counts unless it is ignored', () => {
  const reference = [['This is a fine sentence.']];
  expect(scoresOf(['bleu', 'chrf'], [''], reference)).toEqual({ bleu: 0, chrf: 0 });
  expect(scoresOf(['bleu', 'chrf'], ['THIS is a fine sentence.'], reference, true)).toEqual({
    bleu: 100,
    chrf: 100,
  });
  expect(scoresOf(['bleu'], ['THIS is a fine sentence.'], reference).bleu).toBeLessThan(100);
});

sharedTest("BLEU and chrF equal sacreBLEU's, with one reference and with two", () => {
  const expectations = sharedLines('reference/metrics.wmt22-zh-en.ndjson').map((line) =>
    JSON.parse(line),
  );
  expect(expectations).toHaveLength(6);
  for (const { system, refs, bleu, chrf, bleu_lowercase } of expectations) {
    const hypotheses = sharedLines(`data/wmt22-zh-en/hyp.${system}.en`);
    const references = refs
      .split('+')
      .map((name) => sharedLines(`data/wmt22-zh-en/ref.${name}.en`));
    expect(scoresOf(['bleu', 'chrf'], hypotheses, references)).toEqual({ bleu, chrf });
    expect(scoresOf(['bleu'], hypotheses, references, true).bleu).toBe(bleu_lowercase);
  }
});
