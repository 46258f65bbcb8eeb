/** What a key store knows, and the rules for giving out ids. Host only. */

/** A wiped board has given its keys back. Its id waits for it, unless the user hands that id to another. */
export const MEMBER_STATES = ['flashed', 'wiped', 'revoked'] as const;

export interface Member {
  readonly id: number;
  readonly state: (typeof MEMBER_STATES)[number];
  /** The MAC or serial number of the board that has this id, and its profile's name. */
  readonly serial?: string;
  readonly board?: string;
  /** The highest boot count known for this id. */
  readonly bootFloor: number;
}

export interface Mesh {
  readonly master: Uint8Array;
  readonly channel: number;
  readonly capacity: number;
  /** Every id that was ever used, in order. */
  readonly members: readonly Member[];
}

export function memberOf(mesh: Mesh, id: number): Member | undefined {
  return mesh.members.find((member: Member): boolean => member.id === id);
}

/** The entry of the id that this board may still use. */
export function memberWithSerial(mesh: Mesh, serial: string): Member | undefined {
  return mesh.members.find((member: Member): boolean => member.serial === serial && member.state !== 'revoked');
}

export function withMember(mesh: Mesh, changed: Member): Mesh {
  const others = mesh.members.filter((member: Member): boolean => member.id !== changed.id);
  return { ...mesh, members: [...others, changed].sort((a: Member, b: Member): number => a.id - b.id) };
}

export function withRevoked(mesh: Mesh, id: number): Mesh {
  return withMember(mesh, { id, bootFloor: 0, ...memberOf(mesh, id), state: 'revoked' });
}

export function revokedIds(mesh: Mesh): number[] {
  return mesh.members
    .filter((member: Member): boolean => member.state === 'revoked')
    .map((member: Member): number => member.id);
}

/** The lowest id that was never used. */
export function nextFreeId(mesh: Mesh): number | undefined {
  for (let id = 0; id < mesh.capacity; id++) if (!memberOf(mesh, id)) return id;
  return undefined;
}
