import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';
import type { ConfigEnv, ViteUserConfig } from 'vitest/config';

const root = fileURLToPath(new URL('./', import.meta.url)).replaceAll('\\', '/');
const library = `${root}tools/package/`;
const product = ['src', 'tools', 'boards', 'firmware', 'dist'].map((folder: string): string => `${root}${folder}/`);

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
    // Virtual boards run in real time, so a stalled machine can lose them a frame that no test expects to be lost.
    retry: mode === 'long' && process.env.CI ? 2 : 0,
    // Vitest would leave one core idle, which on two cores doubles the wait.
    maxWorkers: '100%',
    // A worker runs many files, so it loads the compiler and warms the core once. What a test replaces is put back.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    env: { LEVEE_BUILD_CACHE: fileURLToPath(new URL('node_modules/.cache/levee/', import.meta.url)) },
    // Vitest's module runner turns each imported constant into a getter, which slows the core several times over. So
    // Node loads the product itself, through tsx. The price is that `vi.mock` cannot replace one of its modules.
    // The bundler makes much short-lived garbage, which a larger young heap collects less often.
    execArgv: ['--import', 'tsx', '--max-semi-space-size=64'],
    server: { deps: { external: product.map((path: string): RegExp => new RegExp(path.replace(/[^\w/]/g, '\\$&'))) } },
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, ...product.map((path: string): string => `${path}**`)],
  },
}));
