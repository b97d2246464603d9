import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, type Problem } from '../../errors.js';
import type { Catalog } from '../catalog.js';
import { unknownName } from '../explain.js';
import { fits } from '../families.js';
import { files, type Port } from '../ports.js';
import { loadStage } from '../stage-module.js';
import { inputPorts, MAIN, outputPorts } from '../stage.js';
import type { Edge } from './edges.js';
import type { Expansion, FilledInput, FilledNode } from './expand.js';
import { folderSource } from './folder.js';
import { type GraphNode, type NodeOutput, type Source } from './graph.js';
import { errorAt, madeFrom, type Located } from './located.js';
import { checkParams } from './params.js';
import { resourcesOf } from './resources.js';

/** All that can be known of a node without the others. */
interface Checked extends Pick<GraphNode, 'stage' | 'module' | 'params'> {
  ports: Map<string, Port>;
  /** By port, in the order in which they were last given. */
  given: Map<string, FilledInput>;
}

const checked = new WeakMap<FilledNode, Checked>();

/** The URL of the module that a name or a path stands for. */
export function stageModule(name: Located, catalog: Catalog): string {
  const text = String(name.value);
  if (/[/\\]|\.[cm]?[jt]s$/.test(text)) return pathToFileURL(resolve(name.base, text)).href;
  const module = catalog.stages.get(text);
  if (module) return module;
  throw errorAt(name, unknownName('stage', text, catalog.stages.keys()));
}

