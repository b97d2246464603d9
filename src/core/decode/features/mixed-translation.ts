import { NOT_FOUND } from '../../collections/pair-table.js';
import { ROOT } from '../../collections/trie.js';
import type { NgramModelData } from '../../lm/ngram-model.js';
import type { Hints } from '../../memory/hints.js';
import { K } from '../../memory/knobs.js';
import type { CorpusModels } from '../../memory/mixture.js';
import { DIRECT, DIRECT_LEXICAL, INVERSE, INVERSE_LEXICAL, RuleTable, SCORE_COUNT } from '../../rules/rule-table.js';
import type { Feature, FeatureContext, Option } from '../feature.js';
import { HintedSpan } from '../hinted-spans.js';
import { NgramScorer } from './language-model.js';
import { translationScores } from './translation.js';

const [LEX, CE] = [K('LEX', 1), K('CE', 1)];
/** What the discount leaves of a count, at the least and otherwise. */
const kept = (count: number): number => Math.max(0.2 * Math.min(1, count), count - 1.2);

export function mixedTranslationScores(
  { table: data, output }: FeatureContext,
  lm: NgramModelData,
  corpora: CorpusModels,
): Feature {
  const table = new RuleTable(data);
  const scorer = new NgramScorer(lm, (word) => output.word(word));
  const { scores, counts, firstRules } = data;
  let spans = new Map<number, Hints['counted'][number] & { known: number }>();

  function countOfSource(words: readonly string[]): number {
    let [node, sum] = [ROOT, 0];
    for (const word of words) node = table.sources.child(node, table.sourceWords.find(word));
    if (node === NOT_FOUND) return 0;
    for (let rule = firstRules[node]; rule < firstRules[node + 1]; rule++) sum += counts[rule];
    return sum;
  }

  function countOfTarget({ words, from, to }: Option): number {
    let sum = 0;
    for (let at = from, state = scorer.empty; at < to; at++, state = scorer.state)
      sum += scorer.score(state, words[at]);
    return CE * corpora.words * Math.exp(sum);
  }

  return {
    ...translationScores(data),
    startSentence({ words, hints }) {
      spans = new Map(
        hints?.counted.map((own) => [
          HintedSpan.keyOf(own.span),
          { ...own, known: countOfSource(words.slice(...own.span)) },
        ]),
      );
    },
    scoreSpan(option, tally) {
      const { rule, hint, site } = option;
      const span = spans.get(HintedSpan.keyOf(site));
      if (!span || (rule < 0 && hint?.count === undefined)) return;
      const { known, total, freed } = span;
      const { count = 0, targetCount = 0 } = hint ?? {};
      if (rule < 0) {
        tally.add(DIRECT, Math.log(count / (known + total)));
        tally.add(INVERSE, Math.log(count / (countOfTarget(option) + targetCount)));
        return;
      }
      const at = rule * SCORE_COUNT;
      tally.add(DIRECT, Math.log((known + freed + count / Math.exp(scores[at + DIRECT])) / (known + total)));
      if (!hint || count === 0) return;
      const own = kept(counts[rule]);
      const targets = own / Math.exp(scores[at + INVERSE]);
      tally.add(INVERSE, Math.log((1 + (count + K2 * (targetCount - count) * own / targets) / own) / (1 + targetCount / targets)));
      for (const k of [INVERSE_LEXICAL, DIRECT_LEXICAL]) tally.add(k, LEX * (hint.scores[k] - scores[at + k]));
    },
  };
}
const K2 = K('K2', 0);
