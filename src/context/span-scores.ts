import { IntList } from '../collections/arrays.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import type { Site } from '../rules/gaps.js';
import { findMatches, type Match } from '../rules/matching.js';
import type { RuleTable } from '../rules/rule-table.js';
import { Answers } from './answers.js';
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
  /** Drops the instances that it has sorted. */
  forget(): void;
}

/**
 * The features of Haque et al. (2009, equations 7 and 8): h_mbl = log P(e | f, context), and
 * h_best, which is 1 for the translations with the highest such probability.
 */
function publishedJudge(classifier: IGTree | Tribl, floor: number): Judge {
  return {
    features: ['context.mbl', 'context.best'],
    forget: () => classifier.forget(),
    judge(phrase, context, count) {
      const { weights, total, top } = classifier.classify(phrase, context, count);
      const probabilities = weights.map((weight) => Math.max(weight / total, floor));
      return [
        probabilities.map((p) => (p > 0 ? Math.log(p) : null)),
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
    forget: () => trees.flat().forEach((tree) => tree.forget()),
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
          values.push(Math.log(ratio) / posteriors.length);
        }
        return values;
      });
    },
  };
}

/** A sentence's sites, and the way to their contexts. */
export interface Questions {
  matches: Match[];
  contextOf: (site: Readonly<Site>) => number[];
}

/** A scorer that need not remember forgets once it has sorted so many instances. */
const MOST_SORTED = 1 << 19;

/** Scores the translations of every span of a sentence in its context. */
export class SpanScorer {
  private readonly encoder: ContextEncoder;
  private readonly judge: Judge;

  constructor(
    private readonly table: RuleTable,
    private readonly base: InstanceBase,
    private readonly settings: ScoringSettings,
  ) {
    const { classifier, floor, k, strength } = settings;
    this.encoder = new ContextEncoder(base);
    this.judge =
      classifier === 'smoothed'
        ? smoothedJudge(base, strength)
        : publishedJudge(classifier === 'igtree' ? new IGTree(base) : new Tribl(base, k), floor);
  }

  questionsOf(words: readonly string[], sentence: SentenceContext): Questions {
    return {
      contextOf: this.encoder.forSentence(sentence),
      matches: findMatches(this.table, words, this.settings.maxSpan ?? this.table.maxSpan),
    };
  }

  /**
   * It takes the sites of all these sentences phrase by phrase, since a classifier first has to sort a
   * phrase's instances. That takes several times their memory, and is only kept if it `remembers`.
   */
  *score(sentences: readonly Questions[], remembers: boolean): Generator<SpanScores> {
    const { table, base, settings } = this;
    const [sources, sentenceOf, firsts] = [new IntList(), new IntList(), new IntList()];
    sentences.forEach(({ matches }, s) => {
      firsts.push(sources.length);
      for (const { source } of matches) {
        sources.push(source);
        sentenceOf.push(s);
      }
    });
    const answers = new Answers(sources.length);
    const { items } = sources;
    const byPhrase = sources.view().map((_, k) => k);
    let [last, sorted] = [NOT_FOUND, 0];
    for (const k of byPhrase.sort((a, b) => items[a] - items[b])) {
      const { matches, contextOf } = sentences[sentenceOf.items[k]];
      const { source, site } = matches[k - firsts.items[sentenceOf.items[k]]];
      if (source !== last && !remembers) {
        if (sorted > MOST_SORTED) {
          this.judge.forget();
          sorted = 0;
        }
        sorted += base.firstInstances[source + 1] - base.firstInstances[source];
        last = source;
      }
      const count = Math.min(settings.candidates, table.ruleCount(source));
      answers.set(k, this.judge.judge(source, contextOf(site), count));
    }
    for (const [s, { matches }] of sentences.entries()) {
      const spans: SpanScore[] = [];
      matches.forEach(({ site }, k) => {
        const values = answers.get(firsts.items[s] + k);
        if (values) spans.push({ span: site, values });
      });
      yield { features: this.judge.features, spans };
    }
  }
}
