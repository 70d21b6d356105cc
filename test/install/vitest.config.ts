import { defineConfig } from 'vitest/config';

/** These install from the registry and take minutes, so they are apart from `npm test`. */
export default defineConfig({
  test: {
    include: ['test/install/*.test.ts'],
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
