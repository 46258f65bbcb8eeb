/** Which id a board gets, and what the store learns from it. */
import { HIGHEST_BOOT_FLOOR, nextBootFloor } from '../../../src/keys/boot-floor.js';
import { memberOf, memberWithSerial, nextFreeId, withMember, withRevoked } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { InputError } from '../../input-error.js';

/** What was found on a board. A store that was restored from a backup may know none of it. */
export interface Holdings {
  /** The id whose keys of this mesh it holds. */
  readonly id: number | undefined;
  readonly bootCount: number;
  /** The ids whose true revocation secrets it holds. */
  readonly revoked: readonly number[];
}

export interface Applicant extends Holdings {
  readonly serial: string;
  readonly board: string;
}

export interface Enrolment {
  readonly mesh: Mesh;
  readonly id: number;
  readonly bootFloor: number;
}

function checkChosen(mesh: Mesh, id: number, serial: string): number {
  const member = memberOf(mesh, id);
  if (member?.state === 'revoked') {
    throw new InputError(`id ${id} is revoked, and is never given out again. Leave out --node to take a free one.`);
  }
  if (member?.state === 'flashed' && member.serial !== serial) {
    throw new InputError(
      `id ${id} belongs to the board ${member.serial}. Run "levee flash --wipe" on that board first, or leave out --node.`,
    );
  }
  return id;
}

function usualId(mesh: Mesh, applicant: Applicant): number {
  const recorded = memberWithSerial(mesh, applicant.serial)?.id;
  const held = applicant.id !== undefined && !memberOf(mesh, applicant.id) ? applicant.id : undefined;
  const id = recorded ?? held ?? nextFreeId(mesh);
  if (id !== undefined) return id;
  throw new InputError(
    `all ${mesh.capacity} ids of this mesh are used. Give a wiped board's id with --node, or make a larger mesh with ` +
      '"levee keys init --capacity N --store FILE" and flash every board from that.',
  );
}

export function enrol(before: Mesh, applicant: Applicant, chosenId: number | undefined, nowMs: number): Enrolment {
  const { serial, board, bootCount } = applicant;
  let mesh = applicant.revoked.reduce(withRevoked, before);
  const id = chosenId === undefined ? usualId(mesh, applicant) : checkChosen(mesh, chosenId, serial);
  const bootFloor = nextBootFloor(bootCount, memberOf(mesh, id)?.bootFloor ?? 0, nowMs);
  if (bootFloor > HIGHEST_BOOT_FLOOR) {
    throw new InputError(
      `no boot count is left for id ${id}. Check this computer's date. If that is right, run "levee flash --wipe", ` +
        'then flash with another --node.',
    );
  }
  const former = memberWithSerial(mesh, serial);
  if (former) {
    mesh = withMember(mesh, { id: former.id, state: 'wiped', bootFloor: Math.max(former.bootFloor, bootCount) });
  }
  return { mesh: withMember(mesh, { id, state: 'flashed', serial, board, bootFloor }), id, bootFloor };
}

/** The board's boot count goes with its files, so the store takes it over. */
export function withWiped(mesh: Mesh, serial: string, bootCount: number): Mesh {
  const member = memberWithSerial(mesh, serial);
  if (!member) return mesh;
  const bootFloor = Math.min(Math.max(member.bootFloor, bootCount), HIGHEST_BOOT_FLOOR);
  return withMember(mesh, { ...member, state: 'wiped', bootFloor });
}
