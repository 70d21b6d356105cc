import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.ts'],
    setupFiles: ['test/support/kernels.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
