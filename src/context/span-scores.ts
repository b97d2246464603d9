import type { Site } from '../rules/gaps.js';
import { findMatches } from '../rules/matching.js';
import type { RuleTable } from '../rules/rule-table.js';
import type { SentenceContext } from './features.js';
import { IGTree } from './igtree.js';
import { ContextEncoder, type InstanceBase } from './instance-base.js';
import { pathsOf, SmoothedTree } from './smoothed.js';
import { Tribl } from './tribl.js';

/** What context says of the translations of one span. */
export interface SpanScore {
  span: Site;
  /** For each feature, its value for the span's rules in table order. `null` rules a rule out, and an empty list is all 0. */
  values: (number | null)[][];
}

export interface SpanScores {
  features: string[];
  spans: SpanScore[];
}

export const CLASSIFIERS = ['smoothed', 'igtree', 'tribl'] as const;

export interface ScoringSettings {
  classifier: (typeof CLASSIFIERS)[number];
  /** How many of a phrase's likeliest translations get a score. */
  candidates: number;
  maxSpan?: number;
  /** The probability of a translation that the classifier does not propose. At 0 it is ruled out. */
  floor: number;
  /** TRIBL's number of nearest distances. */
  k: number;
  /** How much the smoothed classifier leans on a node's parent. */
  strength: number;
}

/** A classifier as features of the decoder. */
interface Judge {
  features: string[];
  judge(phrase: number, context: number[], count: number): SpanScore['values'];
}

function rounded(value: number): number {
  return Math.round(100 * value) / 100 || 0;
}

/**
 * The features of Haque et al. (2009, equations 7 and 8): h_mbl = log P(e | f, context), and
 * h_best, which is 1 for the translations with the highest such probability.
 */
function publishedJudge(classifier: IGTree | Tribl, floor: number): Judge {
  return {
    features: ['context.mbl', 'context.best'],
    judge(phrase, context, count) {
      const { weights, total, top } = classifier.classify(phrase, context, count);
      const probabilities = weights.map((weight) => Math.max(weight / total, floor));
      return [
        probabilities.map((p) => (p > 0 ? rounded(Math.log(p)) : null)),
        weights.map((weight) => (weight >= top - 1e-12 ? 1 : 0)),
      ];
    },
  };
}

/**
 * A feature for each layer and direction: the mean over its paths of log P(e | f, context) − log P(e | f). The table has the second term
 * already, and features that do not repeat it are easier to tune.
 */
function smoothedJudge(base: InstanceBase, strength: number): Judge {
  const groups = pathsOf(base);
  const trees = groups.map(({ paths }) =>
    paths.map((path) => new SmoothedTree(base, path, strength)),
  );
  return {
    features: groups.map(({ name }) => `context.${name}`),
    judge(phrase, context, count) {
      if (count === 1 || trees.length === 0) return [];
      const prior = trees[0][0].prior(phrase, count);
      return trees.map((group) => {
        const posteriors = group
          .map((tree) => tree.classify(phrase, context, prior))
          .filter((found) => found !== undefined);
        const values: number[] = [];
        for (let rank = 0; rank < count && posteriors.length > 0; rank++) {
          let ratio = 1;
          for (const posterior of posteriors) ratio *= posterior[rank] / prior[rank];
          values.push(rounded(Math.log(ratio) / posteriors.length));
        }
        return values;
      });
    },
  };
}

/** Scores the translations of every span of a sentence in its context. */
export class SpanScorer {
  private readonly encoder: ContextEncoder;
  private readonly judge: Judge;

  constructor(
    private readonly table: RuleTable,
    base: InstanceBase,
    private readonly settings: ScoringSettings,
  ) {
    const { classifier, floor, k, strength } = settings;
    this.encoder = new ContextEncoder(base);
    this.judge =
      classifier === 'smoothed'
        ? smoothedJudge(base, strength)
        : publishedJudge(classifier === 'igtree' ? new IGTree(base) : new Tribl(base, k), floor);
  }

  score(words: readonly string[], sentence: SentenceContext): SpanScores {
    const contextOf = this.encoder.forSentence(sentence);
    const matches = findMatches(this.table, words, this.settings.maxSpan ?? this.table.maxSpan);
    const spans = matches.flatMap(({ source, site }): SpanScore[] => {
      const count = Math.min(this.settings.candidates, this.table.ruleCount(source));
      const values = this.judge.judge(source, contextOf(site), count);
      return values.some(({ length }) => length > 0) ? [{ span: site, values }] : [];
    });
    return { features: this.judge.features, spans };
  }
}
