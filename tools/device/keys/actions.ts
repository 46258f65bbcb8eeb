/** `levee keys init`, `list` and `revoke`. */
import { randomBytes } from 'node:crypto';
import { MASTER_SECRET_BYTES, revocationSecret } from '../../../src/keys/derive.js';
import { withRevoked } from '../../../src/keys/mesh.js';
import type { Member, Mesh } from '../../../src/keys/mesh.js';
import { formatTable } from '../../cli/terminal/table.js';
import type { Row } from '../../cli/terminal/table.js';
import { fingerprint } from './format.js';
import { CAPACITIES, CHANNELS, readWhole } from './limits.js';
import { KeyStore } from './store.js';

export interface StoreOptions {
  readonly store?: string;
}

export interface InitOptions extends StoreOptions {
  readonly channel: string;
  readonly capacity: string;
}

function describe(store: KeyStore, { master, channel, capacity }: Mesh): string {
  return `Mesh ${fingerprint(master)}: channel ${channel}, ids 0 to ${capacity - 1}\nStore: ${store.path}\n`;
}

export async function initKeys(options: InitOptions): Promise<void> {
  const mesh: Mesh = {
    master: randomBytes(MASTER_SECRET_BYTES),
    channel: readWhole('--channel', options.channel, CHANNELS),
    capacity: readWhole('--capacity', options.capacity, CAPACITIES),
    members: [],
  };
  const store = new KeyStore(options.store);
  await store.create(mesh);
  process.stdout.write(describe(store, mesh));
  process.stderr.write('Back this file up and keep it private. Then run "levee flash" for each board.\n');
}

export function listKeys(options: StoreOptions): void {
  const store = new KeyStore(options.store);
  const mesh = store.read();
  const rows = mesh.members.map(({ id, state, board, serial }: Member): Row => [
    String(id),
    state,
    board ?? '-',
    serial ?? '-',
  ]);
  const table = rows.length > 0 ? formatTable([['Id', 'State', 'Board', 'Serial'], ...rows], 1) : 'No boards yet.\n';
  process.stdout.write(`${describe(store, mesh)}\n${table}`);
}

/** The console command that revokes `id`. Every byte is escaped, so that no shell or chat program changes the line. */
export function revocationCommand(mesh: Mesh, id: number): string {
  const digits = Buffer.from(revocationSecret(mesh.master, id)).toString('hex');
  return `revoke ${id} ${digits.toUpperCase().replace(/../g, '%$&')}`;
}

export async function revokeKeys(typedId: string, options: StoreOptions): Promise<void> {
  const { mesh, id } = await new KeyStore(options.store).update((before: Mesh): { mesh: Mesh; id: number } => {
    const id = readWhole('the id', typedId, { least: 0, most: before.capacity - 1 });
    return { mesh: withRevoked(before, id), id };
  });
  process.stderr.write(`Id ${id} is revoked in the store. To tell the mesh, type this at another board's console:\n`);
  process.stdout.write(`${revocationCommand(mesh, id)}\n`);
}
