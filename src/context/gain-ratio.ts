import { rowCount, type Rows } from '../collections/arrays.js';

/** Nearly all counts are small. */
const SMALL = Float64Array.from({ length: 256 }, (_, count) => count * Math.log2(count || 1));

function weightedLog(count: number): number {
  return count < SMALL.length ? SMALL[count] : count * Math.log2(count);
}

/**
 * How much a feature tells of the class, over how much it takes to state its value (Quinlan 1993):
 * (H(C) − H(C | V)) / H(V). Each row of `byClass` has the values, below `valueCount`, of one class's instances.
 */
export function gainRatio(byClass: Rows, valueCount: number): number {
  const { starts, items } = byClass;
  const ofValue = new Int32Array(valueCount);
  const inClass = new Int32Array(valueCount);
  // With S(X) = Σ n log n over the counts of X, N · H(X) = N log N − S(X).
  let classSum = 0;
  let jointSum = 0;
  for (let c = 0; c < rowCount(byClass); c++) {
    classSum += weightedLog(starts[c + 1] - starts[c]);
    for (let at = starts[c]; at < starts[c + 1]; at++) inClass[items[at]]++;
    for (let at = starts[c]; at < starts[c + 1]; at++) {
      const value = items[at];
      jointSum += weightedLog(inClass[value]);
      ofValue[value] += inClass[value];
      inClass[value] = 0;
    }
  }
  const valueSum = ofValue.reduce((sum, count) => sum + weightedLog(count), 0);
  const split = weightedLog(items.length) - valueSum;
  return split > 1e-9 ? Math.max(0, split - classSum + jointSum) / split : 0;
}
