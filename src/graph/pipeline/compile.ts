import { canonicalJson } from '../cache/fingerprint.js';
import { loadStage, type Catalog } from '../stage-module.js';
import { MAIN } from '../stage.js';
import { parseAssignment } from './assignment.js';
import { expand, repeatsOf, type Expansion } from './expand.js';
import {
  isNodeOutput,
  type GraphNode,
  type NodeOutput,
  type Pipeline,
  type Variant,
} from './graph.js';
import { Linker, outputOf, stageModule, type EarlierVariants } from './link.js';
import { loadDeclaration, type PipelineDeclaration, type Setting } from './load.js';
import { errorAt, type Located } from './located.js';
import { checkParams } from './params.js';
import { checkTargets, EVERY_NODE, resourcesOf } from './resources.js';

/** Keeps one object for each distinct node, however many variants have it. */
class NodeSet {
  private readonly byDescription = new Map<string, GraphNode>();
  private readonly owners = new Map<GraphNode, string>();

  share(node: GraphNode, variant: string): GraphNode {
    const inputs = Object.entries(node.inputs).map(([port, sources]) => [
      port,
      sources.map((s) =>
        isNodeOutput(s) ? [this.owners.get(s.node), s.node.name, s.port] : [s.path, s.prefix],
      ),
    ]);
    const description = canonicalJson([node.name, node.module, node.params, inputs]);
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

/** One repeat of a variant. */
interface Repeat extends Omit<Variant, 'table' | 'resourcesOf'> {
  expansion: Expansion;
  table: Map<string, NodeOutput>;
  comparison?: { segments: NodeOutput; baseline: unknown; params: Setting[] };
}

async function link(
  declaration: PipelineDeclaration,
  name: string,
  settings: readonly Setting[],
  catalog: Catalog,
  earlier: EarlierVariants,
): Promise<Repeat> {
  const { model, compare } = declaration;
  const types = catalog.outputTypes;
  const expansion = expand(declaration, settings);
  const { scope } = expansion;
  const linker = await Linker.create(expansion, catalog, earlier);
  const nodes = linker.all();
  const output = (reference: Located, type?: string): NodeOutput | undefined => {
    const found = linker.output({ ...reference, value: scope.fill(reference).value });
    if (!found || !type || found.type.name === type) return found;
    throw errorAt(reference, {
      cause: `this output takes ${type}, but \`${found.node.name}\` gives ${found.type.name}`,
    });
  };
  const outputs = (named: Iterable<Setting>, type?: string): Map<string, NodeOutput> =>
    new Map(
      [...named].flatMap((setting) => {
        const found = output(setting.value, type);
        return found ? [[setting.name.value, found]] : [];
      }),
    );
  const input = model && output(model.input, types.modelInput);
  const result = model && output(model.output, types.modelOutput);
  const segments = compare && output(compare.segments, types.segments);
  return {
    name,
    nodes,
    expansion,
    table: outputs(declaration.table, types.table),
    files: outputs(declaration.files.values()),
    model: input && result && { input, output: result },
    comparison: segments && {
      segments,
      baseline: scope.fill(compare.baseline).value,
      params: compare.params.map((param) => ({ ...param, value: scope.fill(param.value) })),
    },
  };
}

/** Files and the model come from the first repeat, and scores from all. */
function merged(repeats: readonly Repeat[]): Variant {
  const table: Variant['table'] = [...repeats[0].table.keys()].map((set, k) => [
    k === 0 ? '' : `${set}_`,
    repeats.flatMap((repeat) => repeat.table.get(set) ?? []),
  ]);
  const { name, nodes, files, model, expansion } = repeats[0];
  const { rules, scope } = expansion;
  return {
    name,
    nodes,
    files,
    model,
    table,
    resourcesOf: (stage) => resourcesOf(stage, stage, rules, scope),
  };
}

/** Adds a `compare` node that tests a variant against the baseline. */
async function addComparison(
  variant: Variant,
  ours: Repeat[],
  theirs: Repeat[],
  catalog: Catalog,
): Promise<void> {
  const segmentsOf = (repeats: Repeat[]): NodeOutput[] =>
    repeats.flatMap(({ comparison }) => comparison?.segments ?? []);
  const [[first, ...repeats], baseline] = [segmentsOf(ours), segmentsOf(theirs)];
  if (!ours[0].comparison || baseline.length === 0) return;
  const module = stageModule({ value: 'compare', place: {}, base: '' }, catalog);
  const stage = await loadStage(module);
  const params = checkParams(stage, ours[0].comparison.params, { place: {} });
  const inputs = { segments: [first], baseline, ...(repeats.length > 0 && { repeats }) };
  const node: GraphNode = {
    id: `${variant.name}/compare`,
    name: 'compare',
    stage,
    module,
    params,
    inputs,
    resources: variant.resourcesOf('compare'),
  };
  variant.table.push(['', [outputOf(node, MAIN, { place: {} })]]);
}

/** A rule may name a node that only some variants have. */
function checkRules(repeats: readonly Repeat[], catalog: Catalog): void {
  const rules = repeats.flatMap(({ expansion }) => expansion.rules);
  if (rules.length === 0) return;
  const names = repeats.flatMap(({ expansion, nodes }) => [
    ...expansion.nodes.keys(),
    ...[...nodes.values()].map(({ stage }) => stage.definition.name),
  ]);
  checkTargets(rules, new Set([...names, ...catalog.stages.keys()]));
}

export interface Request {
  /** `name=value` texts. They replace the file's defaults, and a variant's own settings replace them. */
  set?: readonly string[];
  /** Resources for every node, each from the flag of its name. */
  resources?: Record<string, unknown>;
  /** Picks the variants to run. By default, all. */
  select?(variants: Variant[]): Variant[];
}

/** Reads a pipeline, by path or by shipped name, and checks every variant of it. */
export async function compilePipeline(
  pipeline: string,
  request: Request,
  catalog: Catalog,
): Promise<Pipeline> {
  const declaration = loadDeclaration(pipeline, catalog);
  const { file, description, show, vars } = declaration;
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
    const origin = { place: { file: `--${key}` }, base: process.cwd(), literal: true };
    declaration.resources.push({
      target: { ...origin, value: EVERY_NODE },
      name: { ...origin, value: key },
      value: { ...origin, value },
    });
  }
  const nodeSet = new NodeSet();
  const repeats = new Map<Variant, Repeat[]>();
  for (const [name, overrides] of declaration.variants) {
    const linked: Repeat[] = [];
    for (const [k, settings] of repeatsOf(declaration, [...assigned, ...overrides]).entries()) {
      const owner = k === 0 ? name : `${name}@${k + 1}`;
      const nodes = new Map(
        [...repeats].map(([variant, all]) => [variant.name, (all.at(k) ?? all[0]).nodes]),
      );
      linked.push(
        await link(declaration, owner, settings, catalog, {
          nodes,
          share: (node) => nodeSet.share(node, owner),
        }),
      );
    }
    repeats.set(merged(linked), linked);
  }
  nodeSet.assignIds();
  checkRules([...repeats.values()].flat(), catalog);

  const variants = request.select?.([...repeats.keys()]) ?? [...repeats.keys()];
  for (const variant of variants) {
    const baseline = variants.find(
      ({ name }) => name === repeats.get(variant)?.[0].comparison?.baseline,
    );
    if (baseline && variant !== baseline)
      await addComparison(
        variant,
        repeats.get(variant) ?? [],
        repeats.get(baseline) ?? [],
        catalog,
      );
  }
  return { path: file.value, description, variants, show };
}
