import { gather, localArray, rowCount, rowOf } from '../collections/arrays.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import type { SequenceTable } from '../collections/sequence-table.js';
import { targetGap } from './gaps.js';
import { SOURCE, TARGET, type LexicalWeights } from './lexical-weights.js';
import { phraseProbabilities, type Smoothing } from './probabilities.js';
import { LONGEST_SIDE } from './rule-key.js';
import type { CountedRules } from './rule-merger.js';
import { DIRECT, DIRECT_LEXICAL, INVERSE, INVERSE_LEXICAL, SCORE_COUNT } from './rule-table.js';

/** A target side is the same phrase whichever source gap fills which of its own. This gives each the id of the straight one. */
function straightened(targets: SequenceTable): Int32Array {
  const { items, starts, size } = targets;
  const ids = new Int32Array(size);
  const straight = new Int32Array(LONGEST_SIDE);
  for (let id = 0; id < size; id++) {
    let isSwapped = false;
    for (let at = starts[id], gaps = 0; at < starts[id + 1]; at++) {
      const symbol = items[at] < 0 ? targetGap(gaps++) : items[at];
      straight[at - starts[id]] = symbol;
      isSwapped ||= symbol !== items[at];
    }
    const twin = isSwapped ? targets.find(straight, 0, starts[id + 1] - starts[id]) : NOT_FOUND;
    ids[id] = twin === NOT_FOUND ? id : twin;
  }
  return ids;
}

/** The four translation scores of each rule, as natural logarithms. */
export function scoreRules(
  rules: CountedRules,
  lexicon: LexicalWeights,
  smoothing: Smoothing,
): Float32Array {
  const { sources, sourceOf, targets, targetOf, alignments, alignmentOf, counts } = rules;
  const straight = straightened(targets);
  const bySource = { of: sourceOf, count: sources.size };
  const byTarget = { of: gather(straight, targetOf, 1, localArray), count: targets.size };
  const inverse = phraseProbabilities(counts, bySource, byTarget, smoothing);
  const direct = phraseProbabilities(counts, byTarget, bySource, smoothing);
  const scores = new Float32Array(counts.length * SCORE_COUNT);
  const links = Array.from({ length: rowCount(alignments) }, (_, row) => [
    ...rowOf(alignments, row),
  ]);
  let source: number[] = [];
  for (let rule = 0, at = 0; rule < counts.length; rule++, at += SCORE_COUNT) {
    if (rule === 0 || sourceOf[rule] !== sourceOf[rule - 1])
      source = sources.sequence(sourceOf[rule]);
    const target: number[] = [];
    for (let k = targets.starts[targetOf[rule]]; k < targets.starts[targetOf[rule] + 1]; k++)
      target.push(targets.items[k]);
    const weights = lexicon.weigh(source, target, links[alignmentOf[rule]]);
    scores[at + INVERSE] = Math.log(inverse[rule]);
    scores[at + INVERSE_LEXICAL] = Math.log(weights[SOURCE]);
    scores[at + DIRECT] = Math.log(direct[rule]);
    scores[at + DIRECT_LEXICAL] = Math.log(weights[TARGET]);
  }
  return scores;
}
