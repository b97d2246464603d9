import { skipGap } from '../../rules/gaps.js';
import { verbatimText } from '../../text/verbatim.js';
import type { Feature } from '../feature.js';
import type { OutputWords } from '../output-words.js';

/** Rules out any rule that would lose, add or change a number, an address or a placeholder. It has no weight. */
export function keepVerbatim(output: OutputWords): Feature {
  let inSource: (string | undefined)[] = [];
  const inTarget = new Map<number, string | undefined>();
  return {
    weights: {},
    startSentence({ words }) {
      inSource = words.map(verbatimText);
    },
    scoreSpan({ rule, site, words, from, to }, tally) {
      if (rule < 0) return;
      let wanted = '';
      let given = '';
      for (let at = skipGap(site, site[0]); at < site[1]; at = skipGap(site, at + 1)) {
        if (inSource[at]) wanted += ` ${inSource[at]}`;
      }
      for (let at = from; at < to; at++) {
        const symbol = words[at];
        if (symbol < 0) continue;
        if (!inTarget.has(symbol)) inTarget.set(symbol, verbatimText(output.word(symbol)));
        if (inTarget.get(symbol)) given += ` ${inTarget.get(symbol)}`;
      }
      // "five" may become "5".
      if (wanted !== given && (wanted !== '' || /[^\d\s.,:]/.test(given))) tally.ruleOut();
    },
  };
}
