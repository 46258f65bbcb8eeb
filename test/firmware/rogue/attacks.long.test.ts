/** Each attack on a virtual board, in the middle of a line of three. The air shows its sign, and only once it starts. */
import { expect, test, vi } from 'vitest';
import { LONE_ATTACKS } from '../../../src/attacks/index.js';
import { REQUEST_DESTINATION_AT, readNode } from '../../../src/core/wire/aodv.js';
import { DATA_PAYLOAD_AT } from '../../../src/core/wire/data.js';
import { MessageType, SENDER_AT, TYPE_AT } from '../../../src/core/wire/frame.js';
import { read16 } from '../../../src/platform/memory.js';
import { buildImage } from '../../../tools/image/image.js';
import { ESP_NOW_FRAME_BYTES } from '../../../tools/device/virtual/contract.js';
import type { AirFrame } from '../../../tools/device/virtual/contract.js';
import { ESPRUINO } from '../../device/flash/desk.js';
import { PATIENCE, expectDelivery, setUpRogueDesk } from './desk.js';

const ROGUE = 1;
const BOARDS = 3;
const ENOUGH = 5;

interface Seen {
  /** By the rogue. */
  readonly sent: AirFrame[];
  /** The messages that the source handed to the rogue. */
  readonly given: number;
  readonly sourceMac: string;
}

const typeOf = ({ data }: AirFrame): MessageType => data[TYPE_AT];
const isData = (frame: AirFrame) => typeOf(frame) === MessageType.Data;
const sends = (matches: (frame: AirFrame, seen: Seen) => boolean) => (seen: Seen) =>
  seen.sent.filter((frame) => matches(frame, seen)).length;

const asksForAbsentees = sends(
  (frame) => typeOf(frame) === MessageType.Request && readNode(frame.data, REQUEST_DESTINATION_AT) >= BOARDS,
);
const sendsFullFrames = sends((frame) => isData(frame) && frame.data.length === ESP_NOW_FRAME_BYTES);
const usesOtherNames = sends(({ data }) => read16(data, SENDER_AT) !== ROGUE);
const dropsData = ({ sent, given }: Seen) => given - sent.filter(isData).length;

const SIGNS: Record<string, (seen: Seen) => number> = {
  'rreq-flood': asksForAbsentees,
  'rreq-flood-spoofed': (seen) => Math.min(asksForAbsentees(seen), usesOtherNames(seen)),
  'data-flood': sendsFullFrames,
  'data-flood-spoofed': sendsFullFrames,
  'control-flood': usesOtherNames,
  'black-hole': dropsData,
  impersonate: usesOtherNames,
  tamper: sends((frame) => isData(frame) && frame.data[DATA_PAYLOAD_AT] !== 'h'.charCodeAt(0)),
  'false-error': sends((frame) => typeOf(frame) === MessageType.Error && read16(frame.data, SENDER_AT) !== ROGUE),
  replay: usesOtherNames,
  framing: (seen) => Math.min(asksForAbsentees(seen), usesOtherNames(seen)),
  garbage: usesOtherNames,
  'rreq-slow': asksForAbsentees,
  'relay-forge': asksForAbsentees,
  'data-flood-colluding': sendsFullFrames,
  'grey-hole': dropsData,
  selfish: dropsData,
  misdirect: sends((frame, { sourceMac }) => isData(frame) && frame.destination === sourceMac),
  rushing: dropsData,
  'late-release': dropsData,
  'false-witness': dropsData,
  'link-smear': dropsData,
  'pinned-loop': sendsFullFrames,
  'bucket-drain': sendsFullFrames,
};

test('a wormhole is refused, with the reason', () => {
  expect(() => buildImage({ board: ESPRUINO, rogue: 'wormhole' })).toThrow('needs a second link');
});

test.each(Object.keys(LONE_ATTACKS))(
  '%s runs on a board',
  async (attack) => {
    const { air, frames, addMember } = await setUpRogueDesk();
    air.setLayout(() => false);
    const [source, rogue, sink] = await Promise.all(
      [undefined, attack, undefined].map((name, id) => addMember(id, { stack: 'aodv', rogue: name })),
    );
    air.setLayout((from, to) => from === rogue.device.mac || to === rogue.device.mac);
    const sign = () =>
      SIGNS[attack]({ sent: rogue.sent(), given: source.sent().filter(isData).length, sourceMac: source.device.mac });

    for (let i = 0; i < ENOUGH; i++) await expectDelivery(source, sink, 2);
    await vi.waitFor(() => expect(sign()).toBe(0), PATIENCE);

    frames.length = 0;
    await rogue.command(`rogue start 600 20 ${BOARDS}${attack === 'data-flood-colluding' ? ' - 2' : ''}`);
    await vi.waitFor(async () => {
      await source.command('send 2 honest');
      expect(sign()).toBeGreaterThanOrEqual(ENOUGH);
    }, PATIENCE);
    await rogue.command('rogue stop');
    expect(rogue.stops()).toEqual(['command']);
    expect(rogue.events.filter(({ kind }) => kind === 'app-error')).toEqual([]);
  },
  300_000,
);
