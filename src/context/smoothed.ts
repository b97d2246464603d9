import type { Anchor } from './features.js';
import type { InstanceBase } from './instance-base.js';
import { InstanceTree } from './instance-tree.js';

/** A way down from the phrase, from the context that says most to that which says least. */
export interface Path {
  name: string;
  features: number[];
}

const DIRECTIONS: [Anchor, string][] = [
  ['first', 'left'],
  ['last', 'right'],
  ['head', 'head'],
];

/** For each layer and direction: the phrase's own tags, if they are a feature, and then outwards. */
export function pathsOf({ features }: InstanceBase): Path[] {
  const select = (layer: string, anchor: Anchor): number[] =>
    [...features.keys()].filter(
      (f) => features[f].layer === layer && features[f].anchor === anchor,
    );
  return [...new Set(features.map(({ layer }) => layer))].flatMap((layer) =>
    DIRECTIONS.flatMap(([anchor, direction]) => {
      const outwards = select(layer, anchor);
      return outwards.length > 0
        ? [{ name: `${layer}.${direction}`, features: [...select(layer, 'span'), ...outwards] }]
        : [];
    }),
  );
}

/**
 * IGTree trusts the last node that matches, however few instances it has. This interpolates each
 * node with its parent instead, in the way of Witten and Bell (1991): at a node with counts c, total
 * n and T classes, p(e) ← (c(e) + s·T·p(e)) / (n + s·T), starting from the phrase's own distribution.
 */
export class SmoothedTree {
  private readonly tree: InstanceTree;

  constructor(
    base: InstanceBase,
    features: readonly number[],
    private readonly strength: number,
  ) {
    this.tree = new InstanceTree(base, features);
  }

  /** The probability of each of `classes`, without the context and with it. */
  classify(
    phrase: number,
    context: ArrayLike<number>,
    classes: readonly number[],
  ): { prior: number[]; posterior: number[] } {
    const [root, ...nodes] = this.tree.path(phrase, context);
    const prior = classes.map(
      (label) => (root.distribution.get(label) ?? 0) / root.instances.length,
    );
    const posterior = prior.slice();
    for (const { distribution, instances } of nodes) {
      const mass = this.strength * distribution.size;
      classes.forEach((label, c) => {
        posterior[c] =
          ((distribution.get(label) ?? 0) + mass * posterior[c]) / (instances.length + mass);
      });
    }
    return { prior, posterior };
  }
}
