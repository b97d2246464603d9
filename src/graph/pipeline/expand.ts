import { unknownName } from '../explain.js';
import type { NodeDeclaration, PipelineDeclaration, Setting } from './load.js';
import { errorAt } from './located.js';
import { ruleOf, type ResourceRule } from './resources.js';
import { Scope } from './scope.js';

/** One node of one variant, with the vars that it sees. */
export interface NodeInstance extends NodeDeclaration {
  scope: Scope;
}

export interface Expansion {
  scope: Scope;
  nodes: Map<string, NodeInstance>;
  rules: ResourceRule[];
}

const NODE_NAME = /^\w[\w+-]*$/;

function instances(node: NodeDeclaration, scope: Scope): NodeInstance[] {
  let scopes = [scope];
  for (const { name, value } of node.loops) {
    scopes = scopes.flatMap((outer) => {
      const list = outer.fill(value);
      return [list.value ?? []]
        .flat()
        .map((item) => outer.with(name.value, { ...list, value: item }));
    });
  }
  const named = scopes.map((inner) => {
    const { value } = inner.fill(node.name);
    if (typeof value === 'string' && NODE_NAME.test(value)) {
      return { ...node, name: { ...node.name, value }, scope: inner };
    }
    throw errorAt(node.name, {
      cause: `${JSON.stringify(value)} cannot name a node`,
      cure: 'Use letters, digits and _ + -.',
    });
  });
  if (new Set(named.map(({ name }) => name.value)).size === named.length) return named;
  throw errorAt(node.name, {
    cause: '`for` makes several nodes with one name',
    cure: `Put $${node.loops[0].name.value} in the name, and list each value once.`,
  });
}

/** Applies `node.param`, `node.inputs.port` or `node.stage`. */
function override(nodes: Map<string, NodeInstance>, { name, value }: Setting): void {
  const [target, field, ...rest] = name.value.split('.');
  const node = nodes.get(target);
  if (!node) throw errorAt(name, unknownName('node', target, nodes.keys()));
  const setting = (key: string): Setting => ({ name: { ...name, value: key }, value });
  if (field === 'inputs' && rest.length > 0)
    node.inputs = [...node.inputs, setting(rest.join('.'))];
  else if (field === 'stage') node.stage = value;
  else node.params = [...node.params, setting([field, ...rest].join('.'))];
}

/** The settings of each repeat of a variant. There is always one. */
export function repeatsOf(
  declaration: PipelineDeclaration,
  settings: readonly Setting[],
): Setting[][] {
  const { scope } = expand(declaration, settings);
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
  const isVar = ({ name }: Setting): boolean => !name.value.includes('.');
  const vars = new Map(declaration.vars);
  for (const { name, value } of settings.filter(isVar)) {
    if (!vars.has(name.value)) throw errorAt(name, unknownName('var', name.value, vars.keys()));
    vars.set(name.value, value);
  }
  const scope = new Scope(vars);
  const nodes = new Map<string, NodeInstance>();
  for (const declared of declaration.nodes.values()) {
    for (const node of instances(declared, scope)) nodes.set(node.name.value, node);
  }
  const rules = [...declaration.resources];
  for (const { name, resources } of nodes.values())
    rules.push(...resources.map((setting) => ({ ...setting, target: name, nodeOnly: true })));
  for (const setting of settings) {
    const rule = ruleOf(setting);
    if (rule) rules.push(rule);
    else if (!isVar(setting)) override(nodes, setting);
  }
  for (const { target, nodeOnly } of rules) {
    if (!nodeOnly || nodes.has(target.value)) continue;
    throw errorAt(target, unknownName('node', target.value, nodes.keys()));
  }
  return { scope, nodes, rules };
}
