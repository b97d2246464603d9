import { NOT_FOUND } from '../../collections/pair-table.js';
import { ROOT } from '../../collections/trie.js';
import type { NgramModelData } from '../../lm/ngram-model.js';
import { discounted } from '../../memory/counted-phrases.js';
import type { CorpusModels } from '../../memory/mixture.js';
import {
  DIRECT,
  DIRECT_LEXICAL,
  INVERSE,
  INVERSE_LEXICAL,
  RuleTable,
  SCORE_COUNT,
} from '../../rules/rule-table.js';
import type { Feature, FeatureContext, Option } from '../feature.js';
import { HintedSpan } from '../hinted-spans.js';
import { NgramScorer } from './language-model.js';
import { translationScores } from './translation.js';

/** The counts of a span's source words. */
interface SourceCounts {
  /** In the table. */
  known: number;
  /** In the other corpora, and what the discounts took from that. */
  total: number;
  freed: number;
  /** What the direct score of a rule changes by if only the table has it. */
  loss: number;
}

/**
 * The table's four scores as they would be with the hints' counts added to its own:
 * p(e | f) = (C(f) · p₀(e | f) + c(f, e) + freed · p₀(e | f)) / (C(f) + c(f)), where the capitals are the table's
 * counts. The inverse is the same the other way round, and the lexical weights are those of all links.
 */
export function mixedTranslationScores(
  { table: data, output }: FeatureContext,
  lm: NgramModelData,
  corpora: CorpusModels,
): Feature {
  const table = new RuleTable(data);
  const scorer = new NgramScorer(lm, (word) => output.word(word));
  const { scores, counts, firstRules } = data;
  const spans = new Map<number, SourceCounts>();
  const sums = new Map<number, number>();

  function countOfSource(words: readonly string[], [start, end]: readonly number[]): number {
    let node = ROOT;
    for (let at = start; at < end && node !== NOT_FOUND; at++)
      node = table.sources.child(node, table.sourceWords.find(words[at]));
    if (node === NOT_FOUND) return 0;
    let sum = sums.get(node);
    if (sum === undefined) {
      sum = counts.subarray(firstRules[node], firstRules[node + 1]).reduce((a, b) => a + b, 0);
      sums.set(node, sum);
    }
    return sum;
  }

  /** A table cannot be searched by its target sides, so the language model says how often the corpus had one. */
  function countOfTarget({ words, from, to }: Option): number {
    let sum = 0;
    for (let at = from, state = scorer.empty; at < to; at++, state = scorer.state)
      sum += scorer.score(state, words[at]);
    return corpora.words * Math.exp(sum);
  }

  return {
    ...translationScores(data),
    startSentence({ words, hints }) {
      spans.clear();
      for (const { span, total, freed } of hints?.counted ?? []) {
        const known = countOfSource(words, span);
        const loss = Math.log((known + freed) / (known + total));
        spans.set(HintedSpan.keyOf(span), { known, total, freed, loss });
      }
    },
    scoreSpan(option, tally) {
      const { rule, hint, site } = option;
      const span = spans.get(HintedSpan.keyOf(site));
      if (!span) return;
      if (!hint?.count) return rule >= 0 ? tally.add(DIRECT, span.loss) : undefined;
      const { known, total, freed } = span;
      const { count, targetCount = count } = hint;
      if (rule < 0) {
        tally.add(DIRECT, Math.log(count / (known + total)));
        tally.add(INVERSE, Math.log(count / (countOfTarget(option) + targetCount)));
        return;
      }
      // The table's own scores are in the tally already, so each of these is a ratio to one of them.
      const at = rule * SCORE_COUNT;
      const direct = Math.exp(scores[at + DIRECT]);
      tally.add(DIRECT, Math.log((known + freed + count / direct) / (known + total)));
      const own = discounted(counts[rule]);
      const knownTarget = own / Math.exp(scores[at + INVERSE]);
      tally.add(INVERSE, Math.log((1 + count / own) / (1 + targetCount / knownTarget)));
      tally.add(INVERSE_LEXICAL, hint.scores[INVERSE_LEXICAL] - scores[at + INVERSE_LEXICAL]);
      tally.add(DIRECT_LEXICAL, hint.scores[DIRECT_LEXICAL] - scores[at + DIRECT_LEXICAL]);
    },
  };
}
