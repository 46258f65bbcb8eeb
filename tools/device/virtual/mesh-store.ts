/** The key store that a user names for a virtual mesh. */
import { memberOf } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { InputError, quote } from '../../input-error.js';
import { DEFAULT_CAPACITY } from '../keys/limits.js';
import type { KeyStore } from '../keys/store.js';
import { macOfNode } from './addresses.js';

function checkId(mesh: Mesh, id: number, store: KeyStore): void {
  const member = memberOf(mesh, id);
  const isTaken = member?.state === 'flashed' && member.serial !== macOfNode(id);
  if (member?.state !== 'revoked' && !isTaken) return;
  throw new InputError(
    `virtual boards take the ids from 0, and in ${quote(store.path)} id ${id} ` +
      `${isTaken ? `belongs to the board ${member.serial}` : 'is revoked'}. Name another store, or none.`,
  );
}

/** The capacity to build for. A store that cannot give out every id is refused before it has recorded any. */
export function capacityFor(nodes: number, store: KeyStore | undefined): number {
  const mesh = store?.exists() === true ? store.read() : undefined;
  const capacity = mesh?.capacity ?? DEFAULT_CAPACITY;
  if (nodes > capacity) {
    throw new InputError(
      `there are ${nodes} nodes, and the mesh has ${capacity} ids. Use fewer, or name a store that was made with ` +
        `"levee keys init --capacity ${nodes} --store FILE".`,
    );
  }
  if (mesh && store) for (let id = 0; id < nodes; id++) checkId(mesh, id, store);
  return capacity;
}
