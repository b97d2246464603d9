import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../errors.js';
import { unknownName } from '../explain.js';
import { files, type Port } from '../ports.js';
import { loadStage, type Catalog } from '../stage-module.js';
import { inputPorts, MAIN, outputPorts } from '../stage.js';
import type { Expansion, NodeInstance } from './expand.js';
import { folderSource } from './folder.js';
import {
  STANDARD_INPUT,
  type FileSource,
  type GraphNode,
  type NodeOutput,
  type Source,
} from './graph.js';
import { errorAt, type Located } from './located.js';
import { checkParams } from './params.js';
import { partOf } from './path-pair.js';
import { resourcesOf, type ResourceRule } from './resources.js';
import { isMapping, type Scope } from './scope.js';

type Loaded = Pick<GraphNode, 'stage' | 'module'>;
type LoadedInstance = NodeInstance & { loaded: Loaded };

/** The URL of the module that a name or a path stands for. */
export function stageModule(name: Located, catalog: Catalog): string {
  const text = String(name.value);
  if (/[/\\]|\.[cm]?[jt]s$/.test(text)) return pathToFileURL(resolve(name.base, text)).href;
  const module = catalog.stages.get(text);
  if (module) return module;
  throw errorAt(name, unknownName('stage', text, catalog.stages.keys()));
}

async function load({ scope, stage }: NodeInstance, catalog: Catalog): Promise<Loaded> {
  const module = stageModule(scope.fill(stage), catalog);
  try {
    return { module, stage: await loadStage(module) };
  } catch (error) {
    throw error instanceof InputError ? errorAt(stage, error.problem) : error;
  }
}

function isOff(condition: unknown): boolean {
  return Array.isArray(condition) ? condition.every(isOff) : !condition;
}

export interface EarlierVariants {
  /** Each one's nodes by name. */
  nodes: ReadonlyMap<string, ReadonlyMap<string, GraphNode>>;
  /** May swap a node for an equal one of theirs. */
  share(node: GraphNode): GraphNode;
}

/** Joins one variant's nodes into a graph, and checks names, params, port types and cycles. */
export class Linker {
  /** Undefined for a node that is switched off. */
  private readonly linked = new Map<string, GraphNode | undefined>();
  private readonly trail: string[] = [];

  private constructor(
    private readonly nodes: Map<string, LoadedInstance>,
    private readonly earlier: EarlierVariants,
    private readonly rules: readonly ResourceRule[],
  ) {}

  static async create(
    { nodes, rules }: Expansion,
    catalog: Catalog,
    earlier: EarlierVariants,
  ): Promise<Linker> {
    const loaded = new Map<string, LoadedInstance>();
    for (const [name, node] of nodes)
      loaded.set(name, { ...node, loaded: await load(node, catalog) });
    return new Linker(loaded, earlier, rules);
  }

  /** Every node that is switched on. */
  all(): Map<string, GraphNode> {
    const nodes = [...this.nodes.values()].flatMap(({ name }) => this.node(name) ?? []);
    return new Map(nodes.map((node) => [node.name, node]));
  }

  /** What `node`, `node.port` or `variant/node` names, or undefined if that node is switched off. */
  output(reference: Located): NodeOutput | undefined {
    const [, variant, name, port = MAIN] =
      /^(?:(.*)\/)?([^.]*)(?:\.(.*))?$/s.exec(String(reference.value)) ?? [];
    const node = variant
      ? this.nodeOf(variant, { ...reference, value: name })
      : this.node({ ...reference, value: name });
    return node && outputOf(node, port, reference);
  }

  private nodeOf(variant: string, reference: Located<string>): GraphNode {
    const nodes = this.earlier.nodes.get(variant);
    if (!nodes)
      throw errorAt(reference, unknownName('earlier variant', variant, this.earlier.nodes.keys()));
    const node = nodes.get(reference.value);
    if (node) return node;
    throw errorAt(reference, unknownName(`node of ${variant}`, reference.value, nodes.keys()));
  }

