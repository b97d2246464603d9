import { spawnSync } from 'node:child_process';
import { test } from 'vitest';

/** A test that runs other people's programs, and says so if it is skipped. With CTXSMT_REQUIRE_TOOLS it fails instead. */
export function toolTest(programs, name, body) {
  test(name, ({ skip }) => {
    const missing = programs.filter((program) => spawnSync('which', [program]).status !== 0);
    skip(missing.length > 0 && !process.env.CTXSMT_REQUIRE_TOOLS, `needs ${missing.join(' and ')}`);
    return body();
  });
}
