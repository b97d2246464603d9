import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { Document, isCollection, visit } from 'yaml';
import { z } from 'zod';
import {
  isNodeOutput,
  neededNodes,
  withAncestors,
  type GraphNode,
  type NodeOutput,
  type Pipeline,
  type Source,
  type Variant,
} from '../graph/pipeline/graph.js';
import { isMapping } from '../graph/pipeline/scope.js';
import { inputPorts, MAIN } from '../graph/stage.js';
import { catalog } from '../stages/catalog.js';
import { comparisonOf } from './comparison.js';
import { notesOf } from './notes.js';

type Tree = Record<string, unknown>;

/** A value in which no `$` is taken for a var. */
function literal(value: unknown): unknown {
  if (typeof value === 'string') return value.split('$').join('$$');
  if (Array.isArray(value)) return value.map(literal);
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, literal(item)]));
}

function oneOrList<T>(items: T[]): T | T[] {
  return items.length === 1 ? items[0] : items;
}

/** The map without what is undefined, and undefined if nothing is left. */
function pruned(map: Tree): Tree | undefined {
  const entries = Object.entries(map).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A map from the items of a list, or undefined if it would be empty. */
function treeOf<T>(items: Iterable<T>, entryOf: (item: T) => [string, unknown]): Tree | undefined {
  return pruned(Object.fromEntries(Array.from(items, entryOf)));
}

/** The params that differ from the stage's defaults. */
function ownParams({ stage, params }: GraphNode): Tree | undefined {
  const { params: shape = {} } = stage.definition;
  const isDefault = (name: string): boolean =>
    isDeepStrictEqual(z.safeParse(shape[name], undefined).data, params[name]);
  return pruned(Object.fromEntries(Object.entries(params).filter(([name]) => !isDefault(name))));
}

/** Where variants differ on a node, that of the first keeps the plain name, and the others are named by their ids. */
function distinctNames(nodes: readonly GraphNode[], first: Variant): Map<GraphNode, string> {
  const keepsName = (node: GraphNode): boolean =>
    first.nodes.get(node.name) === node ||
    nodes.every((other) => other === node || other.name !== node.name);
  const taken = new Set(nodes.filter(keepsName).map(({ name }) => name));
  function newName({ id }: GraphNode): string {
    let name = id.replace(/[^\w+-]/g, '-');
    while (taken.has(name)) name += '-2';
    taken.add(name);
    return name;
  }
  return new Map(nodes.map((node) => [node, keepsName(node) ? node.name : newName(node)]));
}

/** Writes a pipeline out with every include, loop, condition and var resolved. */
class Flattener {
  private readonly names: Map<GraphNode, string>;
  private readonly vars: Tree = {};
  private readonly variants: Record<string, Tree>;

  constructor(private readonly pipeline: Pipeline) {
    const { variants } = pipeline;
    this.variants = Object.fromEntries(variants.map(({ name }) => [name, {}]));
    const compared = variants.flatMap((variant) => comparisonOf(pipeline, variant)?.segments ?? []);
    const nodes = withAncestors([...neededNodes(variants), ...compared.map(({ node }) => node)]);
    this.names = distinctNames(nodes, variants[0]);
  }

  content(): Tree {
    const { description, variants, show } = this.pipeline;
    const nodes = Object.fromEntries(
      [...this.names].map(([node, name]) => [name, this.node(node)]),
    );
    const outputs = this.merged(
      [],
      variants.map((variant) => this.outputs(variant)),
    ) as Tree | undefined;
    return {
      description,
      vars: pruned(this.vars),
      nodes,
      variants: this.variants,
      outputs: pruned({ ...outputs, show: show || undefined }),
    };
  }

  private reference({ node, port }: NodeOutput): string {
    return `${this.names.get(node)}${port === MAIN ? '' : `.${port}`}`;
  }

  private edge(source: Source): unknown {
    if (isNodeOutput(source)) return this.reference(source);
    const { path, unset = 'path', prefix } = source;
    if (path === undefined) this.vars[unset] = null;
    return pruned({ file: literal(path) ?? `$${unset}`, prefix });
  }

  private node(node: GraphNode): Tree | undefined {
    const { definition } = node.stage;
    const inputs = Object.entries(node.inputs).map(([port, sources]): [string, unknown] => {
      const edges = sources.map((source) => this.edge(source));
      return [port, inputPorts(definition).get(port)?.list ? edges : edges[0]];
    });
    const isBuiltIn = catalog.stages.get(definition.name) === node.module;
    const [[, main]] = inputs;
    return pruned({
      stage: isBuiltIn ? definition.name : literal(fileURLToPath(node.module)),
      params: literal(ownParams(node)),
      inputs: inputs.length === 1 && typeof main === 'string' ? main : Object.fromEntries(inputs),
      resources: literal(pruned(node.resources)),
    });
  }

  private outputs(variant: Variant): Tree {
    const { table, files, model } = variant;
    const references = (outputs: NodeOutput[]): unknown =>
      oneOrList(outputs.map((output) => this.reference(output)));
    const comparison = comparisonOf(this.pipeline, variant);
    const isCompared = this.pipeline.variants.length > 1 && comparison?.segments.length;
    return {
      table: treeOf(table, ([prefix, outputs]) => [
        prefix.slice(0, -1) || headline(table),
        references(outputs),
      ]),
      files: treeOf(files, ([file, output]) => [file, this.reference(output)]),
      compare: isCompared
        ? {
            segments: references(comparison.segments),
            with: literal(comparison.baseline),
            params: treeOf(comparison.params, ({ name, value }) => [
              name.value,
              literal(value.value),
            ]),
          }
        : undefined,
      model: model && {
        input: this.reference(model.input),
        output: this.reference(model.output),
        keep: model.keep && this.reference(model.keep),
      },
      notes: literal(pruned(notesOf(this.pipeline, variant))),
    };
  }

  /** One value from that of each variant. Where they differ, it is a var that the variants set. */
  private merged(path: string[], values: unknown[]): unknown {
    const isAlike = values.every((value) => isDeepStrictEqual(value ?? null, values[0] ?? null));
    if (isAlike && values[0] !== null) return values[0];
    if (
      values.some(isMapping) &&
      values.every((value) => value === undefined || isMapping(value))
    ) {
      const maps = values.map((value) => value ?? {});
      const keys = new Set(maps.flatMap((map) => Object.keys(map)));
      const valuesAt = (key: string): unknown[] => maps.map((map) => map[key]);
      return treeOf(keys, (key) => [key, this.merged([...path, key], valuesAt(key))]);
    }
    let name = path.join('_').replace(/\W/g, '_');
    while (name in this.vars) name += '_';
    this.vars[name] = null;
    for (const [v, settings] of Object.values(this.variants).entries())
      settings[name] = values[v] ?? undefined;
    return `$${name}`;
  }
}

/** The first set of scores has no prefix, so any name that the others lack will do for it. */
function headline(table: Variant['table']): string {
  return table.some(([prefix]) => prefix === 'test_') ? 'headline' : 'test';
}

/** The lines of a pipeline file that has the same nodes, and so the same cache entries and outputs. */
export function flatFile(pipeline: Pipeline): string[] {
  const document = new Document(new Flattener(pipeline).content(), {
    aliasDuplicateObjects: false,
  });
  visit(document, {
    Collection(_, node, path) {
      // The fields of a node or an output get a line each, and all within them is written in that line.
      node.flow = path.filter(isCollection).length >= 3 || node.items.length === 0;
    },
  });
  return document.toString({ lineWidth: 0 }).trimEnd().split('\n');
}
