import { IntList } from '../collections/arrays.js';
import type { Embedding } from './embedding.js';
import type { Machine, Matrix } from './machine.js';

/**
 * The inputs of some examples. Each slot of an example holds a *token*: a weighted sum of rows of
 * embeddings, which is worked out once however many slots hold it.
 */
export class Batch {
  examples = 0;
  private tokens = 0;
  private readonly vectors: Matrix;
  private readonly gradients: Matrix;
  private readonly inputs: Matrix;
  private readonly tokenOfSlot = new IntList();
  private readonly terms: { token: number; table: Embedding; row: number; weight: number }[] = [];
  private readonly means: { token: number; from: number; to: number }[] = [];

  /** `capacity` bounds the number of examples, and `tokens` that of tokens. */
  constructor(
    private readonly machine: Machine,
    private readonly width: number,
    private readonly slots: number,
    capacity: number,
    tokens: number,
  ) {
    this.vectors = machine.matrix(tokens, width);
    this.gradients = machine.matrix(tokens, width);
    this.inputs = machine.matrix(capacity, slots * width);
  }

  get tokenCount(): number {
    return this.tokens;
  }

  /** Makes a token of some rows. Tokens are numbered as they come. */
  token(table: Embedding, rows: ArrayLike<number>, weight = 1): number {
    const token = this.tokens++;
    for (let k = 0; k < rows.length; k++) {
      this.terms.push({ token, table, row: rows[k], weight });
      this.add(this.vectors.at + token * this.width, weight, table.addressOf(rows[k]));
    }
    return token;
  }

  /** Makes a token of the mean of those from `from` up to `to`. */
  mean(from: number, to: number): number {
    const [token, { at }, { width }] = [this.tokens++, this.vectors, this];
    this.means.push({ token, from, to });
    for (let k = from; k < to; k++) this.add(at + token * width, 1 / (to - from), at + k * width);
    return token;
  }

  /** Fills the next slot. */
  push(token: number): void {
    const { tokenOfSlot, width } = this;
    this.add(this.inputs.at + tokenOfSlot.length * width, 1, this.vectors.at + token * width);
    tokenOfSlot.push(token);
    if (tokenOfSlot.length % this.slots === 0) this.examples++;
  }

  /** A row for each example, and rows of zeros up to a multiple of 8. */
  get matrix(): Matrix {
    return { ...this.inputs, rows: 8 * Math.ceil(this.examples / 8) };
  }

  /** Moves the embeddings against the gradient, which has taken the place of `matrix`. Leaves the batch empty. */
  learn(rate: number): void {
    const { machine, width, tokenOfSlot, inputs } = this;
    const gradientOf = (token: number): number => this.gradients.at + token * width;
    for (let slot = 0; slot < tokenOfSlot.length; slot++)
      this.add(gradientOf(tokenOfSlot.items[slot]), 1, inputs.at + slot * width);
    for (const { token, from, to } of this.means)
      for (let k = from; k < to; k++) this.add(gradientOf(k), 1 / (to - from), gradientOf(token));
    for (const { token, table, row, weight } of this.terms) {
      const gradient = gradientOf(token);
      const power = machine.kernels.dot(gradient, gradient, width) / width;
      table.learn(row, weight, gradient, power, rate);
    }
    machine.view(this.matrix).fill(0);
    for (const used of [this.vectors, this.gradients])
      machine.view({ ...used, rows: this.tokens }).fill(0);
    this.examples = this.tokens = tokenOfSlot.length = this.terms.length = this.means.length = 0;
  }

  private add(to: number, factor: number, from: number): void {
    this.machine.kernels.addScaled(to, factor, from, this.width);
  }
}
