/** A rogue's life on each kind of virtual board, under the `levee` stack. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { ESPRUINO, NODEMCU } from '../../device/flash/desk.js';
import { PATIENCE, expectDelivery, setUpRogueDesk } from './desk.js';
import type { RogueDeskBoard } from './desk.js';

const TIMEOUT_MS = 400_000;

const requestsOf = (board: RogueDeskBoard) =>
  board.sent().filter(({ data }) => data[TYPE_AT] === (MessageType.Request as number));

test.each([
  [ESPRUINO, 'espnow'],
  [ESPRUINO, 'udp'],
  [NODEMCU, 'espnow'],
])(
  'an insider on %s over %s is honest until told, keeps to its rate, and stops by itself',
  async (board, radio) => {
    const { frames, addBoard } = await setUpRogueDesk();
    const honest = await addBoard({ radio });
    const rogue = await addBoard({ board, radio, rogue: 'framing' });
    expect(await rogue.ask('status')).toMatchObject({ rogue: 'framing', insider: '1', id: '1' });
    expect(await rogue.ask('rogue status')).toEqual({ attacking: '0' });
    await expectDelivery(honest, rogue, 1);
    expect(requestsOf(rogue)).toEqual([]);

    await rogue.command('rogue start 4 10 2 0');
    await vi.waitFor(() => expect(rogue.stops()).toEqual(['time']), PATIENCE);
    await sleep(1000);
    expect(requestsOf(rogue).length).toBeGreaterThan(0);
    expect(requestsOf(rogue).length).toBeLessThanOrEqual(40);
    const isForged = requestsOf(rogue).some(({ source }) => source === honest.sent()[0].source);
    expect(isForged).toBe(radio === 'udp');

    frames.length = 0;
    await vi.waitFor(() => expect(rogue.sent().length).toBeGreaterThan(2), PATIENCE);
    expect(requestsOf(rogue)).toEqual([]);
    expect(rogue.events.filter(({ kind }) => kind === 'app-error')).toEqual([]);
  },
  TIMEOUT_MS,
);

test(
  'a member turned outsider leaves the store alone, gets no session, and is honest after a plain flash',
  async () => {
    const { store, addBoard } = await setUpRogueDesk();
    const honest = await addBoard({});
    const board = await addBoard({});
    const before = readFileSync(store.path);

    await board.reflash({ rogue: 'rreq-flood', outsider: true });
    expect(readFileSync(store.path)).toEqual(before);
    expect(await board.ask('status')).toMatchObject({ rogue: 'rreq-flood', insider: '0', id: '7', channel: '1' });
    await board.command('rogue start 600 20 2');
    await vi.waitFor(() => expect(requestsOf(board).length).toBeGreaterThan(20), PATIENCE);
    expect((await board.command('neighbours')).rows).toEqual([]);

    await board.reflash({});
    const status = await board.ask('status');
    expect(status.id).toBe('1');
    expect(status).not.toHaveProperty('rogue');
    await expect(board.command('rogue status')).rejects.toThrow('unknown-command');
    await expectDelivery(board, honest, 0);
  },
  TIMEOUT_MS,
);
