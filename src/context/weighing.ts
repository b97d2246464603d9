import { groupByKey, IntList, localArray, sharedArray, withRoom } from '../collections/arrays.js';
import { GainRatio } from './gain-ratio.js';

/** A feature as weighing sees it. */
export interface Weighed {
  valueOf: (instance: number) => number;
  /** A bound on its values. */
  valueCount: number;
}

/** The features take turns at about so many instances, which stay in the processor's cache meanwhile. */
const BLOCK = 1 << 12;

/**
 * Gives each feature's gain ratio, and the number of instances of each class. The instances of rule r
 * run from `firstInstances[r]` up to `firstInstances[r + 1]`, and have the class `classOf[r]`.
 */
export function weighFeatures(
  features: readonly Weighed[],
  firstInstances: Int32Array,
  classOf: Int32Array,
): { gainRatios: number[]; classSizes: Int32Array } {
  const classCount = classOf.reduce((count, label) => Math.max(count, label + 1), 0);
  const { starts, items: rules } = groupByKey(classOf, classCount, localArray);
  const classSizes = sharedArray(Int32Array, classCount);
  const ratios = features.map(({ valueCount }) => new GainRatio(valueCount));
  const [instances, ends] = [new IntList(), new IntList()];
  let values: Int32Array = new Int32Array(0);

  function weighBlock({ valueOf }: Weighed, f: number): void {
    const { items, length } = instances;
    const own = (values = withRoom(values, length));
    for (let at = 0; at < length; at++) own[at] = valueOf(items[at]);
    ratios[f].addClasses(own, ends.view());
  }

  for (let label = 0; label < classCount; label++) {
    const start = instances.length;
    for (let at = starts[label]; at < starts[label + 1]; at++) {
      const end = firstInstances[rules[at] + 1];
      for (let instance = firstInstances[rules[at]]; instance < end; instance++)
        instances.push(instance);
    }
    classSizes[label] = instances.length - start;
    ends.push(instances.length);
    if (instances.length < BLOCK && label + 1 < classCount) continue;
    features.forEach(weighBlock);
    instances.length = ends.length = 0;
  }
  return { gainRatios: ratios.map((ratio) => ratio.value()), classSizes };
}
