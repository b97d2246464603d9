import type { ResolveHook } from 'node:module';

const LENT = /^(ctxsmt|rxjs|zod)(\/|$)/;

/** A module hook: a user's stage may import these packages without installing them beside it. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!LENT.test(specifier)) throw error;
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
};
