import { hasShared } from './paths.js';

export default function setup() {
  if (hasShared) return undefined;
  if (process.env.CTXSMT_REQUIRE_SHARED) throw new Error('../shared is required, and is not there');
  return () =>
    console.log('The tests that need ../shared (public data and reference outputs) were skipped.');
}
