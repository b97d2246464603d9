import { defineConfig } from 'vitest/config';

// These tests need Slurm's programs, so their files do not match the pattern of `npm test`.
export default defineConfig({
  test: { include: ['test/slurm/*.slurm.ts'], testTimeout: 300_000, hookTimeout: 300_000 },
});
