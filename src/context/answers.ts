import { IntList } from '../collections/arrays.js';

/** For each feature, its value for each rule. `null` rules a rule out. */
type Values = (number | null)[][];

const RULED_OUT = 2 ** 31 - 1;

/** The values of many sites, rounded to hundredths. As integers, they take a tenth of the memory of their arrays. */
export class Answers {
  /** For each site that has values: its number of features, and for each of those a length and the values. */
  private readonly packed = new IntList();
  /** By site, where those start, plus one. */
  private readonly places: Int32Array;

  constructor(sites: number) {
    this.places = new Int32Array(sites);
  }

  set(site: number, values: Values): void {
    if (values.every(({ length }) => length === 0)) return;
    const { packed } = this;
    this.places[site] = packed.length + 1;
    packed.push(values.length);
    for (const row of values) {
      packed.push(row.length);
      for (const value of row) packed.push(value === null ? RULED_OUT : Math.round(100 * value));
    }
  }

  /** Undefined if all its rows were empty. */
  get(site: number): Values | undefined {
    let at = this.places[site] - 1;
    if (at < 0) return undefined;
    const { items } = this.packed;
    const values: Values = [];
    for (let features = items[at++]; features > 0; features--) {
      const row: Values[number] = [];
      for (let rules = items[at++]; rules > 0; rules--, at++)
        row.push(items[at] === RULED_OUT ? null : items[at] / 100);
      values.push(row);
    }
    return values;
  }
}
