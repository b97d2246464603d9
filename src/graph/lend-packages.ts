/** Module hooks, with which a user's stage may import ctxsmt, rxjs and zod without installing them beside it. */
import type { InitializeHook, ResolveHook } from 'node:module';

const LENT = /^(ctxsmt|rxjs|zod)(\/|$)/;

let entries: Record<string, string | undefined> = {};

/** It is given the URLs of our own copies. */
export const initialize: InitializeHook<Record<string, string>> = (given) => {
  entries = given;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const ours = Object.hasOwn(entries, specifier) ? entries[specifier] : undefined;
  // Always the copy that is running, since that is the one in the cache key.
  if (ours && specifier === 'ctxsmt') return next(ours, context);
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!LENT.test(specifier)) throw error;
    return next(ours ?? specifier, { ...context, parentURL: import.meta.url });
  }
};
