import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests get the build, which Node loads by itself. Code that Vitest has transformed reaches each import through a getter, and trains far more slowly.
  resolve: {
    alias: [
      {
        find: /^(?:\.\.\/)+src\/(?!report\/page)/,
        replacement: fileURLToPath(new URL('dist/', import.meta.url)),
      },
    ],
  },
  test: {
    server: { deps: { external: [/\/dist\//] } },
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/announce.ts', 'test/support/common-cache.ts'],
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
