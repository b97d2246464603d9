import type { Place } from '../../errors.js';
import type { RecordType } from '../ports.js';
import { inputPorts, type Stage } from '../stage.js';
import type { Located, Setting } from './located.js';
import type { Resources } from './resources.js';

/** A stage with its params and inputs. Variants that agree on a node share the object. */
export interface GraphNode {
  /** Its name, or `variant/name` where variants differ on it. */
  id: string;
  name: string;
  stage: Stage;
  /** The URL of the stage's module. */
  module: string;
  /** With defaults filled in. */
  params: Record<string, unknown>;
  inputs: Record<string, Source[]>;
  /** Of the first variant that has the node. */
  resources: Resources;
}

export interface NodeOutput {
  node: GraphNode;
  port: string;
  type: RecordType;
}

export const STANDARD_INPUT = '-';

export function isStandardInput(path: string | undefined): boolean {
  return path === STANDARD_INPUT || path === '/dev/stdin' || path === '/dev/fd/0';
}

export interface FileSource {
  /** An absolute path or `STANDARD_INPUT`. Undefined if the var named by `unset` has no value. */
  path?: string;
  unset?: string;
  /** The path is a folder, of which the files count whose names start with this. */
  prefix?: string;
  /** It names corpora, and these are all their files, with `path` first. */
  several?: string[];
  hint?: string;
  /** Variants that were not asked for by name may be skipped for want of it. */
  dataset?: boolean;
  place: Place;
}

export type Source = NodeOutput | FileSource;

export function isNodeOutput(source: Source): source is NodeOutput {
  return 'node' in source;
}

/** A variant with one value of each var that `repeat` lists. */
export interface Repeat {
  nodes: Map<string, GraphNode>;
  /** Fills in its vars. */
  fill(value: Located): Located;
  /** What a reference or a list of them names, less the nodes that are switched off. `type` is the one that they must give. */
  outputs(references: Located, type?: string): NodeOutput[];
}

/** One row of the results table. */
export interface Variant {
  name: string;
  repeats: Repeat[];
  /** The names given with `--set` for which it has a setting of its own. */
  replaced: string[];
  /** The nodes of the first repeat that are switched on, by name. */
  nodes: Map<string, GraphNode>;
  /** The scores of each repeat, by the prefix of their columns. */
  table: [prefix: string, repeats: NodeOutput[]][];
  files: Map<string, NodeOutput>;
  /** The stretch of the graph that translates new text. */
  model?: {
    input: NodeOutput;
    output: NodeOutput;
    keep?: NodeOutput;
    replaces?: NodeOutput;
    corrections?: string[];
  };
  /** What is prepared for the report, so that a cached run only has to copy it. */
  report?: NodeOutput;
  /** For a node that is added to the pipeline's own. */
  resourcesOf: (stage: string) => Resources;
}

export interface Pipeline {
  path: string;
  description?: string;
  /** The names of its vars. */
  vars: string[];
  variants: Variant[];
  /** How many translations to print. */
  show: number;
  /** What is allowed, but looks like a mistake. */
  warnings: string[];
  /** For each of the catalog's `otherOutputs` that the file has: the entries of its map, or of a map within it. */
  otherOutputs: Map<string, (...path: string[]) => Setting[]>;
}

export function sourcesOf(node: GraphNode): Source[] {
  return Object.values(node.inputs).flat();
}

/** The module of the user's stage that an input needs in order to use a model, if it needs one. */
export function ownModuleOf({ node, type }: NodeOutput): string | undefined {
  return type.family && !type.module ? node.module : undefined;
}

/** All the code that a node runs: its stage's module, and those that put the models of a family to use. */
export function modulesOf(node: GraphNode): string[] {
  const modules = [node.module];
  for (const [name, { type }] of inputPorts(node.stage.definition)) {
    if (!type.members) continue;
    for (const source of node.inputs[name] ?? []) {
      if (isNodeOutput(source)) modules.push(source.type.module ?? source.node.module);
      else modules.push(...type.members.flatMap(({ module }) => module ?? []));
    }
  }
  return modules;
}

/** The nodes and all that they depend on, each after its inputs. */
export function withAncestors(nodes: Iterable<GraphNode>): GraphNode[] {
  const ordered = new Set<GraphNode>();
  const visit = (node: GraphNode): void => {
    if (ordered.has(node)) return;
    for (const source of sourcesOf(node)) if (isNodeOutput(source)) visit(source.node);
    ordered.add(node);
  };
  for (const node of nodes) visit(node);
  return [...ordered];
}

export function namedOutputs({ table, files, model, report }: Variant): NodeOutput[] {
  return [
    ...table.flatMap(([, repeats]) => repeats),
    ...files.values(),
    ...(model ? [model.input, model.output] : []),
    ...(model?.keep ? [model.keep] : []),
    ...(report ? [report] : []),
  ];
}

/** A node that a run must bring up to date, and the output of it that will be read, if any. */
export interface Target {
  node: GraphNode;
  port?: string;
}

/** What a run of the variants must produce: their outputs, or every node of one that names none. */
export function targetsOf(variants: readonly Variant[]): Target[] {
  return variants.flatMap((variant): Target[] => {
    const outputs = namedOutputs(variant);
    return outputs.length > 0 ? outputs : [...variant.nodes.values()].map((node) => ({ node }));
  });
}

export function outputNodes(variants: readonly Variant[]): GraphNode[] {
  return targetsOf(variants).map(({ node }) => node);
}

export function neededNodes(variants: readonly Variant[]): GraphNode[] {
  return withAncestors(outputNodes(variants));
}
