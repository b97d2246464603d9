import { fileURLToPath } from 'node:url';
import { errorMessage, InputError } from '../errors.js';
import { lend } from './lend-packages.js';
import type { RecordType } from './ports.js';
import { entryPoint, prebuilt } from './prebuilt.js';
import type { Stage } from './stage.js';

export const OWN_CODE = new URL('..', import.meta.url).href;
/** What a user's stage imports as `ctxsmt`. */
export const LIBRARY = `${OWN_CODE}index.js`;

let lending: Promise<void> | undefined;

function isStage(value: unknown): value is Stage {
  return typeof value === 'function' && 'definition' in value;
}

/** A hook slows down every later import, so the library, which any stage will ask for, is loaded first. */
async function lendPackages(): Promise<void> {
  const ctxsmt = entryPoint(new URL(LIBRARY));
  await import(ctxsmt);
  lend({ ctxsmt, rxjs: prebuilt.entries.get('rxjs'), zod: prebuilt.entries.get('zod') });
}

export async function importModule(url: string): Promise<Record<string, unknown>> {
  if (!url.startsWith(OWN_CODE)) await (lending ??= lendPackages());
  return (prebuilt.loaders.get(url)?.() ?? import(url)) as Promise<Record<string, unknown>>;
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

/** The type of the models that a user's stage gives, which then knows the module that it comes from. */
export async function modelTypeOf(module: string): Promise<RecordType> {
  return { ...(await loadStage(module)).definition.output, module };
}
