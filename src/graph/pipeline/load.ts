import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Catalog } from '../catalog.js';
import { unknownName } from '../explain.js';
import { addExample, type Defaults } from './example.js';
import type { Pipeline } from './graph.js';
import { errorAt, type Located, type Setting } from './located.js';
import type { ResourceRule } from './resources.js';
import { isMapping, PACKAGE_FOLDER } from './scope.js';
import { YamlFile } from './yaml-file.js';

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
export interface PipelineDeclaration extends Defaults {
  file: Located<string>;
  description?: string;
  /** The names that some file refers to with `$`. */
  used: Set<string>;
  nodes: Map<string, NodeDeclaration>;
  variants: Map<string, Setting[]>;
  /** Those too that an include left out. Any of them can be extended. */
  knownVariants: Map<string, Setting[]>;
  repeat: Setting[];
  resources: ResourceRule[];
  table: Setting[];
  otherOutputs: Pipeline['otherOutputs'];
  files: Map<string, Setting>;
  model?: Record<'input' | 'output', Located> &
    Partial<Record<'keep' | 'replaces' | 'corrections', Located>>;
  show: number;
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}

/** A path if there is such a file, or else the name of a shipped pipeline or of one of their parts. */
function findPipeline(name: Located<string>, catalog: Catalog): string {
  const path = resolve(name.base, name.value);
  if (isFile(path)) return path;
  const shipped = catalog.pipelines.get(name.value);
  if (shipped) return shipped;
  const part = join(PACKAGE_FOLDER, 'pipelines', name.value);
  if (name.value.startsWith('parts/') && isFile(part)) return part;
  const { cure } = unknownName('pipeline', name.value, catalog.pipelines.keys());
  throw errorAt(name, {
    cause: `\`${name.value}\` is neither a file nor a shipped pipeline`,
    cure,
  });
}

/** A name becomes that of a folder or a file, and Windows and macOS do not tell capitals from small letters. */
function checkCase(name: Located<string>, kind: string, others: Iterable<string>): void {
  for (const other of others) {
    if (other === name.value || other.toLowerCase() !== name.value.toLowerCase()) continue;
    throw errorAt(name, {
      cause: `the ${kind} \`${other}\` and \`${name.value}\` differ only in case, and would overwrite each other on Windows and macOS`,
      cure: 'Rename one of them.',
    });
  }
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
  const file = new YamlFile(path, trail.length, catalog);
  const { description, include, vars, example, nodes, variants, repeat, outputs } = file.content;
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

  into.file = file.at([], path);
  into.description = description;
  for (const name of file.varsUsed()) into.used.add(name);
  for (const { name, value } of file.settings(['vars'], vars)) {
    into.vars.set(name.value, value);
    into.example.delete(name.value);
  }
  addExample(into, file.settings(['example'], example));
  for (const [key, node] of Object.entries(nodes ?? {})) {
    const at = (field: string): string[] => ['nodes', key, field];
    into.nodes.delete(key);
    into.nodes.set(key, {
      name: file.key(['nodes', key]),
      stage: file.at(at('stage'), node.stage),
      loops: file.settings(at('for'), node.for),
      when: node.when === undefined ? undefined : file.at(at('when'), node.when),
      params: file.settings(at('params'), node.params),
      inputs: file.settings(
        at('inputs'),
        typeof node.inputs === 'string' ? { '': node.inputs } : node.inputs,
      ),
      resources: file.settings(at('resources'), node.resources),
    });
  }
  for (const [key, overrides] of Object.entries(variants ?? {})) {
    checkCase(file.key(['variants', key]), 'variants', into.variants.keys());
    const settings = file.settings(['variants', key], overrides);
    into.variants.set(key, settings);
    into.knownVariants.set(key, settings);
  }
  if (repeat) into.repeat = file.settings(['repeat'], repeat);
  for (const [key, resources] of Object.entries(file.content.resources ?? {})) {
    const target = file.key(['resources', key]);
    for (const setting of file.settings(['resources', key], resources))
      into.resources.push({ ...setting, target });
  }
  for (const [key, value] of Object.entries(outputs ?? {})) {
    if (!Object.hasOwn(catalog.otherOutputs, key)) continue;
    const at = (path: string[]): unknown =>
      path.reduce((map: unknown, step) => (isMapping(map) ? map[step] : undefined), value);
    into.otherOutputs.set(key, (...path) =>
      file.settings(['outputs', key, ...path], at(path) as object),
    );
  }
  if (outputs?.table) into.table = file.settings(['outputs', 'table'], outputs.table);
  for (const output of file.settings(['outputs', 'files'], outputs?.files)) {
    checkCase(output.name, 'files', into.files.keys());
    into.files.set(output.name.value, output);
  }
  if (outputs?.model) {
    const { input, output, ...others } = outputs.model;
    const at = (key: string, value: string): Located => file.at(['outputs', 'model', key], value);
    into.model = {
      input: at('input', input),
      output: at('output', output),
      ...Object.fromEntries(Object.entries(others).map(([key, value]) => [key, at(key, value)])),
    };
  }
  into.show = outputs?.show ?? into.show;
}

const EXTENDS = 'extends';

/** A variant's settings, after those of the variant that it extends. */
function inherited(own: Setting[], declaration: PipelineDeclaration, trail: string[]): Setting[] {
  const { vars, knownVariants } = declaration;
  const link = vars.has(EXTENDS) ? undefined : own.find(({ name }) => name.value === EXTENDS);
  if (!link) return own;
  const name = String(link.value.value);
  const parent = knownVariants.get(name);
  if (!parent) throw errorAt(link.value, unknownName('variant', name, knownVariants.keys()));
  if (trail.includes(name))
    throw errorAt(link.value, {
      cause: `these variants extend each other: ${[...trail, name].join(' → ')}`,
    });
  return [
    ...inherited(parent, declaration, [...trail, name]),
    ...own.filter((setting) => setting !== link),
  ];
}

export function loadDeclaration(pipeline: string, catalog: Catalog): PipelineDeclaration {
  const file: Located<string> = { value: pipeline, place: {}, base: process.cwd() };
  const declaration: PipelineDeclaration = {
    file,
    vars: new Map(),
    example: new Map(),
    used: new Set(),
    nodes: new Map(),
    variants: new Map(),
    knownVariants: new Map(),
    repeat: [],
    resources: [],
    table: [],
    otherOutputs: new Map(),
    files: new Map(),
    show: 0,
  };
  merge(declaration, file, catalog, []);
  for (const [name, settings] of declaration.variants)
    declaration.variants.set(name, inherited(settings, declaration, [name]));
  if (declaration.variants.size === 0) declaration.variants.set('baseline', []);
  return declaration;
}
