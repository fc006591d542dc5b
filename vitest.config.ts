import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^cuest-ts$/, replacement: source('index.ts') },
      { find: /^cuest-ts\/bindings$/, replacement: source('bindings/index.ts') },
      { find: /^cuest-ts\/(cuda|ffi)$/, replacement: source('bindings/$1/index.ts') },
    ],
  },
  // Node 20 does not parse `using`.
  esbuild: { target: 'es2022' },
  test: {
    // The kernels use every core themselves, and read CUEST_ISA once a process.
    pool: 'forks',
    fileParallelism: false,
    execArgv: ['--expose-gc'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: 'default', include: ['test/**/*.test.ts'] } },
      ...['avx2', 'baseline'].map((name) => ({
        extends: true as const,
        test: { name, include: ['test/kernels/**/*.test.ts'], env: { CUEST_ISA: name } },
      })),
    ],
  },
});
