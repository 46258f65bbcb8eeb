import { defineConfig } from 'vitest/config';

/** These install from the registry and take minutes, so only `npm run test:package` runs them. */
export default defineConfig({
  test: {
    include: ['test/package/packed/*.package.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    reporters: 'verbose',
  },
});
