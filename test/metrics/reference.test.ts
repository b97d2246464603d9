import { expect } from 'vitest';
import { sharedLines, sharedTest } from '../support/shared.js';
import { scoresOf } from './scores.js';

for (const system of ['Online-B', 'Lan-Bridge', 'DLUT']) {
  for (const refs of ['A', 'A+B']) {
    sharedTest(`${system} against ${refs} gets the peers' scores`, async () => {
      const expected = sharedLines('reference/metrics.wmt22-zh-en.ndjson')
        .map((line) => JSON.parse(line))
        .find((row) => row.system === system && row.refs === refs);
      const hypotheses = sharedLines(`data/wmt22-zh-en/hyp.${system}.en`);
      const references = refs
        .split('+')
        .map((name) => sharedLines(`data/wmt22-zh-en/ref.${name}.en`));
      const scores = (names, options?) => scoresOf(names, hypotheses, references, options);

      const { meteor, ...exact } = await scores([
        'bleu',
        'chrf',
        'chrf++',
        'ter',
        'nist',
        'meteor',
      ]);
      const { bleu, chrf, chrf_plus_plus, ter, nist } = expected;
      expect(exact).toEqual({ bleu, chrf, 'chrf++': chrf_plus_plus, ter, nist });
      expect(Math.abs(meteor - expected.meteor)).toBeLessThan(0.3);
      expect(await scores(['bleu'], { lowercase: true })).toEqual({
        bleu: expected.bleu_lowercase,
      });
      expect(await scores(['bleu'], { tokenize: 'intl' })).toEqual({ bleu: expected.bleu_intl });
    });
  }
}
