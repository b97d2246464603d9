import { z } from 'zod';
import { describeIssue, unknownName } from '../explain.js';
import { SIZE } from '../size.js';
import { errorAt, type Located, type Setting } from './located.js';
import type { Scope } from './scope.js';

/** Slurm's forms: minutes, M:S, H:M:S, D-H, D-H:M and D-H:M:S. */
const TIME = /^(\d+-)?\d+(:\d+){0,2}$/;

/** Text of some form. YAML reads some of it as a number. */
function written(form: RegExp, expected: string): z.ZodType<string | number> {
  return z.union([z.string().regex(form, expected), z.int().min(1, expected)], expected);
}

const NAME = /^[^\s\p{Cc}]+$/u;

/** By these the jobs are found again, and their results. sbatch takes any start of an option's name that no other has. */
const OWN_OPTIONS =
  'job-name array output error chdir wrap wait parsable test-only clusters requeue nodes ntasks'.split(
    ' ',
  );
const sbatchOption = z
  .string()
  .regex(
    /^--[a-z][a-z-]*(?:=[^\p{Cc}]*)?$/u,
    'expected an option in its long form, such as --constraint=fast',
  )
  .refine(
    (option) => !OWN_OPTIONS.some((name) => `--${name}`.startsWith(option.split('=')[0])),
    `ctxsmt must control ${OWN_OPTIONS.map((name) => `--${name}`).join(', ')}. For another cluster, set $SBATCH_CLUSTERS`,
  );

const A_SIZE = 'expected a size such as 500M or 8G';
/** Slurm would take a bare number for megabytes. */
const size = z
  .string(A_SIZE)
  .regex(SIZE, A_SIZE)
  .regex(/[KMGT]/i, A_SIZE);

/** What a node asks of a cluster. None of it can change a result, so none is in the cache key. */
export const resourcesSchema = z
  .strictObject({
    partition: written(NAME, 'expected a name, or several as a,b'),
    account: written(NAME, 'expected a name').describe('That the jobs are charged to.'),
    qos: written(NAME, 'expected a name').describe("The jobs' quality of service."),
    sbatch: z
      .union(
        [sbatchOption, z.array(sbatchOption)],
        'expected an option such as --constraint=fast, or a list of them',
      )
      .describe('Further options of sbatch.'),
    cpus: z.int().min(1).describe('For each job: also its number of threads.'),
    memory: size.describe('For each job, such as 8G.'),
    time: written(TIME, 'expected minutes, H:MM:SS or D-H:MM:SS').describe('For each job.'),
    shards: z.int().min(1).max(1000).describe('How many jobs share a per-sentence stage.'),
    retries: z.int().min(0).describe('How often a job is submitted again.'),
    inPlace: z
      .union([z.boolean(), size], 'expected true, false or a size')
      .describe('Whether it runs without a job, or the size of its inputs below which it does.'),
  })
  .partial();

export type Resources = z.output<typeof resourcesSchema>;

export const EVERY_NODE = 'all';

/** One resource for `EVERY_NODE`, for a stage's nodes, or for one node. */
export interface ResourceRule extends Setting {
  target: Located<string>;
  /** The target is a node, even if a stage has the same name. */
  nodeOnly?: boolean;
}

/** The rule that `resources.TARGET.key` or `NODE.resources.key` sets, if the setting is one of those. */
export function ruleOf({ name, value }: Setting): ResourceRule | undefined {
  const match = /^(?:resources\.(?!inputs\.)([^.]+)|([^.]+)\.resources)\.(.*)$/.exec(name.value);
  if (!match) return undefined;
  const target = { ...name, value: match.at(1) ?? match[2] };
  return { target, name: { ...name, value: match[3] }, value, nodeOnly: !match[1] };
}

function checkedValue({ name, value }: Setting, scope: Scope): unknown {
  const keys = Object.keys(resourcesSchema.shape);
  if (!keys.includes(name.value)) throw errorAt(name, unknownName('resource', name.value, keys));
  const filled = scope.fill(value);
  if (filled.value === null) return undefined;
  const { error } = resourcesSchema.safeParse({ [name.value]: filled.value });
  if (error) throw errorAt(filled, describeIssue(error, 'resource'));
  return filled.value;
}

/** The narrowest rule wins, and of two that are equally narrow, the later. Null gives the default back. */
export function resourcesOf(
  node: string,
  stage: string,
  rules: readonly ResourceRule[],
  scope: Scope,
): Resources {
  const applying = [
    ...rules.filter(({ target, nodeOnly }) => target.value === EVERY_NODE && !nodeOnly),
    ...rules.filter(({ target, nodeOnly }) => target.value === stage && !nodeOnly),
    ...rules.filter(({ target }) => target.value === node),
  ];
  return Object.fromEntries(applying.map((rule) => [rule.name.value, checkedValue(rule, scope)]));
}

export function checkTargets(rules: Iterable<ResourceRule>, names: ReadonlySet<string>): void {
  for (const { target } of rules) {
    if (target.value === EVERY_NODE || names.has(target.value)) continue;
    throw errorAt(target, unknownName('node or stage', target.value, [EVERY_NODE, ...names]));
  }
}
