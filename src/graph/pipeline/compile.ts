import { canonicalJson } from '../cache/fingerprint.js';
import type { Catalog } from '../catalog.js';
import { nearestName, unknownName } from '../explain.js';
import { parseAssignment } from './assignment.js';
import { exampleFor } from './example.js';
import { expand, repeatsOf, targetOf, type Expansion } from './expand.js';
import {
  isNodeOutput,
  type GraphNode,
  type NodeOutput,
  type Pipeline,
  type Repeat,
  type Variant,
} from './graph.js';
import { Linker, type EarlierVariants } from './link.js';
import { loadDeclaration, type PipelineDeclaration } from './load.js';
import { errorAt, fromOption, madeFrom, type Setting } from './located.js';
import { corporaNamed } from './paths.js';
import { checkTargets, EVERY_NODE, resourcesOf } from './resources.js';

/** Keeps one object for each distinct node, however many variants have it. */
class NodeSet {
  private readonly byDescription = new Map<string, GraphNode>();
  private readonly owners = new Map<GraphNode, string>();
  private readonly paramTexts = new Map<object, string>();

  share(node: GraphNode, variant: string): GraphNode {
    const params = this.paramTexts.get(node.params) ?? canonicalJson(node.params);
    this.paramTexts.set(node.params, params);
    let description = `${node.name}\0${node.module}\0${params}`;
    for (const port in node.inputs) {
      for (const source of node.inputs[port]) {
        description += isNodeOutput(source)
          ? `\0${port} ${this.owners.get(source.node)}/${source.node.name}.${source.port}`
          : `\0${port} ${(source.several ?? [source.path]).join('\0')}\0${source.prefix}`;
      }
    }
    const known = this.byDescription.get(description);
    if (known) return known;
    this.byDescription.set(description, node);
    this.owners.set(node, variant);
    return node;
  }

  /** Where variants differ on a node, each version takes the name of the first variant that has it. */
  assignIds(): void {
    const versions = new Map<string, number>();
    for (const { name } of this.owners.keys()) versions.set(name, (versions.get(name) ?? 0) + 1);
    for (const [node, variant] of this.owners)
      if (versions.get(node.name) !== 1) node.id = `${variant}/${node.name}`;
  }
}

interface LinkedRepeat extends Repeat {
  expansion: Expansion;
}

async function link(
  expansion: Expansion,
  catalog: Catalog,
  earlier: EarlierVariants,
): Promise<LinkedRepeat> {
  const { scope } = expansion;
  const linker = await Linker.create(expansion, catalog, earlier);
  return {
    expansion,
    nodes: linker.all(),
    fill: (value) => scope.fill(value),
    outputs(references, type) {
      const filled = scope.fill(references);
      return [filled.value ?? []].flat().flatMap((value) => {
        const reference = madeFrom({ ...references, value }, filled);
        const found = linker.output(reference, type);
        if (!found || !type || found.type.name === type) return found ?? [];
        throw errorAt(reference, {
          cause: `this output takes ${type}, but \`${found.node.name}\` gives ${found.type.name}`,
        });
      });
    },
  };
}

/** Files and the model come from the first repeat, and scores from all. */
function variantOf(
  name: string,
  repeats: LinkedRepeat[],
  { table, files, model }: PipelineDeclaration,
  { outputTypes: types }: Catalog,
): Omit<Variant, 'replaced'> {
  const [first] = repeats;
  const named = (
    settings: Iterable<Setting>,
    from: Repeat[],
    type?: string,
  ): [string, NodeOutput[]][] =>
    [...settings].flatMap(({ name, value }) => {
      const outputs = from.flatMap((repeat) => repeat.outputs(value, type));
      return outputs.length > 0 ? [[name.value, outputs]] : [];
    });
  const input = model && first.outputs(model.input, types.modelInput).at(0);
  const output = model && first.outputs(model.output, types.modelOutput).at(0);
  const keep = model?.keep && first.outputs(model.keep).at(0);
  if (model?.keep && keep && keep.type.form !== 'model')
    throw errorAt(model.keep, {
      cause: `only a model can be kept, and \`${keep.node.name}\` gives ${keep.type.name}`,
    });
  const replaces = model?.replaces && first.outputs(model.replaces, keep?.type.name).at(0);
  const log = model?.corrections && first.fill(model.corrections);
  const corrections = log?.value ? corporaNamed([log.value].flat(), log.base).paths : undefined;
  const { rules, scope } = first.expansion;
  return {
    name,
    repeats,
    nodes: first.nodes,
    table: named(table, repeats, types.table).map(([set, outputs], k) => [
      k === 0 ? '' : `${set}_`,
      outputs,
    ]),
    files: new Map(named(files.values(), [first]).map(([file, [output]]) => [file, output])),
    model: input && output && { input, output, keep, replaces, corrections },
    resourcesOf: (stage) => resourcesOf(stage, stage, rules, scope),
  };
}

