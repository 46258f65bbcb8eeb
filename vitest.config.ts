import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';
import type { ConfigEnv, ViteUserConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src/', import.meta.url)).replaceAll('\\', '/');
const library = `${source}../tools/library/`;

/** These take minutes, so `npm run test:long` runs them and `npm test` does not. */
const LONG = 'test/**/*.long.test.ts';

export default defineConfig(({ mode }: ConfigEnv): ViteUserConfig => ({
  // Tests import the library by its name, as users do, and must not get a stale build of it.
  resolve: { alias: [{ find: /^levee-mesh\/(\w+)$/, replacement: `${library}$1.ts` }] },
  test: {
    include: [mode === 'long' ? LONG : 'test/**/*.test.ts'],
    exclude: mode === 'long' ? [] : [LONG],
    // Many tests run whole simulations, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Vitest would leave one core idle, which on two cores doubles the wait.
    maxWorkers: '100%',
    env: { LEVEE_BUILD_CACHE: fileURLToPath(new URL('node_modules/.cache/levee/', import.meta.url)) },
    // Vitest's module runner turns each imported constant into a getter, which slows the core several times over. So
    // Node loads src/ itself, through tsx. The price is that `vi.mock` cannot replace a module under src/.
    execArgv: ['--import', 'tsx'],
    server: { deps: { external: [new RegExp(source.replace(/[^\w/]/g, '\\$&'))] } },
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, `${source}**`],
  },
}));
