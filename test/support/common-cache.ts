import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the cache that `COMMON_CACHE` in cli.ts names. It is new for each run of the tests. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'ctxsmt-test-cache-'));
  process.env.CTXSMT_TEST_CACHE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
