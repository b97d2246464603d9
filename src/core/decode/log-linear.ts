import { InputError } from '../../errors.js';
import type { Unfolded } from './derivation.js';
import type { Feature, HistoryScorer, Option, OrderScorer, Source } from './feature.js';
import { NO_PHRASE, Steps, type StepFeature, type StepScorer } from './steps.js';
import { WeightedTally, type Part } from './tally.js';

export type Weights = Record<string, number>;

/** An order scorer, and its place in a state. */
type OrderPart = Part<OrderScorer> & { slot: number };

/** How many nats the words before a phrase are hoped to add to each of its log probabilities. */
const OPTIMISM = 1.5;

/** How large the tuned weights are, over the size that they had before. */
function growthOf(features: readonly Feature[], tuned: Weights): number {
  const terms = features.flatMap(({ weights, fixed, relative }) =>
    fixed || relative ? [] : Object.entries(weights),
  );
  const size = (of: (name: string, weight: number) => number): number =>
    terms.reduce((sum, [name, weight]) => sum + Math.abs(of(name, weight)), 0);
  return size((name, weight) => tuned[name] ?? weight) / size((_, weight) => weight) || 1;
}

/** A weighted sum of features (Och and Ney 2002). Searches reach the features through it alone. */
export class LogLinearModel {
  readonly names: string[];
  readonly weights: Float64Array;
  readonly tunable: boolean[] = [];
  readonly histories: Part<HistoryScorer>[] = [];
  readonly steps: Steps;
  private readonly orders: Part<OrderScorer>[] = [];
  /** Whether a rule may score more at one site than at another, where it is not ruled out. */
  readonly heedsSites: boolean;
  /** What the second round of scoring may well add to a phrase, beyond the guess at it. */
  readonly hope: number;
  /** By how much tuning has scaled the weights. */
  readonly growth: number;
  private readonly quickOrders: OrderPart[];
  private readonly costlyOrders: OrderPart[];
  private readonly ruleParts: Part<Feature>[] = [];
  private readonly spanParts: Part<Feature>[] = [];
  private readonly tally: WeightedTally;
  /** Of the sentence in hand. */
  private length = 0;

  /** A feature that `weights` does not name keeps its own weight. */
  constructor(
    private readonly features: readonly StepFeature[],
    weights: Weights = {},
  ) {
    const terms = features.flatMap((feature) => Object.entries(feature.weights));
    this.names = terms.map(([name]) => name);
    const twice = this.names.find((name, k) => this.names.indexOf(name) < k);
    if (twice !== undefined) {
      throw new InputError({
        cause: `two of the decoder's features have a value called \`${twice}\``,
        cure: 'Give each model once, or name the value with `decoder.distinct(name)`.',
      });
    }
    const growth = (this.growth = growthOf(features, weights));
    this.weights = Float64Array.from(
      features.flatMap(({ weights: own, relative }) =>
        Object.entries(own).map(
          ([name, weight]) => weights[name] ?? weight * (relative ? growth : 1),
        ),
      ),
    );
    const steps: Part<StepScorer>[] = [];
    for (const feature of features) {
      const offset = this.tunable.length;
      if ('scoreRule' in feature) this.ruleParts.push({ scorer: feature, offset });
      if ('scoreSpan' in feature) this.spanParts.push({ scorer: feature, offset });
      if (feature.history) this.histories.push({ scorer: feature.history, offset });
      if (feature.order) this.orders.push({ scorer: feature.order, offset });
      if (feature.stepScorer) steps.push({ scorer: feature.stepScorer, offset });
      this.tunable.push(...Object.keys(feature.weights).map(() => !feature.fixed));
    }
    this.heedsSites = this.spanParts.some(({ scorer }) => Object.keys(scorer.weights).length > 0);
    const orders = this.orders.map((part, k) => ({ ...part, slot: this.histories.length + k }));
    this.quickOrders = orders.filter(({ scorer }) => !scorer.isCostly);
    this.costlyOrders = orders.filter(({ scorer }) => scorer.isCostly);
    this.hope = [...this.histories, ...this.costlyOrders].reduce(
      (sum, { offset }) => sum + OPTIMISM * Math.abs(this.weights[offset]),
      0,
    );
    this.tally = new WeightedTally(this.weights);
    this.steps = new Steps(steps, this.tally);
  }

  /** The number of integers in the state of a hypothesis that grows from left to right. The last is that of `steps`. */
  get stateWidth(): number {
    return this.histories.length + this.orders.length + 1;
  }

  startSentence(source: Source): void {
    this.length = source.words.length;
    this.steps.startSentence();
    for (const feature of this.features) feature.startSentence?.(source);
  }

  spares(at: number): boolean {
    return this.features.some((feature) => feature.spares?.(at));
  }

