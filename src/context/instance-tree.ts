import { groupByKey, localArray, rowOf, type Rows } from '../collections/arrays.js';
import { NOT_FOUND, PairTable } from '../collections/pair-table.js';
import type { InstanceBase, StoredFeature } from './instance-base.js';

/** The weight of each class that has any. */
export type Distribution = ReadonlyMap<number, number>;

/** The instances of one phrase that share their values of the first `depth` features. */
export class TreeNode {
  private counts?: Map<number, number>;
  private split?: { values: PairTable; members: Rows; children: (TreeNode | undefined)[] };

  constructor(
    private readonly tree: InstanceTree,
    readonly instances: Int32Array,
    readonly depth: number,
  ) {}

  get distribution(): Distribution {
    if (!this.counts) {
      const { classes } = this.tree.base;
      this.counts = new Map();
      for (const instance of this.instances) {
        this.counts.set(classes[instance], (this.counts.get(classes[instance]) ?? 0) + 1);
      }
    }
    return this.counts;
  }

  /** The instances that also have this value of the next feature, if there are any. */
  child(value: number): TreeNode | undefined {
    if (this.depth === this.tree.columns.length) return undefined;
    const { values, members, children } = (this.split ??= this.splitByValue());
    const branch = values.find(value, 0);
    if (branch === NOT_FOUND) return undefined;
    return (children[branch] ??= new TreeNode(this.tree, rowOf(members, branch), this.depth + 1));
  }

  *children(): Generator<TreeNode> {
    if (this.depth === this.tree.columns.length) return;
    const { values } = (this.split ??= this.splitByValue());
    for (let branch = 0; branch < values.size; branch++) {
      const child = this.child(values.first(branch));
      if (child) yield child;
    }
  }

  private splitByValue(): NonNullable<TreeNode['split']> {
    const { values: byPosition, positions } = this.tree.columns[this.depth];
    const values = new PairTable();
    const branches = this.instances.map((instance) =>
      values.add(byPosition[positions[instance]], 0),
    );
    const members = groupByKey(branches, values.size, localArray);
    members.items.forEach((index, at) => (members.items[at] = this.instances[index]));
    return { values, members, children: [] };
  }
}

/**
 * The instances as a tree that tests the phrase and then the given features in turn. A branch is
 * built when a query first goes down it: most phrases of a corpus are never asked about.
 */
export class InstanceTree {
  readonly columns: StoredFeature[];
  private readonly phrases = new Map<number, TreeNode>();

  constructor(
    readonly base: InstanceBase,
    readonly features: readonly number[],
  ) {
    this.columns = features.map((feature) => base.features[feature]);
  }

  /** The nodes that match a query, from the phrase's own downwards. `context` has a value for each feature of the base. */
  path(phrase: number, context: ArrayLike<number>): TreeNode[] {
    const path: TreeNode[] = [];
    for (let node: TreeNode | undefined = this.nodeOf(phrase); node;) {
      path.push(node);
      node = node.child(context[this.features[node.depth]]);
    }
    return path;
  }

  nodeOf(phrase: number): TreeNode {
    let node = this.phrases.get(phrase);
    if (!node) {
      const [first, end] = this.base.firstInstances.subarray(phrase, phrase + 2);
      node = new TreeNode(
        this,
        new Int32Array(end - first).map((_, k) => first + k),
        0,
      );
      this.phrases.set(phrase, node);
    }
    return node;
  }
}
