import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.ts'],
    setupFiles: ['test/support/kernels.ts'],
    // Tests of the first pass switch it on; in others its proposals would arrive at any moment.
    env: { INTERICTAL_FIRST_PASS: 'off' },
    // The default leaves a core idle, which doubles the time on a machine with two.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
