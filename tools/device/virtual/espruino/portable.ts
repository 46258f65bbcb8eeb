/** The native library's portable part, as expressions for a board to evaluate. */
import { join } from 'node:path';
import { cached } from '../../../image/cache.js';
import { bundle } from '../../../compiler/core/bundle.js';
import { PACKAGE_ROOT } from '../../../package-root.js';

const MEMORY = ['copy', 'equal', 'find', 'findLeast', 'load', 'read16', 'read32', 'store', 'write16', 'write32'];
const KEYRING = ['sign', 'verify', 'signListed', 'verifyListed', 'digest', 'revokes'];

function objectOf(names: readonly string[], valueOf: (name: string) => string): string {
  return `{ ${names.map((name: string): string => `${name}: ${valueOf(name)}`).join(', ')} }`;
}

export const COMPILED_PORTABLE: string = objectOf(
  [...MEMORY, ...KEYRING, 'setKeys'],
  (name: string): string => `require('levee').${name}`,
);

let standInCode: string | undefined;

/** The firmware's own code for stock Espruino, behind the library's names. Each row of keys gets a run of it. */
export function portableStandIn(): string {
  const entry = join(PACKAGE_ROOT, 'firmware', 'espruino', 'native', 'stand-in.ts');
  standInCode ??= cached({ entry }, (): string => bundle(entry, 'espruino').code);
  const parameters = 'a, b, c, d, e, f, g';
  const forward = (name: string): string => `function (${parameters}) { return keyed.${name}(${parameters}); }`;
  return `(function (load) {
    function run(row) { return load(function (name) { return name === 'row' ? row : require(name); }); }
    var levee = run([0, '', '']), keyed;
    levee.setKeys = function (node, keys, hashes) { keyed = run([node, keys, hashes]); };
    return Object.assign(levee, ${objectOf(KEYRING, forward)});
  })(function (require) {
    ${standInCode}
    return ${objectOf([...MEMORY, ...KEYRING], String)};
  })`;
}
