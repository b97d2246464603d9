import type { Machine, Matrix } from './machine.js';

/** Keeps a row's first steps small. */
const FIRST_SUM = 0.02;

/** Vectors that learn a few at a time, by Adagrad (Duchi, Hazan and Singer 2011) with one sum for each row. */
export class Embedding {
  readonly matrix: Matrix;
  private readonly sums: Float64Array;

  constructor(
    private readonly machine: Machine,
    rows: number,
    columns: number,
  ) {
    this.matrix = machine.matrix(rows, columns);
    this.sums = new Float64Array(rows).fill(FIRST_SUM);
  }

  addressOf(row: number): number {
    return this.matrix.at + row * this.matrix.columns;
  }

  /** The row's gradient is `scale` times the vector at `direction`, whose mean square is `power`. */
  learn(row: number, scale: number, direction: number, power: number, rate: number): void {
    const step = (rate * scale) / Math.sqrt((this.sums[row] += scale * scale * power));
    this.machine.kernels.addScaled(this.addressOf(row), -step, direction, this.matrix.columns);
  }
}
