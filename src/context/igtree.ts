import type { InstanceBase } from './instance-base.js';
import { InstanceTree, type Distribution, type TreeNode } from './instance-tree.js';

/** The numbers of the features, from the highest gain ratio down. */
export function byGainRatio({ features }: InstanceBase): number[] {
  return [...features.keys()].sort((a, b) => features[b].gainRatio - features[a].gainRatio);
}

/**
 * IGTree (Daelemans, van den Bosch and Weijters 1997): test the features in order of gain ratio,
 * and answer with the classes at the last node that matches. The phrase is always tested first.
 * The tree is pruned: a branch that never predicts another class than its parent is not in it.
 */
export class IGTree {
  private readonly tree: InstanceTree;
  private readonly unanimous = new Map<TreeNode, boolean>();
  private readonly majorities = new Map<TreeNode, number>();

  constructor(private readonly base: InstanceBase) {
    this.tree = new InstanceTree(base, byGainRatio(base));
  }

  classify(phrase: number, context: ArrayLike<number>): Distribution {
    const path = this.tree.path(phrase, context);
    let depth = path.length - 1;
    while (depth > 0 && this.repeats(path[depth], this.majority(path[depth - 1]))) depth--;
    return path[depth].distribution;
  }

  /** Whether a node, and every node below it, predicts `label`. */
  private repeats(node: TreeNode, label: number): boolean {
    if (this.majority(node) !== label) return false;
    if (node.distribution.size === 1) return true;
    let unanimous = this.unanimous.get(node);
    if (unanimous === undefined) {
      unanimous = true;
      for (const child of node.children()) {
        if (!(unanimous = this.repeats(child, label))) break;
      }
      this.unanimous.set(node, unanimous);
    }
    return unanimous;
  }

  /** A tie goes to the class that is commoner overall, and then to the one seen first. */
  private majority(node: TreeNode): number {
    let best = this.majorities.get(node);
    if (best !== undefined) return best;
    const { classSizes } = this.base;
    let bestCount = (best = 0);
    for (const [label, count] of node.distribution) {
      const lead = count - bestCount || classSizes[label] - classSizes[best] || best - label;
      if (lead > 0) [best, bestCount] = [label, count];
    }
    this.majorities.set(node, best);
    return best;
  }
}
