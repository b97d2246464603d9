import type { Random } from '../collections/random.js';
import { transposed, type Machine, type Matrix } from './machine.js';

const MASKS = 1 << 16;

/** The rectified hidden layer in training, with dropout (Srivastava et al. 2014). */
export class HiddenLayer {
  readonly weights: Matrix;
  /** A row for each example. */
  readonly values: Matrix;
  readonly gradients: Matrix;
  private readonly slopes: Matrix;
  private readonly means: Matrix;
  private readonly squares: Matrix;
  /** A long random mask, of which each batch takes a stretch. */
  private readonly masks: number;
  private mask = 0;

  constructor(
    private readonly machine: Machine,
    {
      inputs,
      hidden,
      capacity,
      dropout,
    }: Record<'inputs' | 'hidden' | 'capacity' | 'dropout', number>,
    private readonly random: Random,
  ) {
    [this.weights, this.slopes, this.means, this.squares] = [0, 1, 2, 3].map(() =>
      machine.matrix(inputs, hidden),
    );
    [this.values, this.gradients] = [0, 1].map(() => machine.matrix(capacity, hidden));
    this.masks = machine.load(
      Float32Array.from({ length: MASKS + capacity * hidden }, () =>
        random.between(0, 1) < dropout ? 0 : 1 / (1 - dropout),
      ),
    );
    const bound = Math.sqrt(3 / inputs);
    const weights = machine.view(this.weights);
    for (let at = 0; at < weights.length; at++)
      weights[at] = at % hidden === 0 ? 0 : random.between(-bound, bound);
  }

  forward(inputs: Matrix): void {
    const { machine } = this;
    const values = { ...this.values, rows: inputs.rows };
    const units = machine.view(values).fill(0);
    machine.multiply(values, inputs, this.weights);
    this.mask = this.masks + 4 * this.random.below(MASKS / 4);
    machine.kernels.rectify(values.at, this.mask, units.length);
    for (let at = 0; at < units.length; at += values.columns) units[at] = 1;
    machine.view({ ...this.gradients, rows: inputs.rows }).fill(0);
  }

  /** Learns from `gradients`, and replaces the inputs with their own gradient. */
  backward(inputs: Matrix, rate: number): void {
    const { machine, weights, slopes, means, squares } = this;
    const gradients = { ...this.gradients, rows: inputs.rows };
    const units = machine.view(gradients);
    for (let at = 0; at < units.length; at += gradients.columns) units[at] = 0;
    machine.kernels.unrectify(gradients.at, this.values.at, this.mask, units.length);
    machine.multiply(slopes, transposed(inputs), gradients);
    machine.view(inputs).fill(0);
    machine.multiply(inputs, gradients, transposed(weights));
    const length = weights.rows * weights.columns;
    machine.kernels.adam(weights.at, slopes.at, means.at, squares.at, rate, length);
  }
}
