import { defineConfig } from 'vitest/config';

const PURE = 'test/unit/{core,shared}/**/*.test.ts';

export default defineConfig({
  test: {
    projects: [
      // Tests of pure code keep no state, so they share loaded and compiled modules.
      { extends: true, test: { name: 'pure', include: [PURE], isolate: false } },
      { extends: true, test: { name: 'application', include: ['test/unit/**/*.test.ts'], exclude: [PURE] } },
    ],
    setupFiles: ['test/support/kernels.ts'],
    // Tests of the first pass switch it on; in others its proposals would arrive at any moment.
    env: { INTERICTAL_FIRST_PASS: 'off' },
    // The default leaves a core idle, which doubles the time on a machine with two.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
