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
    // Vitest's default would leave one of two cores idle.
    maxWorkers: '100%',
    isolate: false,
    unstubEnvs: true,
  },
});