  /** The weighted values that hold for a rule wherever it is used. */
  scoreRule(option: Option): number {
    const { tally, ruleParts } = this;
    tally.score = 0;
    for (let k = 0; k < ruleParts.length; k++) {
      tally.offset = ruleParts[k].offset;
      ruleParts[k].scorer.scoreRule?.(option, tally);
    }
    return tally.score;
  }

  /** Adds to a rule's score the values that it has at its site. It is −∞ if a feature rules the option out. */
  scoreSpan(option: Option, ruleScore: number): number {
    const { tally, spanParts } = this;
    tally.score = ruleScore;
    for (let k = 0; k < spanParts.length; k++) {
      tally.offset = spanParts[k].offset;
      spanParts[k].scorer.scoreSpan?.(option, tally);
    }
    return tally.score;
  }

  /** What a rule's words will add, as far as that can be told with nothing before them. */
  guess({ words, from, to }: Option): number {
    let guess = 0;
    for (const { scorer: own, offset } of this.histories) {
      const scorer = own.guesser ?? own;
      let sum = 0;
      for (let at = from, state = scorer.empty; at < to; at++) {
        if (words[at] >= 0) sum += scorer.score(state, words[at]);
        state = words[at] >= 0 ? scorer.state : scorer.empty;
      }
      guess += this.weights[offset] * sum;
    }
    return guess;
  }

  initialState(): Int32Array {
    return Int32Array.from([
      ...this.histories.map(({ scorer }) => scorer.begin),
      ...this.orders.map(({ scorer }) => scorer.initial()),
      NO_PHRASE,
    ]);
  }

  /**
   * The stateful features score a phrase in two rounds. Each reads its part of the state at `from` in
   * `before`, writes that of the next state at `at` in `after`, and returns what the features add.
   * The first round adds that to the score of the step.
   */
  extendQuickly(
    step: number,
    before: Int32Array,
    from: number,
    after: Int32Array,
    at: number,
    option: Option,
    gap: number,
  ): number {
    if (this.quickOrders.length === 0) return step;
    this.tally.score = step;
    return this.extendOrders(this.quickOrders, before, from, after, at, option, gap);
  }

  /** The second round: the n-gram models, and the other features that are costly. */
  extendFully(
    before: Int32Array,
    from: number,
    after: Int32Array,
    at: number,
    option: Option,
    gap: number,
  ): number {
    const { histories } = this;
    const { words, from: first, to } = option;
    let score = 0;
    if (this.costlyOrders.length > 0) {
      this.tally.score = 0;
      score = this.extendOrders(this.costlyOrders, before, from, after, at, option, gap);
    }
    for (let k = 0; k < histories.length; k++) {
      const { scorer, offset } = histories[k];
      let state = before[from + k];
      let sum = 0;
      for (let word = first; word < to; word++) {
        sum += scorer.score(state, words[word]);
        state = scorer.state;
      }
      after[at + k] = state;
      score += this.weights[offset] * (gap === this.length ? sum + scorer.scoreEnd(state) : sum);
    }
    return score;
  }

  private extendOrders(
    orders: readonly OrderPart[],
    before: Int32Array,
    from: number,
    after: Int32Array,
    at: number,
    option: Option,
    gap: number,
  ): number {
    const { tally } = this;
    for (let k = 0; k < orders.length; k++) {
      const { scorer, offset, slot } = orders[k];
      tally.offset = offset;
      after[at + slot] = scorer.extend(before[from + slot], option, tally, gap);
    }
    return tally.score;
  }

  /** The feature values of a whole derivation. A search keeps only their weighted sum. The next call overwrites them. */
  valuesOf({ options, words }: Unfolded): Float64Array {
    const { tally } = this;
    for (let k = 0; k < tally.values.length; k++) tally.values[k] = 0;
    for (const option of options) this.scoreSpan(option, this.scoreRule(option));
    this.steps.addValues(options);
    if (this.orders.length > 0) this.addOrders(options);
    for (const { scorer, offset } of words.length > 0 ? this.histories : []) {
      let state = scorer.begin;
      for (const word of words) {
        tally.values[offset] += scorer.score(state, word);
        state = scorer.state;
      }
      tally.values[offset] += scorer.scoreEnd(state);
    }
    return tally.values;
  }

  private addOrders(options: readonly Option[]): void {
    const { tally } = this;
    // The gap after an option is the lowest start of those that follow it.
    const gaps = new Array<number>(options.length).fill(this.length);
    for (let k = options.length - 1; k > 0; k--) gaps[k - 1] = Math.min(gaps[k], options[k].start);
    for (const { scorer, offset } of this.orders) {
      tally.offset = offset;
      let state = scorer.initial();
      for (let k = 0; k < options.length; k++)
        state = scorer.extend(state, options[k], tally, gaps[k]);
    }
  }
}
