/** Module hooks, with which a user's stage may import ctxsmt, rxjs and zod without installing them beside it. */
import nodeModule, { type ResolveHook, type ResolveHookContext } from 'node:module';

type Next<R> = (specifier: string, context: ResolveHookContext) => R;
/** The URLs of our own copies. */
type Entries = Record<string, string | undefined>;

const LENT = /^(ctxsmt|rxjs|zod)(\/|$)/;
/** From this version on, Node warns of hooks that run on a thread of their own. */
const SAME_THREAD_FROM = 26;

let entries: Entries = {};

export function initialize(given: Entries): void {
  entries = given;
}

/** For ctxsmt it is always the copy that is running, since that is the one in the cache key. */
function firstChoice(specifier: string): string {
  return specifier === 'ctxsmt' ? (entries.ctxsmt ?? specifier) : specifier;
}

function lent<R>(error: unknown, specifier: string, context: ResolveHookContext, next: Next<R>): R {
  if (!LENT.test(specifier)) throw error;
  return next(entries[specifier] ?? specifier, { ...context, parentURL: import.meta.url });
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(firstChoice(specifier), context);
  } catch (error) {
    return lent(error, specifier, context, next);
  }
};

/** A hook on the same thread cannot wait. It also sees `require`, which takes no URL. */
function resolveAtOnce<R>(specifier: string, context: ResolveHookContext, next: Next<R>): R {
  if (!context.conditions.includes('import')) return next(specifier, context);
  try {
    return next(firstChoice(specifier), context);
  } catch (error) {
    return lent(error, specifier, context, next);
  }
}

export function lend(given: Entries): void {
  if (parseInt(process.versions.node) < SAME_THREAD_FROM)
    return nodeModule.register(import.meta.url, { data: given });
  initialize(given);
  // The types are those of Node 20, which lacks it.
  const newer = nodeModule as unknown as { registerHooks(hooks: object): void };
  newer.registerHooks({ resolve: resolveAtOnce });
}
