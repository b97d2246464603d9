import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { unknownName } from '../explain.js';
import type { Catalog } from '../stage-module.js';
import { errorAt, type Located } from './located.js';
import type { ResourceRule } from './resources.js';
import { YamlFile } from './yaml-file.js';

/** A name, and the value given to it. */
export interface Setting {
  name: Located<string>;
  value: Located;
}

export interface NodeDeclaration {
  name: Located<string>;
  stage: Located;
  loops: Setting[];
  when?: Located;
  params: Setting[];
  /** The empty name stands for the stage's main input. */
  inputs: Setting[];
  resources: Setting[];
}

/** A pipeline file with its includes merged in, and its vars not yet filled in. */
export interface PipelineDeclaration {
  file: Located<string>;
  description?: string;
  vars: Map<string, Located>;
  nodes: Map<string, NodeDeclaration>;
  variants: Map<string, Setting[]>;
  repeat: Setting[];
  resources: ResourceRule[];
  table: Setting[];
  compare?: { segments: Located; baseline: Located; params: Setting[] };
  files: Map<string, Setting>;
  model?: { input: Located; output: Located };
  show: number;
}

/** A path if there is such a file, or else the name of a shipped pipeline. */
function findPipeline(name: Located<string>, catalog: Catalog): string {
  const path = resolve(name.base, name.value);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) return path;
  const shipped = catalog.pipelines.get(name.value);
  if (shipped) return shipped;
  const { cure } = unknownName('pipeline', name.value, catalog.pipelines.keys());
  throw errorAt(name, {
    cause: `\`${name.value}\` is neither a file nor a shipped pipeline`,
    cure,
  });
}

/** Adds a file to the declaration. What it declares replaces what its includes gave the same name. */
function merge(
  into: PipelineDeclaration,
  name: Located<string>,
  catalog: Catalog,
  trail: string[],
): void {
  const path = findPipeline(name, catalog);
  if (trail.includes(path)) {
    throw errorAt(name, {
      cause: `\`${name.value}\` includes itself`,
      cure: 'Remove this include.',
    });
  }
  const file = new YamlFile(path);
  const { description, include, vars, nodes, variants, repeat, outputs } = file.content;
  [include ?? []].flat().forEach((included, k) => {
    const { pipeline, variants: wanted } =
      typeof included === 'string' ? { pipeline: included, variants: undefined } : included;
    const name = file.at(['include', String(k)], pipeline);
    const earlier = new Map(into.variants);
    merge(into, name, catalog, [...trail, path]);
    if (!wanted) return;
    for (const variant of wanted) {
      const overrides = into.variants.get(variant);
      if (!overrides) throw errorAt(name, unknownName('variant', variant, into.variants.keys()));
      earlier.set(variant, overrides);
    }
    into.variants = earlier;
  });

  const settings = (at: string[], map?: Record<string, unknown> | null): Setting[] =>
    Object.entries(map ?? {}).map(([key, value]) => ({
      name: file.key([...at, key]),
      value: file.at([...at, key], value),
    }));
  into.file = file.at([], path);
  into.description = description;
  for (const { name, value } of settings(['vars'], vars)) into.vars.set(name.value, value);
  for (const [key, node] of Object.entries(nodes ?? {})) {
    const at = (field: string): string[] => ['nodes', key, field];
    into.nodes.delete(key);
    into.nodes.set(key, {
      name: file.key(['nodes', key]),
      stage: file.at(at('stage'), node.stage),
      loops: settings(at('for'), node.for),
      when: node.when === undefined ? undefined : file.at(at('when'), node.when),
      params: settings(at('params'), node.params),
      inputs: settings(
        at('inputs'),
        typeof node.inputs === 'string' ? { '': node.inputs } : node.inputs,
      ),
      resources: settings(at('resources'), node.resources),
    });
  }
  for (const [key, overrides] of Object.entries(variants ?? {})) {
    into.variants.set(key, settings(['variants', key], overrides));
  }
  if (repeat) into.repeat = settings(['repeat'], repeat);
  for (const [key, resources] of Object.entries(file.content.resources ?? {})) {
    const target = file.key(['resources', key]);
    for (const setting of settings(['resources', key], resources))
      into.resources.push({ ...setting, target });
  }
  if (outputs?.compare) {
    const { segments, with: baseline, params } = outputs.compare;
    const at = ['outputs', 'compare'];
    into.compare = {
      segments: file.at([...at, 'segments'], segments),
      baseline: file.at([...at, 'with'], baseline),
      params: settings([...at, 'params'], params),
    };
  }
  if (outputs?.table) into.table = settings(['outputs', 'table'], outputs.table);
  for (const output of settings(['outputs', 'files'], outputs?.files))
    into.files.set(output.name.value, output);
  if (outputs?.model) {
    const { input, output } = outputs.model;
    into.model = {
      input: file.at(['outputs', 'model', 'input'], input),
      output: file.at(['outputs', 'model', 'output'], output),
    };
  }
  into.show = outputs?.show ?? into.show;
}

export function loadDeclaration(pipeline: string, catalog: Catalog): PipelineDeclaration {
  const file: Located<string> = { value: pipeline, place: {}, base: process.cwd() };
  const declaration: PipelineDeclaration = {
    file,
    vars: new Map(),
    nodes: new Map(),
    variants: new Map(),
    repeat: [],
    resources: [],
    table: [],
    files: new Map(),
    show: 0,
  };
  merge(declaration, file, catalog, []);
  if (declaration.variants.size === 0) declaration.variants.set('baseline', []);
  return declaration;
}
