import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/announce.ts',
    setupFiles: 'test/support/setup.ts',
    // Only there to end a test that hangs. Speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Many tests wait for a lock or a signal, so there is one more than the cores that CI has.
    maxWorkers: 3,
    isolate: false,
    unstubEnvs: true,
  },
});
