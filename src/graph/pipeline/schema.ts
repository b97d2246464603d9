import { z } from 'zod';
import type { Catalog } from '../catalog.js';

/** Names become folders and files under `--out`, so they are kept plain. */
const plainName = z
  .string()
  .regex(/^\w[\w+.-]*$/, 'a name is letters, digits and _ + . - and starts with a letter or digit');

const fileSchema = z.strictObject({
  file: z.string().describe('A path, or - for standard input.'),
  else: z.string().optional().describe('The path to take if a var in `file` has no value.'),
  part: z
    .literal([1, 2])
    .optional()
    .describe('Like `several`, but two files may be parallel, and then it takes this one.'),
  several: z
    .boolean()
    .optional()
    .describe('Lets `file` be a folder, a pattern or a list of corpora, for the stage `read`.'),
  prefix: z
    .string()
    .optional()
    .describe('Makes `file` a folder, and takes the files in it whose names start with this.'),
  optional: z
    .boolean()
    .optional()
    .describe('With `prefix`: a folder without such files is like a node that is switched off.'),
  dataset: z
    .boolean()
    .optional()
    .describe(
      'If the file is missing, skip the variants that need it, unless they were asked for.',
    ),
  hint: z.string().optional().describe('What to tell the user if the file is missing.'),
});

const stage = z.string().describe("A built-in stage's name, or the path of a module.");
const params = z.record(z.string(), z.unknown()).nullish();

/** A node that is declared where it is used. */
export const inlineNodeSchema = z.strictObject({
  stage,
  params,
  inputs: z.union([z.string(), z.record(z.string(), z.unknown())]).optional(),
});

const edge = z.union(
  [z.string(), fileSchema, inlineNodeSchema],
  'expected a node, `node.port` or { file: PATH }',
);
const edges = z.union([z.string(), fileSchema, inlineNodeSchema, z.array(edge), z.null()], {
  error: 'expected a node, `node.port`, { file: PATH }, or a list of them',
});

/** Its values may hold vars, so they are checked once those are filled in. */
export const unfilledResources = z.record(z.string(), z.unknown());

export const nodeSchema = z.strictObject({
  stage,
  for: z.record(z.string(), z.unknown()).optional().describe('Makes a node for each value.'),
  when: z.unknown().optional().describe('The node is left out if this is false, null or empty.'),
  params,
  inputs: z
    .union([z.string(), z.record(z.string(), edges)], 'expected a node, or a map of ports')
    .optional(),
  resources: unfilledResources.nullish(),
});

const outputsSchema = z.strictObject({
  table: z
    .record(plainName, z.union([z.string(), z.array(z.string())]))
    .optional()
    .describe('Score nodes, the headline one first. A list gives the mean of its nodes.'),
  files: z.record(plainName, z.string()).optional().describe('What --out writes for each variant.'),
  model: z
    .strictObject({
      input: z.string(),
      output: z.string(),
      keep: z
        .string()
        .optional()
        .describe('A model that the folder holds although no step reads it.'),
      replaces: z
        .string()
        .optional()
        .describe('A model whose place `keep` takes in the steps that read it.'),
      corrections: z
        .string()
        .optional()
        .describe("The path of corrections that are added to the folder's own."),
    })
    .optional(),
  show: z.int().min(0).optional().describe('How many translations to print.'),
});

const included = z.union([
  z.string(),
  z.strictObject({
    pipeline: z.string(),
    variants: z.array(z.string()).describe('The only variants that are taken from it.'),
  }),
]);

const baseSchema = z.strictObject({
  description: z.string().optional(),
  include: z
    .union(
      [included, z.array(included)],
      'expected a path, { pipeline: PATH, variants: [NAMES] }, or a list of them',
    )
    .optional(),
  vars: z
    .record(
      z.string().regex(/^[A-Za-z_]\w*$/, 'a var is named with letters, digits and _'),
      z.unknown(),
    )
    .nullish(),
  example: z
    .record(z.string(), z.unknown())
    .optional()
    .describe('Values of vars for a run on which nothing is piped, and no file is named instead.'),
  nodes: z.record(z.string(), nodeSchema).nullish(),
  variants: z.record(plainName, z.record(z.string(), z.unknown()).nullable()).nullish(),
  repeat: z
    .record(z.string(), z.unknown())
    .optional()
    .describe('Runs each variant once for each value of a var, and averages its scores.'),
  resources: z
    .record(z.string(), unfilledResources)
    .nullish()
    .describe('What Slurm jobs ask for, under `all`, the name of a stage or that of a node.'),
  outputs: outputsSchema.nullish(),
});

export type PipelineContent = z.output<typeof baseSchema>;

const schemas = new WeakMap<Catalog, z.ZodType<PipelineContent>>();

export function pipelineSchema(catalog: Catalog): z.ZodType<PipelineContent> {
  const schema =
    schemas.get(catalog) ??
    baseSchema.extend({ outputs: outputsSchema.extend(catalog.otherOutputs).partial().nullish() });
  schemas.set(catalog, schema);
  return schema;
}

/** The keys that may stand at a path of the file, for suggestions. */
export function keysAt(path: readonly string[], { otherOutputs }: Catalog): string[] {
  if (path.length === 0) return Object.keys(baseSchema.shape);
  if (path[0] === 'include') return ['pipeline', 'variants'];
  if (path[0] === 'nodes')
    return Object.keys(path.length === 2 ? nodeSchema.shape : fileSchema.shape);
  if (path.length === 1) return Object.keys({ ...outputsSchema.shape, ...otherOutputs });
  const other = otherOutputs[path[1]];
  return other instanceof z.ZodObject ? Object.keys(other.shape) : ['input', 'output'];
}
