import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Mesh } from '../../../src/keys/mesh.js';
import { KeyStore } from '../../../tools/device/keys/store.js';
import { scratchFolder } from '../../support/scratch.js';

export function newMesh(capacity = 8): Mesh {
  return { master: randomBytes(32), channel: 1, capacity, members: [] };
}

export async function newStore(capacity?: number): Promise<KeyStore> {
  const store = new KeyStore(join(scratchFolder(), 'keys.json'));
  await store.create(newMesh(capacity));
  return store;
}
