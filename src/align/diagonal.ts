import { PairTable } from '../collections/pair-table.js';
import type { Grid } from './grid.js';
import { UNALIGNED } from './links.js';
import type { PositionModel, Positions } from './position-model.js';

const MAX_TENSION = 14;

/** The sentence pairs that have one pair of lengths. */
interface Shape {
  /** |i/n − j/m| for each cell, and 0 in the empty word's column. */
  distances: Float64Array;
  prior: Float64Array;
  /** For each target position, the posterior mass that went to real words. */
  linked: Float64Array;
}

/**
 * IBM Model 2 as Dyer, Chahuneau and Smith (2013) put it: target word j of m comes from source word
 * i of n with a probability ∝ exp(−tension · |i/n − j/m|).
 */
export class DiagonalModel implements PositionModel {
  private readonly lengths = new PairTable();
  private readonly shapes: Shape[] = [];
  private observedDistance = 0;

  constructor(
    public tension: number,
    private readonly nullProbability: number,
  ) {}

  expect(grid: Grid): void {
    const { values, sourceLength: n, targetLength: m } = grid;
    const { distances, prior, linked } = this.shapeOf(n, m);
    let distance = 0;
    for (let j = 0, row = 0; j < m; j++, row += n + 1) {
      let total = 0;
      for (let cell = row; cell <= row + n; cell++) total += values[cell] *= prior[cell];
      const scale = 1 / total;
      for (let cell = row; cell <= row + n; cell++) {
        distance += (values[cell] *= scale) * distances[cell];
      }
      linked[j] += 1 - values[row + n];
    }
    this.observedDistance += distance;
  }

  /** The observed distance, and then for each shape its two lengths and its `linked`. */
  statistics(): number[] {
    const { lengths, shapes } = this;
    return [this.observedDistance].concat(
      shapes.flatMap(({ linked }, id) => [lengths.first(id), lengths.second(id), ...linked]),
    );
  }

  absorb(statistics: readonly number[]): void {
    this.observedDistance += statistics[0];
    for (let at = 1; at < statistics.length;) {
      const { linked } = this.shapeOf(statistics[at++], statistics[at++]);
      for (let j = 0; j < linked.length; j++) linked[j] += statistics[at++];
    }
  }

  /** Finds, by bisection, the tension at which the model expects the distance that was observed. */
  maximize(): Positions {
    let [low, high] = [0, MAX_TENSION];
    while (high - low > 0.05) {
      this.setTension((low + high) / 2);
      if (this.expectedDistance() > this.observedDistance) low = this.tension;
      else high = this.tension;
    }
    this.observedDistance = 0;
    for (const { linked } of this.shapes) linked.fill(0);
    return { tension: this.tension };
  }

  best({ values, sourceLength: n, targetLength: m }: Grid): number[] {
    const { prior } = this.shapeOf(n, m);
    const positions = new Array<number>(m).fill(UNALIGNED);
    for (let j = 0, row = 0; j < m; j++, row += n + 1) {
      let best = values[row + n] * prior[row + n];
      for (let i = 0; i < n; i++) {
        const probability = values[row + i] * prior[row + i];
        if (probability <= best) continue;
        best = probability;
        positions[j] = i;
      }
    }
    return positions;
  }

  private expectedDistance(): number {
    let sum = 0;
    for (const { distances, prior, linked } of this.shapes) {
      const width = prior.length / linked.length;
      for (let cell = 0; cell < prior.length; cell++) {
        sum += linked[Math.floor(cell / width)] * prior[cell] * distances[cell];
      }
    }
    return sum / (1 - this.nullProbability);
  }

  private setTension(tension: number): void {
    this.tension = tension;
    for (const shape of this.shapes) this.fillPrior(shape);
  }

  private shapeOf(n: number, m: number): Shape {
    const id = this.lengths.add(n, m);
    if (id === this.shapes.length) {
      const distances = new Float64Array((n + 1) * m);
      for (let j = 0; j < m; j++) {
        for (let i = 0; i < n; i++)
          distances[j * (n + 1) + i] = Math.abs((i + 1) / n - (j + 1) / m);
      }
      this.shapes.push({ distances, prior: distances.slice(), linked: new Float64Array(m) });
      this.fillPrior(this.shapes[id]);
    }
    return this.shapes[id];
  }

  private fillPrior({ distances, prior, linked }: Shape): void {
    const n = prior.length / linked.length - 1;
    for (let row = 0; row < prior.length; row += n + 1) {
      let total = 0;
      for (let cell = row; cell < row + n; cell++) {
        total += prior[cell] = Math.exp(-this.tension * distances[cell]);
      }
      for (let cell = row; cell < row + n; cell++)
        prior[cell] *= (1 - this.nullProbability) / total;
      prior[row + n] = this.nullProbability;
    }
  }
}
