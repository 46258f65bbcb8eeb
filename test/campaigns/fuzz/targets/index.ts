/** Each is loaded only when it is wanted, since some take a while to set up. */
import { STACKS } from '../../../../src/core/stacks/index.js';
import type { Target } from '../target.js';

export const TARGETS: Record<string, () => Promise<Target>> = {
  ...Object.fromEntries(
    Object.keys(STACKS).map((stack) => [`frames-${stack}`, async () => (await import('./frames.js')).frames(stack)]),
  ),
  ...Object.fromEntries(
    Object.keys(STACKS).map((stack) => [
      `compiled-${stack}`,
      async () => (await import('./compiled.js')).compiled(stack),
    ]),
  ),
  'board-console': async () => (await import('./board-console.js')).boardConsole,
  'host-console': async () => (await import('./host-console.js')).hostConsole,
  flash: async () => (await import('./flash.js')).flash,
  'key-store': async () => (await import('./key-store.js')).keyStore,
  'movement-file': async () => (await import('./scenario-files.js')).movementFile,
  'flow-file': async () => (await import('./scenario-files.js')).flowFile,
  'scenario-file': async () => (await import('./scenario-files.js')).scenarioFile,
};
