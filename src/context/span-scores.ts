import type { RuleTable } from '../rules/rule-table.js';
import { Vocabulary } from '../text/vocabulary.js';
import { anchorIndex, type ContextFeature } from './features.js';
import { IGTree } from './igtree.js';
import { checkFeatures, type InstanceBase } from './instance-base.js';

/** What context says of the translations of one span. */
export interface SpanScore {
  span: [start: number, end: number];
  /** For each feature, its value for the span's rules in table order. `null` rules a rule out. */
  values: (number | null)[][];
}

export interface SpanScores {
  features: string[];
  spans: SpanScore[];
}

export interface ScoringSettings {
  /** How many of a phrase's likeliest translations get a score. */
  candidates: number;
  /** The probability of a translation that the classifier does not propose. At 0 it is ruled out. */
  floor: number;
}

/**
 * The context features of Haque et al. (2009, equations 7 and 8): h_mbl = log P(e | f, context),
 * and h_best, which is 1 for the translations with the highest such probability.
 */
export class SpanScorer {
  private readonly vocabulary: Vocabulary;
  private readonly classifier: IGTree;

  constructor(
    private readonly table: RuleTable,
    private readonly base: InstanceBase,
    private readonly settings: ScoringSettings,
  ) {
    this.vocabulary = new Vocabulary(base.vocabulary);
    this.classifier = new IGTree(base);
  }

  score(words: readonly string[], features: readonly ContextFeature[]): SpanScores {
    checkFeatures(this.base.features, features);
    const { firstRules, targetOf } = this.table.data;
    const { candidates, floor } = this.settings;
    const ids = features.map(({ values }) => values.map((value) => this.vocabulary.find(value)));
    const spans = this.table.matches(words).map(({ source, start, end }): SpanScore => {
      const context = features.map(({ anchor }, f) => ids[f][anchorIndex(anchor, start, end)]);
      const distribution = this.classifier.classify(source, context);
      let [total, top] = [0, 0];
      for (const weight of distribution.values()) {
        total += weight;
        top = Math.max(top, weight);
      }
      const length = Math.min(candidates, this.table.ruleCount(source));
      const weights = Array.from(
        { length },
        (_, rank) => distribution.get(targetOf[firstRules[source] + rank]) ?? 0,
      );
      const mbl = weights.map((weight) => logOrNull(Math.max(weight / total, floor)));
      return {
        span: [start, end],
        values: [mbl, weights.map((weight) => (weight === top ? 1 : 0))],
      };
    });
    return { features: ['context.mbl', 'context.best'], spans };
  }
}

function logOrNull(probability: number): number | null {
  return probability > 0 ? Math.round(1e4 * Math.log(probability)) / 1e4 : null;
}
