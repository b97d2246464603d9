import type { RuleTableData } from '../../rules/rule-table.js';
import type { Feature } from '../feature.js';

/** How far a rule can be trusted: whether it was seen just once or twice, and how many of its target words have no link. */
export function ruleCounts({ counts, alignments, alignmentOf }: RuleTableData): Feature {
  return {
    weights: { 'count.once': 0, 'count.twice': 0, 'count.unlinked': 0 },
    scoreRule({ rule, words, from, to }, tally) {
      if (rule < 0) return;
      if (counts[rule] <= 2) tally.add(counts[rule] <= 1 ? 0 : 1, 1);
      const { starts, items } = alignments;
      let linked = 0;
      for (let at = starts[alignmentOf[rule]]; at < starts[alignmentOf[rule] + 1]; at += 2)
        linked |= 1 << items[at + 1];
      for (let at = from; at < to; at++)
        if (words[at] >= 0 && !(linked & (1 << (at - from)))) tally.add(2, 1);
    },
  };
}