async function check(node: FilledNode, catalog: Catalog): Promise<Checked> {
  const module = stageModule(node.stage, catalog);
  const stage = await loadStage(module).catch((error: unknown) => {
    throw error instanceof InputError ? errorAt(node.stage, error.problem) : error;
  });
  const { definition } = stage;
  const ports = inputPorts(definition);
  // What does not suit a stage may be the fault of whoever put that stage here.
  const blamed = <T>(part: Located<T>): Located<T> => madeFrom(part, node.stage);
  const settings = node.params.map(({ name, value }) => ({
    name: blamed(name),
    value: blamed(value),
  }));
  const params = node.inputs ? checkParams(stage, settings, blamed(node.name)) : {};
  const given = new Map(
    node.inputs?.map((input) => [input.name.value || definition.input.name, input]),
  );
  return { stage, module, params, ports, given };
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
  private readonly nodes: Expansion['nodes'];

  private constructor(
    private readonly expansion: Expansion,
    private readonly earlier: EarlierVariants,
  ) {
    this.nodes = expansion.nodes;
  }

  static async create(
    expansion: Expansion,
    catalog: Catalog,
    earlier: EarlierVariants,
  ): Promise<Linker> {
    for (const node of expansion.nodes.values())
      if (!checked.has(node)) checked.set(node, await check(node, catalog));
    return new Linker(expansion, earlier);
  }

  /** Every node that is switched on. */
  all(): Map<string, GraphNode> {
    const nodes = [...this.nodes.values()].flatMap(({ name }) => this.node(name.value, name) ?? []);
    return new Map(nodes.map((node) => [node.name, node]));
  }

  /** What `node`, `node.port` or `variant/node` names, or undefined if that node is switched off. `type` narrows the suggestions. */
  output(reference: Located, type?: string): NodeOutput | undefined {
    if (
      /\.[cm]?js$/.test(String(reference.value)) &&
      !this.nodes.has(String(reference.value).split('.')[0])
    ) {
      throw errorAt(reference, {
        cause: `a node should stand here, and ${String(reference.value)} is a module`,
        cure: `To make a node of it, say what it reads: { stage: ${String(reference.value)}, inputs: NODE }.`,
      });
    }
    const [, variant, name, port = MAIN] =
      /^(?:(.*)\/)?([^.]*)(?:\.(.*))?$/s.exec(String(reference.value)) ?? [];
    const node = variant ? this.nodeOf(variant, name, reference) : this.node(name, reference, type);
    return node && outputOf(node, port, reference);
  }

  private nodeOf(variant: string, name: string, reference: Located): GraphNode {
    const nodes = this.earlier.nodes.get(variant);
    if (!nodes) {
      // A node that is meant for later variants has been switched on in an early one.
      const { when = reference } = this.nodes.get(this.trail.at(-1) ?? '') ?? {};
      throw errorAt(
        madeFrom(reference, when),
        unknownName('earlier variant', variant, this.earlier.nodes.keys()),
      );
    }
    const node = nodes.get(name);
    if (node) return node;
    throw errorAt(reference, unknownName(`node of ${variant}`, name, nodes.keys()));
  }

  private node(name: string, reference: Located, type?: string): GraphNode | undefined {
    if (this.linked.has(name)) return this.linked.get(name);
    const instance = this.nodes.get(name);
    if (!instance) throw errorAt(reference, this.unknownNode(name, reference, type));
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

  /** Where the name was made from a var, as `train-$layers` is, the choice is among that var's values. */
  private unknownNode(name: string, { cause }: Located, type?: string): Problem {
    const gives = (node: FilledNode): boolean =>
      [...outputPorts((checked.get(node) as Checked).stage.definition).values()].some(
        (own) => !type || [own.name, own.family].includes(type),
      );
    const names = [...this.nodes].flatMap(([other, node]) => (gives(node) ? other : []));
    const piece = [cause?.value ?? []]
      .flat()
      .map(String)
      .filter((text) => text && text !== name && name.includes(text))
      .sort((a, b) => b.length - a.length)
      .at(0);
    if (piece === undefined)
      return unknownName('node', name, names.length > 0 ? names : this.nodes.keys());
    const at = name.lastIndexOf(piece);
    const [before, after] = [name.slice(0, at), name.slice(at + piece.length)];
    const values = names
      .filter(
        (other) =>
          other.length > name.length - piece.length &&
          other.startsWith(before) &&
          other.endsWith(after),
      )
      .map((other) => other.slice(before.length, other.length - after.length));
    const { cure } = unknownName('value', piece, values);
    return { cause: `unknown node \`${name}\`, which the value \`${piece}\` asks for`, cure };
  }

  private link(filled: FilledNode): GraphNode | undefined {
    if (!filled.inputs) return undefined;
    const { name, bindings } = filled;
    const { stage, module, params, ports, given } = checked.get(filled) as Checked;
    const { rules, scope } = this.expansion;
    // A stage that takes another's place inherits its inputs, and need not know those that are switched off.
    const isOff = (edge: Edge): boolean => 'reference' in edge && !this.output(edge.reference);
    for (const [key, input] of given)
      if (!ports.has(key) && !input.edges.every(isOff))
        throw errorAt(
          madeFrom(input.name, filled.stage),
          unknownName(`${stage.definition.name} input`, key, ports.keys()),
        );
    const inputs: GraphNode['inputs'] = {};
    for (const [key, port] of ports) {
      const input = given.get(key);
      const sources = input?.edges.flatMap((edge) => this.sources(edge, port, filled)) ?? [];
      if (sources.length === 0 && !port.optional) {
        throw errorAt(madeFrom(name, filled.stage, input?.value ?? name), {
          cause: `\`${name.value}\` lacks the input \`${key}\``,
          cure: `Under \`inputs\`, give \`${key}\` ${port.type.form === 'bytes' ? '{ file: PATH }' : `a node that makes ${port.type.name}`}.`,
        });
      }
      if (input && sources.length > 1 && !port.list)
        throw errorAt(input.value, { cause: `\`${key}\` takes one input, not a list` });
      const present = sources.filter((source) => source !== undefined);
      // A node that cannot do without one that is switched off is switched off too.
      if (present.length === 0 && !port.optional) return undefined;
      if (present.length > 0) inputs[key] = present;
    }
    const resources =
      rules.length > 0
        ? resourcesOf(name.value, stage.definition.name, rules, scope.with(bindings))
        : {};
    return this.earlier.share({
      id: name.value,
      name: name.value,
      stage,
      module,
      params,
      inputs,
      resources,
    });
  }

  /** Undefined stands for a node that is switched off. */
  private sources(edge: Edge, port: Port, taker: FilledNode): (Source | undefined)[] {
    if ('file' in edge) {
      const { file, optional } = edge;
      if (file.prefix !== undefined || port.type.name === files.name)
        return [folderSource(file, optional, port)];
      return file.path === undefined && port.optional ? [] : [file];
    }
    const reference =
      'reference' in edge
        ? edge.reference
        : { ...edge.inline.name, value: this.expansion.inlineNames.get(edge.description) };
    const output = this.output(reference, port.type.name);
    if (!output || fits(output.type, port.type)) return [output];
    const giver = this.nodes.get(output.node.name) ?? taker;
    throw errorAt(madeFrom(reference, taker.stage, giver.stage), {
      cause: `this input takes ${port.type.name}, but \`${output.node.name}\` gives ${output.type.name}`,
      cure: '`ctxsmt stage --list` shows what each stage takes and gives.',
    });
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
