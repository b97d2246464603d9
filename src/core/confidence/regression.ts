/** Logistic regression, whose outcomes may lie anywhere from 0 to 1. */
import { dot } from '../collections/arrays.js';

export interface Observation {
  values: readonly number[];
  outcome: number;
}

const PASSES = 60;

const sigmoid = (sum: number): number => 1 / (1 + Math.exp(-sum));

export function predict(weights: readonly number[], values: readonly number[]): number {
  return sigmoid(dot(weights, values));
}

/**
 * The likeliest weights under a Gaussian round `prior`, whose precision is `strength`. The first value must be
 * the constant 1. Each step is Newton's for one weight, with the bias following so that the two do not pull at each other.
 */
export function fit(
  observations: readonly Observation[],
  prior: readonly number[],
  strength: number,
): number[] {
  const weights = [...prior];
  const sums = observations.map(({ values }) => dot(weights, values));
  const means = prior.map((_, k) =>
    k === 0
      ? 0
      : observations.reduce((sum, { values }) => sum + values[k], 0) / (observations.length || 1),
  );
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [k, mean] of means.entries()) {
      let gradient = strength * (prior[k] - weights[k] - mean * (prior[0] - weights[0]));
      let curvature = strength * (1 + mean ** 2);
      for (const [n, { values, outcome }] of observations.entries()) {
        gradient += (outcome - sigmoid(sums[n])) * (values[k] - mean);
        // The sigmoid is nowhere steeper than this, so no step overshoots.
        curvature += (values[k] - mean) ** 2 / 4;
      }
      const step = gradient / curvature;
      weights[k] += step;
      weights[0] -= step * mean;
      for (const [n, { values }] of observations.entries()) sums[n] += step * (values[k] - mean);
    }
  }
  return weights;
}
