/** The input is damage to a board's files. The board starts twice on them, and `levee flash` reads them too. */
import assert from 'node:assert/strict';
import { IDENTITY_FILE } from '../../../../firmware/shared/identity.js';
import { BOOT_COUNT_AT, BOOT_RECORD_BYTES } from '../../../../src/core/wire/saved.js';
import { SendOption, SendResult } from '../../../../src/core/outcomes.js';
import { BOOT_FILES, bootFile, readHoldings, revocationFile } from '../../../../tools/device/flash/board-files.js';
import type { Uploader } from '../../../../tools/device/flash/uploader.js';
import { Board, BOARD_ID, IDENTITY, MESH } from '../board.js';
import { Input } from '../input.js';
import type { Target } from '../target.js';

export enum Damage {
  Byte,
  Resize,
  Remove,
  /** A boot record that passes its check, with any count. */
  Count,
  Swap,
}

const DAMAGES = Damage.Swap + 1;
const IDS = Array.from({ length: MESH.capacity }, (_, id) => id);
const SOUND = [{ name: IDENTITY_FILE, content: IDENTITY }, bootFile(6), bootFile(7), revocationFile(MESH, 3)];
const NAMES = [IDENTITY_FILE, ...BOOT_FILES, ...IDS.map((id) => revocationFile(MESH, id).name)];

function damage(files: Map<string, Uint8Array>, input: Input) {
  const kind: Damage = input.below(DAMAGES);
  const name = input.pick(NAMES);
  const old = files.get(name) ?? new Uint8Array(BOOT_RECORD_BYTES).fill(1, 0, BOOT_COUNT_AT);
  if (kind === Damage.Byte && old.length > 0) files.set(name, old.with(input.byte() % old.length, input.byte()));
  else if (kind === Damage.Resize) files.set(name, new Uint8Array(Buffer.concat([old], input.byte())));
  else if (kind === Damage.Remove) files.delete(name);
  else if (kind === Damage.Count) files.set(name, bootFile(Buffer.from(input.bytes(4)).readInt32BE()).content);
  else if (kind === Damage.Swap) files.set(input.pick(NAMES), old);
}

/** The boot count under which the board speaks, if it does. */
function start(files: Map<string, Uint8Array>) {
  const board = new Board('levee', files);
  board.firmware.console.input('status\n');
  board.pass(1000);
  return { firmware: board.firmware, boot: board.framesSent > 0 ? board.firmware.node.bootCount() : undefined };
}

export const flash: Target = {
  covers: /^firmware\/shared\/firmware|boot-count|revocations|board-files/,
  longestBytes: 48,
  words: ['\x7f\xff\xff\xff', '\x80\0\0\0'],
  seeds: () => NAMES.flatMap((_, name) => Array.from({ length: DAMAGES }, (_, kind) => Uint8Array.of(kind, name, 2))),
  run: async (bytes) => {
    const files = new Map(SOUND.map(({ name, content }) => [name, content]));
    for (const input = new Input(bytes); !input.isOver;) damage(files, input);
    const uploader = { read: (name: string) => Promise.resolve(files.get(name)) } as Uploader;
    const held = await readHoldings(uploader, [...files.keys()], MESH);
    assert(held.id === undefined || held.id === BOARD_ID, 'The keys of one id prove another');

    const { firmware, boot } = start(files);
    if (firmware.problem !== '') return;
    const others = IDS.filter((id) => id !== firmware.id);
    assert.deepEqual(
      others.filter((id) => firmware.post(id, '', SendOption.None) === SendResult.BadDestination),
      others.filter((id) => held.revoked.includes(id)),
      'The board and the host read the same revocations',
    );
    if (boot !== undefined) assert.equal(boot, held.bootCount + 1, 'The board and the host read the same count');
    const next = start(files).boot;
    assert(next === undefined || next > (boot ?? held.bootCount), 'No boot count is used twice');
  },
};
