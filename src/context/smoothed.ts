import type { Anchor } from './features.js';
import type { InstanceBase } from './instance-base.js';
import { InstanceTree } from './instance-tree.js';

/** One feature of the decoder: ways down from the phrase, each from the context that says most to that which says least. */
export interface Paths {
  name: string;
  paths: number[][];
}

const DIRECTIONS: [name: string, paths: Anchor[][]][] = [
  ['left', [['span', 'first']]],
  ['right', [['span', 'last']]],
  ['head', [['head']]],
  [
    'gaps',
    [
      ['gap1-first', 'gap1-last'],
      ['gap1-last', 'gap1-first'],
      ['gap2-first', 'gap2-last'],
      ['gap2-last', 'gap2-first'],
    ],
  ],
];

/** For each layer and direction: the phrase's own tags, if they are a feature, and then outwards. */
export function pathsOf({ features }: InstanceBase): Paths[] {
  const select = (layer: string, anchor: Anchor): number[] =>
    [...features.keys()].filter(
      (f) => features[f].layer === layer && features[f].anchor === anchor,
    );
  return [...new Set(features.map(({ layer }) => layer))].flatMap((layer) =>
    DIRECTIONS.flatMap(([direction, ways]) => {
      const paths = ways
        .filter((anchors) => select(layer, anchors[anchors.length - 1]).length > 0)
        .map((anchors) => anchors.flatMap((anchor) => select(layer, anchor)));
      return paths.length > 0 ? [{ name: `${layer}.${direction}`, paths }] : [];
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

  /** The probability of each of `classes` in the context, or undefined if that says nothing. `prior` is the phrase's own. */
  classify(
    phrase: number,
    context: ArrayLike<number>,
    classes: readonly number[],
    prior: readonly number[],
  ): number[] | undefined {
    const path = this.tree.path(phrase, context);
    let posterior: number[] | undefined;
    for (let depth = 1; depth < path.length; depth++) {
      const { distribution, instances } = path[depth];
      // A node with all the phrase's instances, as for a gap that it lacks, would give the prior again.
      if (instances.length === path[0].instances.length) continue;
      const mass = this.strength * distribution.size;
      posterior ??= prior.slice();
      for (let c = 0; c < classes.length; c++) {
        posterior[c] =
          ((distribution.get(classes[c]) ?? 0) + mass * posterior[c]) / (instances.length + mass);
      }
    }
    return posterior;
  }

  prior(phrase: number, classes: readonly number[]): number[] {
    const { distribution, instances } = this.tree.nodeOf(phrase);
    return classes.map((label) => (distribution.get(label) ?? 0) / instances.length);
  }
}
