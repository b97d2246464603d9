import type { Problem } from '../../errors.js';
import { unknownName } from '../explain.js';
import { edgesOf, type Edge } from './edges.js';
import type { NodeDeclaration, PipelineDeclaration } from './load.js';
import { errorAt, madeFrom, OPTION, type Located, type Setting } from './located.js';
import { ruleOf, type ResourceRule } from './resources.js';
import { Scope, type Bindings } from './scope.js';

/** One of the nodes that a declaration stands for, with the values of its loops. */
interface Instance extends NodeDeclaration {
  bindings: Bindings;
}

export interface FilledInput {
  name: Located<string>;
  /** As it was written, and blamed on the nearest value that went into it. */
  value: Located;
  edges: Edge[];
}

/** A node with its vars filled in. Variants that agree on those share the object. */
export interface FilledNode extends Pick<
  Instance,
  'name' | 'stage' | 'when' | 'params' | 'bindings'
> {
  /** Undefined if its `when` switches it off. */
  inputs?: FilledInput[];
}

export interface Expansion {
  scope: Scope;
  nodes: Map<string, FilledNode>;
  /** The name of each node that an edge declares, by the edge's description. */
  inlineNames: Map<string, string>;
  rules: ResourceRule[];
  /** The options that are for a node which this variant lacks. */
  unused: Setting[];
}

const NODE_NAME = /^\w[\w+-]*$/;

function instances(node: NodeDeclaration, scope: Scope): Instance[] {
  let all: Bindings[] = [new Map()];
  for (const { name, value } of node.loops) {
    all = all.flatMap((outer) => {
      const list = scope.with(outer).fill(value);
      return [list.value ?? []]
        .flat()
        .map((item) => new Map(outer).set(name.value, { ...list, value: item, literal: true }));
    });
  }
  const names = new Set<string>();
  return all.map((bindings) => {
    const filled = scope.with(bindings).fill(node.name);
    const { value } = filled;
    const name = madeFrom(node.name, filled);
    if (typeof value !== 'string' || !NODE_NAME.test(value)) {
      throw errorAt(name, {
        cause: `${JSON.stringify(value)} cannot name a node`,
        cure: 'Use letters, digits and _ + -.',
      });
    }
    if (names.has(value)) {
      throw errorAt(name, {
        cause: `\`for\` makes several nodes with one name, \`${value}\``,
        cure: `List each value once, and put $${node.loops[0].name.value} in the node's name.`,
      });
    }
    names.add(value);
    return { ...node, name: { ...name, value }, bindings };
  });
}

function isOff(condition: unknown): boolean {
  return Array.isArray(condition) ? condition.every(isOff) : !condition;
}

function fillNode(
  { name, stage, when, params, inputs, bindings }: Instance,
  outer: Scope,
): FilledNode {
  const scope = outer.with(bindings);
  const node = { name, bindings, stage: scope.fill(stage), params: [] };
  const condition = when && scope.fill(when);
  if (condition && isOff(condition.value)) return node;
  return {
    ...node,
    when: condition,
    params: params.map((param) => ({ ...param, value: scope.fill(param.value) })),
    inputs: inputs.map(({ name, value }) => {
      const seen: Located[] = [];
      const edges = edgesOf(value, scope, seen);
      return { name, edges, value: madeFrom(value, ...seen) };
    }),
  };
}

/** The node that a setting such as `node.param` is for. */
export function targetOf({ name }: Setting): string {
  return name.value.split('.')[0];
}

/** Applies `node.param`, `node.inputs.port` or `node.stage`. */
function overridden(node: Instance, { name, value }: Setting): Instance {
  const [, field, ...rest] = name.value.split('.');
  const setting = (key: string): Setting => ({ name: { ...name, value: key }, value });
  if (field === 'inputs' && rest.length > 0)
    return { ...node, inputs: [...node.inputs, setting(rest.join('.'))] };
  if (field === 'stage') return { ...node, stage: value };
  return { ...node, params: [...node.params, setting([field, ...rest].join('.'))] };
}

function isVar({ name }: Setting): boolean {
  return !name.value.includes('.');
}

function unknownVar(name: string, { vars, nodes }: PipelineDeclaration): Problem {
  const problem = unknownName('var', name, vars.keys());
  if (name.includes(':')) return { ...problem, cure: 'In YAML, a colon needs a space after it.' };
  if (nodes.has(name))
    return { ...problem, cure: `That is a node. Set one of its params as ${name}.PARAM.` };
  return problem;
}

function scopeOf(declaration: PipelineDeclaration, settings: readonly Setting[]): Scope {
  const vars = new Map(declaration.vars);
  for (const { name, value } of settings.filter(isVar)) {
    if (!vars.has(name.value)) throw errorAt(name, unknownVar(name.value, declaration));
    vars.set(name.value, value);
  }
  return new Scope(vars);
}

/** The settings of each repeat of a variant. There is always one. */
export function repeatsOf(
  declaration: PipelineDeclaration,
  settings: readonly Setting[],
): Setting[][] {
  const scope = scopeOf(declaration, settings);
  let repeats = [[...settings]];
  for (const { name, value } of declaration.repeat) {
    const list = scope.fill(value);
    const items = [list.value].flat();
    if (items.length === 0)
      throw errorAt(list, { cause: `\`repeat\` needs a value of \`${name.value}\`` });
    repeats = repeats.flatMap((outer) =>
      items.map((item) => [...outer, { name, value: { ...list, value: item, literal: true } }]),
    );
  }
  return repeats;
}

/** Works out a variant's vars and nodes. Of two settings with one name, the later wins. */
export function expand(declaration: PipelineDeclaration, settings: readonly Setting[]): Expansion {
  const scope = scopeOf(declaration, settings);
  const declared = new Map<string, Instance>();
  for (const node of declaration.nodes.values())
    for (const instance of scope.remember(node, instances))
      declared.set(instance.name.value, instance);

  const rules = [...declaration.resources];
  for (const { name, resources } of declared.values())
    for (const setting of resources) rules.push({ ...setting, target: name, nodeOnly: true });
  rules.push(...settings.flatMap((setting) => ruleOf(setting) ?? []));
  const overrides = settings.filter((setting) => !isVar(setting) && !ruleOf(setting));

  const nodes = new Map<string, FilledNode>();
  const inlineNames = new Map<string, string>();
  // The loop reaches the nodes that it adds.
  for (const [name, instance] of declared) {
    const node = scope.remember(
      overrides.filter((setting) => targetOf(setting) === name).reduce(overridden, instance),
      fillNode,
    );
    nodes.set(name, node);
    for (const edge of node.inputs?.flatMap(({ edges }) => edges) ?? []) {
      if (!('inline' in edge) || inlineNames.has(edge.description)) continue;
      const { inline, description } = edge;
      let value = inline.name.value;
      for (let k = 2; declared.has(value); k++) value = `${inline.name.value}-${k}`;
      inlineNames.set(description, value);
      declared.set(value, { ...inline, name: { ...inline.name, value }, bindings: new Map() });
    }
  }
  for (const { target, nodeOnly } of rules)
    if (nodeOnly && !nodes.has(target.value))
      throw errorAt(target, unknownName('node', target.value, nodes.keys()));
  const unused = overrides.filter((setting) => !nodes.has(targetOf(setting)));
  for (const setting of unused)
    if (setting.name.depth !== OPTION)
      throw errorAt(setting.name, unknownName('node', targetOf(setting), nodes.keys()));
  return { scope, nodes, inlineNames, rules, unused };
}
