/** `levee flash --outsider`: a board with the keys of a mesh that exists nowhere else. */
import { randomBytes } from 'node:crypto';
import { MASTER_SECRET_BYTES } from '../../../src/keys/derive.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import type { Enrolment } from '../keys/enrol.js';

/**
 * The store learns nothing. Members get the lowest ids, so by default it goes by the highest. It counts on from the
 * board's own boot count, which a member that is flashed back must not fall below.
 */
export function outsiderOf(
  { channel, capacity }: Pick<Mesh, 'channel' | 'capacity'>,
  chosenId: number | undefined,
  bootCount: number,
): Enrolment {
  return {
    mesh: { master: randomBytes(MASTER_SECRET_BYTES), channel, capacity, members: [] },
    id: chosenId ?? capacity - 1,
    bootFloor: bootCount + 1,
  };
}