  private node(reference: Located<string>): GraphNode | undefined {
    const name = reference.value;
    if (this.linked.has(name)) return this.linked.get(name);
    const instance = this.nodes.get(name);
    if (!instance) throw errorAt(reference, unknownName('node', name, this.nodes.keys()));
    if (this.trail.includes(name)) {
      const cycle = [...this.trail.slice(this.trail.indexOf(name)), name].join(' ← ');
      throw errorAt(reference, {
        cause: `these nodes form a cycle: ${cycle}`,
        cure: 'Take one input from elsewhere.',
      });
    }
    this.trail.push(name);
    const node = this.link(instance);
    this.trail.pop();
    this.linked.set(name, node);
    return node;
  }

  private link({
    name,
    when,
    params,
    inputs,
    scope,
    loaded,
  }: LoadedInstance): GraphNode | undefined {
    if (when && isOff(scope.fill(when).value)) return undefined;
    const { definition } = loaded.stage;
    const filled = params.map((param) => ({ ...param, value: scope.fill(param.value) }));
    const node: GraphNode = {
      ...loaded,
      id: name.value,
      name: name.value,
      params: checkParams(loaded.stage, filled, name),
      inputs: {},
      resources: resourcesOf(name.value, definition.name, this.rules, scope),
    };

    const ports = inputPorts(definition);
    const given = new Map(
      inputs.map((input) => [input.name.value || definition.input.name, input]),
    );
    for (const [key, input] of given) {
      if (!ports.has(key))
        throw errorAt(input.name, unknownName(`${definition.name} input`, key, ports.keys()));
    }
    for (const [key, port] of ports) {
      const edges = given.get(key)?.value;
      const sources = edges ? this.sources(edges, port, scope) : [];
      if (sources.length === 0 && !port.optional) {
        throw errorAt(name, {
          cause: `\`${name.value}\` lacks the input \`${key}\``,
          cure: `Under \`inputs\`, give \`${key}\` ${port.type.form === 'bytes' ? '{ file: PATH }' : `a node that makes ${port.type.name}`}.`,
        });
      }
      if (edges && sources.length > 1 && !port.list)
        throw errorAt(edges, { cause: `\`${key}\` takes one input, not a list` });
      const present = sources.filter((source) => source !== undefined);
      // A node that cannot do without one that is switched off is switched off too.
      if (present.length === 0 && !port.optional) return undefined;
      if (present.length > 0) node.inputs[key] = present;
    }
    return this.earlier.share(node);
  }

  private sources(edges: Located, port: Port, scope: Scope): (Source | undefined)[] {
    const { value } = edges;
    if (Array.isArray(value))
      return value.flatMap((item: unknown) => this.sources({ ...edges, value: item }, port, scope));
    if (isMapping(value)) {
      const source = fileSource({ ...edges, value }, scope);
      if (source.prefix !== undefined || port.type.name === files.name)
        return [folderSource(source, value.optional === true, port)];
      return source.path === undefined && port.optional ? [] : [source];
    }
    const filled = scope.fill(edges);
    if (filled.value === null) return [];
    if (typeof filled.value === 'object')
      return this.sources({ ...filled, literal: true }, port, scope);
    const output = this.output({ ...edges, value: filled.value });
    if (output && output.type.name !== port.type.name) {
      throw errorAt(edges, {
        cause: `this input takes ${port.type.name}, but \`${output.node.name}\` gives ${output.type.name}`,
        cure: '`ctxsmt stage --list` shows what each stage takes and gives.',
      });
    }
    return [output];
  }
}

export function outputOf(
  node: GraphNode,
  port: string,
  reference: Pick<Located, 'place'>,
): NodeOutput {
  const ports = outputPorts(node.stage.definition);
  const type = ports.get(port);
  if (type) return { node, port, type };
  throw errorAt(reference, unknownName(`${node.stage.definition.name} output`, port, ports.keys()));
}

function fileSource(edge: Located<Record<string, unknown>>, scope: Scope): FileSource {
  const { file, hint, dataset, prefix } = edge.value;
  const filled = scope.fill({ ...edge, value: file });
  const { base, place, unset } = filled;
  const value = partOf(filled, edge.value.part);
  const source = {
    place,
    unset,
    dataset: dataset === true,
    prefix: typeof prefix === 'string' ? prefix : undefined,
    hint: typeof hint === 'string' ? hint : undefined,
  };
  if (value === null) return source;
  if (typeof value !== 'string' && typeof value !== 'number') {
    throw errorAt({ place }, { cause: 'one path should stand here, as { file: PATH }' });
  }
  return { ...source, path: value === STANDARD_INPUT ? value : resolve(base, String(value)) };
}
