import type { Grid } from './grid.js';

/** The half of an alignment model that says where links tend to lie. */
export interface PositionModel {
  /** The E step: turns the grid's lexical probabilities into link posteriors. */
  expect(grid: Grid): void;
  /** The M step, from what `expect` has seen since the last one. */
  maximize(): void;
  /** The likeliest source position of each target word, or `UNALIGNED`. */
  best(grid: Grid): Int32Array;
}
