import { Tally, type Feature, type Option, type Source, type StatefulScorer } from './feature.js';

export type Weights = Record<string, number>;

/** A weighted sum of features (Och and Ney 2002). Searches reach the features through it alone. */
export class LogLinearModel {
  readonly names: string[];
  readonly weights: Float64Array;
  readonly tunable: boolean[];
  private readonly tally: Tally;
  private readonly parts: { feature: Feature; offset: number }[] = [];
  private readonly stateful: { scorer: StatefulScorer; offset: number }[] = [];

  /** A feature that `weights` does not name keeps its own weight. */
  constructor(features: readonly Feature[], weights: Weights = {}) {
    const terms = features.flatMap((feature) => Object.entries(feature.weights));
    this.names = terms.map(([name]) => name);
    this.weights = Float64Array.from(terms, ([name, weight]) => weights[name] ?? weight);
    this.tunable = [];
    for (const feature of features) {
      const offset = this.tunable.length;
      this.parts.push({ feature, offset });
      if (feature.state) this.stateful.push({ scorer: feature.state, offset });
      this.tunable.push(...Object.keys(feature.weights).map(() => !feature.fixed));
    }
    this.tally = new Tally(this.weights);
  }

  /** The number of integers in a hypothesis's state. */
  get stateWidth(): number {
    return this.stateful.length;
  }

  startSentence(source: Source): void {
    for (const { feature } of this.parts) feature.startSentence?.(source);
  }

  /** Sets an option's `score` and `estimate`. Both are −∞ if a feature rules it out. */
  assess(option: Option): void {
    const { tally } = this;
    this.scoreAlone(option);
    option.score = tally.score;
    for (const { scorer, offset } of this.stateful) {
      tally.offset = offset;
      scorer.estimate?.(option, tally);
    }
    option.estimate = tally.score;
  }

  initialState(states: Int32Array, at: number): void {
    this.stateful.forEach(({ scorer }, k) => (states[at + k] = scorer.initial()));
  }

  /** What the stateful features add for an option after the state at `at`, which becomes the next state. */
  extend(states: Int32Array, at: number, option: Option, isLast: boolean): number {
    const { tally, stateful } = this;
    tally.score = 0;
    for (let k = 0; k < stateful.length; k++) {
      const { scorer, offset } = stateful[k];
      tally.offset = offset;
      states[at + k] = scorer.extend(states[at + k], option, tally);
      if (isLast) scorer.finish?.(states[at + k], tally);
    }
    return tally.score;
  }

  /** The feature values of a whole derivation. The search itself keeps only their weighted sum. */
  valuesOf(derivation: readonly Option[]): number[] {
    const state = new Int32Array(this.stateWidth);
    this.initialState(state, 0);
    this.tally.values.fill(0);
    derivation.forEach((option, k) => {
      this.scoreAlone(option);
      this.extend(state, 0, option, k === derivation.length - 1);
    });
    return Array.from(this.tally.values);
  }

  private scoreAlone(option: Option): void {
    const { tally } = this;
    tally.score = 0;
    for (const { feature, offset } of this.parts) {
      tally.offset = offset;
      feature.scoreRule?.(option, tally);
      feature.scoreSpan?.(option, tally);
    }
  }
}