/** A rule may name a node that only some variants have. */
function checkRules(repeats: readonly LinkedRepeat[], catalog: Catalog): void {
  const rules = repeats.flatMap(({ expansion }) => expansion.rules);
  if (rules.length === 0) return;
  const names = repeats.flatMap(({ expansion, nodes }) => [
    ...expansion.nodes.keys(),
    ...[...nodes.values()].map(({ stage }) => stage.definition.name),
  ]);
  checkTargets(rules, new Set([...names, ...catalog.stages.keys()]));
}

/** So may an option. */
function checkOverrides(assigned: readonly Setting[], repeats: readonly LinkedRepeat[]): void {
  for (const setting of assigned) {
    if (!repeats.every(({ expansion }) => expansion.unused.includes(setting))) continue;
    const names = new Set(repeats.flatMap(({ expansion }) => [...expansion.nodes.keys()]));
    throw errorAt(setting.name, unknownName('node', targetOf(setting), names));
  }
}

/** A var that nothing uses is often a misspelling of one that an included file has. */
function misspeltVars({ vars, used }: PipelineDeclaration): string[] {
  return [...vars].flatMap(([name, value]) => {
    const meant = used.has(name)
      ? undefined
      : nearestName(
          name,
          [...vars.keys()].filter((other) => used.has(other)),
        );
    return meant
      ? errorAt(value, {
          cause: `nothing uses the var \`${name}\``,
          cure: `Did you mean \`${meant}\`?`,
        }).message
      : [];
  });
}

export interface Request {
  /** `name=value` texts. They replace the file's defaults, and a variant's own settings replace them. */
  set?: readonly string[];
  /** Resources for every node, each from the flag of its name. */
  resources?: Record<string, unknown>;
  /** Asked once at most, and only if the answer decides whether the example is used. By default nothing is piped. */
  isPiped?: () => Promise<boolean>;
}

/** Reads a pipeline, by path or by shipped name, and checks every variant of it. */
export async function compilePipeline(
  pipeline: string,
  request: Request,
  catalog: Catalog,
): Promise<Pipeline> {
  const declaration = loadDeclaration(pipeline, catalog);
  const { file, description, show, vars, otherOutputs } = declaration;
  if (declaration.nodes.size === 0) {
    throw errorAt(file, {
      cause: 'this pipeline has no nodes',
      cure: 'Add `nodes`, or `include` a pipeline.',
    });
  }
  const assigned = (request.set ?? []).map((text) =>
    parseAssignment(text, (name) => vars.get(name)?.value),
  );
  for (const [key, value] of Object.entries(request.resources ?? {})) {
    if (value === undefined) continue;
    declaration.resources.push({
      target: fromOption(`--${key}`, EVERY_NODE),
      name: fromOption(`--${key}`, key),
      value: fromOption(`--${key}`, value),
    });
  }
  let answer: Promise<boolean> | undefined;
  const isPiped = (): Promise<boolean> =>
    (answer ??= request.isPiped?.() ?? Promise.resolve(false));
  const nodeSet = new NodeSet();
  const variants: Variant[] = [];
  const linked: LinkedRepeat[] = [];
  for (const [name, overrides] of declaration.variants) {
    const repeats: LinkedRepeat[] = [];
    const given = [...assigned, ...overrides];
    const example = await exampleFor(declaration, given, isPiped);
    for (const [k, settings] of repeatsOf(declaration, [...example, ...given]).entries()) {
      const owner = k === 0 ? name : `${name}@${k + 1}`;
      const nodes = new Map(
        variants.map((variant) => [variant.name, (variant.repeats.at(k) ?? variant).nodes]),
      );
      const share = (node: GraphNode): GraphNode => nodeSet.share(node, owner);
      repeats.push(await link(expand(declaration, settings), catalog, { nodes, share }));
    }
    const replaced = assigned.filter((option) =>
      overrides.some((own) => own.name.value === option.name.value),
    );
    variants.push({
      ...variantOf(name, repeats, declaration, catalog),
      replaced: replaced.map(({ name }) => name.value),
    });
    linked.push(...repeats);
  }
  nodeSet.assignIds();
  checkRules(linked, catalog);
  checkOverrides(assigned, linked);
  return {
    path: file.value,
    description,
    vars: [...vars.keys()],
    variants,
    show,
    otherOutputs,
    warnings: misspeltVars(declaration),
  };
}
