import { register } from 'node:module';
import { fileURLToPath } from 'node:url';
import { errorMessage, InputError } from '../errors.js';
import type { Stage } from './stage.js';

/** What the engine is told of the toolkit around it. */
export interface Catalog {
  /** The URL of each built-in stage's module. */
  stages: ReadonlyMap<string, string>;
  /** The path of each shipped pipeline. */
  pipelines: ReadonlyMap<string, string>;
  /** The names of the record types that a pipeline's outputs must have. */
  outputTypes: { table: string; segments: string; modelInput: string; modelOutput: string };
}

export const OWN_CODE = new URL('..', import.meta.url).href;

let lending: Promise<void> | undefined;

function isStage(value: unknown): value is Stage {
  return typeof value === 'function' && 'definition' in value;
}

/** A hook slows down every later import, so the library, which any stage will ask for, is loaded first. */
async function lendPackages(): Promise<void> {
  await import(new URL('index.js', OWN_CODE).href);
  register('./lend-packages.js', import.meta.url);
}

export async function importModule(url: string): Promise<Record<string, unknown>> {
  if (!url.startsWith(OWN_CODE)) await (lending ??= lendPackages());
  return (await import(url)) as Record<string, unknown>;
}

const stagesByUrl = new Map<string, Stage>();

/** Loads the stage that a module exports: its default export, or else its only stage. */
export async function loadStage(url: string): Promise<Stage> {
  const known = stagesByUrl.get(url);
  if (known) return known;
  const path = fileURLToPath(url);
  const exported = await importModule(url).catch((error: unknown) => {
    throw new InputError({
      cause: `cannot load the stage module ${path}: ${errorMessage(error).split(' imported from')[0]}`,
      cure: 'Give the path of an ES module in JavaScript. Compile TypeScript first.',
    });
  });
  const stages = isStage(exported.default)
    ? [exported.default]
    : Object.values(exported).filter(isStage);
  if (stages.length === 1) {
    stagesByUrl.set(url, stages[0]);
    return stages[0];
  }
  throw new InputError({
    cause: `${path} exports ${stages.length} stages`,
    cure: 'End it with: export default defineStage({ ... }).',
  });
}
