import { roundUp, rowAt } from '../math/machine.js';
import { multiply, packColumns, packRows } from '../math/product.js';
import type { Table } from '../parameters.js';
import type { Tape, Tensor } from '../tape.js';
import { embed } from './basic.js';

/** A word that may come next. */
export interface Choice {
  factors: ArrayLike<number>;
  /** What is added to its score. */
  offset: number;
}

/** Pads the choices to a multiple of 8. */
const NO_CHOICE = -100;

/** For each row of some states, a distribution over some words. A word's score is its vector times the state. */
export class Softmax {
  private readonly terms: Tensor;
  private readonly sums: number[] = [];

  constructor(
    private readonly tape: Tape,
    states: Tensor,
    table: Table,
    choices: readonly Choice[],
  ) {
    const { machine } = tape;
    const { kernels } = machine;
    const columns = roundUp(choices.length, 8);
    const vectors = tape.tensor(columns, table.columns);
    const offsets = machine.matrix(1, columns);
    const terms = (this.terms = tape.tensor(states.rows, columns));
    machine.view(offsets).fill(NO_CHOICE, choices.length);
    choices.forEach(({ factors, offset }, c) => {
      embed(tape, vectors, c, table, factors);
      machine.floats[offsets.at + c] = offset;
    });
    for (let row = 0; row < terms.rows; row++)
      kernels.scale(rowAt(terms, row), 1, offsets.at, columns);
    machine.briefly(() =>
      multiply(machine, terms, packRows(machine, states), packRows(machine, vectors)),
    );
    for (let row = 0; row < terms.rows; row++)
      this.sums.push(kernels.exponentiate(rowAt(terms, row), columns));
    tape.onReturn(() =>
      machine.briefly(() => {
        const { slope } = terms;
        multiply(machine, states.slope, packRows(machine, slope), packColumns(machine, vectors));
        multiply(machine, vectors.slope, packColumns(machine, slope), packColumns(machine, states));
      }),
    );
  }

  logProbability(row: number, choice: number): number {
    return Math.log(this.tape.machine.floats[rowAt(this.terms, row) + choice] / this.sums[row]);
  }

  /** Makes −ln p of a row's true choice part of the loss. */
  expect(row: number, choice: number): void {
    const { terms } = this;
    const { kernels, floats } = this.tape.machine;
    kernels.scale(rowAt(terms.slope, row), 1 / this.sums[row], rowAt(terms, row), terms.columns);
    floats[rowAt(terms.slope, row) + choice] -= 1;
  }
}
