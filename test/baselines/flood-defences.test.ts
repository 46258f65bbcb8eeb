import { describe, expect, test } from 'vitest';
import { TransmissionTable, flowOf } from '../../src/baselines/amtt/table.js';
import { BaselineType } from '../../src/baselines/wire.js';
import { NONE } from '../../src/core/node-id.js';
import type { NodeState } from '../../src/core/node-state.js';
import { Trust } from '../../src/core/outcomes.js';
import { REPLY_DESTINATION_AT, REQUEST_ORIGINATOR_AT, isHello, readNode } from '../../src/core/wire/aodv.js';
import { MessageType } from '../../src/core/wire/frame.js';
import { SuppressionQueue } from '../../src/baselines/fap/queue.js';
import type { Frequencies } from '../../src/baselines/fap/frequencies.js';
import { BESIDE, fight } from '../attacks/arena.js';
import { encodeFrame, rreq } from '../support/bench-frames.js';
import { attacker, chain, flow, paths } from '../support/mesh.js';
import { run } from './support.js';

describe.each(['fap', 'amtt'])('%s', (stack) => {
  test('stops a request flood that aodv relays', () => {
    const open = fight('rreq-flood', { layout: BESIDE, stack: 'aodv', rogue: { perSecond: 40 } });
    const guarded = fight('rreq-flood', { layout: BESIDE, stack, rogue: { perSecond: 40 } });
    expect(guarded.attackFramesRelayed).toBeLessThan(open.attackFramesRelayed / 4);
    expect(guarded.detectionMs).toBeLessThan(4000);
    expect(guarded.honestBlocked).toBe(0);
  });

  test('never trusts a mended flooder again', () => {
    const attackers = [attacker(0, { attack: 'rreq-flood', perSecond: 40, startSeconds: 1, stopSeconds: 8 })];
    expect(run(chain(3), { stack, attackers }, 120).sim.endpoint(1).trust(0)).toBe(Trust.Blocked);
  });

  test('blocks an honest node for a flood in its name', () => {
    expect(fight('framing', { layout: BESIDE, stack }).honestBlocked).toBeGreaterThan(0);
  });

  test('does not hold searches for boards that are off against a node', () => {
    const flows = [3, 4, 5, 6].map((to) => flow(0, to));
    expect(run({ ...chain(3), nodes: 7 }, { stack, flows }, 40).sim.result().honestBlocked).toBe(0);
  });
});

describe('fap', () => {
  const floodShare = (stack: string, attack: string) => {
    const attackers = [
      attacker(0, { attack, perSecond: 20, target: 4, partner: attack === 'data-flood' ? undefined : 4 }),
      ...(attack === 'data-flood' ? [] : [attacker(4, { attack: 'selfish' })]),
    ];
    const { frames } = run(chain(5), { stack, attackers }, 15);
    return frames(MessageType.Data, 5).filter((frame) => frame.transmitter === 3).length / 200;
  };

  test('cuts off the path of data that its victim does not want', () => {
    expect(floodShare('aodv', 'data-flood')).toBeGreaterThan(0.8);
    expect(floodShare('fap', 'data-flood')).toBeLessThan(0.3);
  });

  test('cannot cut off a flood between two attackers', () => {
    expect(floodShare('fap', 'data-flood-colluding')).toBeGreaterThan(0.8);
  });

  test('lets only the destination reply', () => {
    const flows = [flow(1, 3), flow(0, 3, { startSeconds: 3 })];
    const answerers = (stack: string) =>
      run(chain(4), { stack, flows }, 5)
        .frames(MessageType.Reply, 3)
        .filter(({ bytes }) => !isHello(bytes) && readNode(bytes, REPLY_DESTINATION_AT) === 3)
        .map((frame) => frame.transmitter);
    expect(answerers('aodv')).toEqual([1]);
    expect(answerers('fap')).toEqual([3, 2, 1]);
  });

  test('serves the requests of the rarest originator first, and drops the most frequent one’s', () => {
    const frame = new Uint8Array(250);
    const node = { profile: { queueFrames: 2, frameBytes: 250 }, frame, drop: () => false } as unknown as NodeState;
    const queue = new SuppressionQueue(node, { of: (neighbour: number) => neighbour } as Frequencies);
    for (const owner of [5, 9, 2]) queue.add(encodeFrame(owner, rreq(owner, 20)), 32, 0, owner);
    const next = () => (queue.takeFirst(), readNode(frame, REQUEST_ORIGINATOR_AT));
    expect([next(), next(), queue.count]).toEqual([2, 5, 0]);
  });
});

describe('amtt', () => {
  const sources = (table: TransmissionTable) =>
    Array.from({ length: table.size }, (_, row) => table.sourceIn(row)).filter((source) => source !== NONE);
  const tableOf = (recentRequests: number) => new TransmissionTable({ profile: { recentRequests } } as NodeState);

  test('keeps a row for each request, counts its copies, and marks it at the reply', () => {
    const table = tableOf(4);
    for (const sequence of [7, 7, 8]) table.noteRequest(flowOf(1, 2), sequence);
    table.noteRequest(flowOf(3, 2), 7);
    table.noteReply(flowOf(1, 2));
    expect([sources(table), table.requests[0], table.valid[0], table.valid[2]]).toEqual([[1, 1, 3], 2, 1, 0]);
  });

  test('prunes the rows that carried less than the average', () => {
    const table = tableOf(4);
    for (const [source, packets] of [
      [1, 9],
      [2, 1],
      [3, 0],
    ]) {
      table.noteRequest(flowOf(source, 9), 1);
      for (let i = 0; i < packets; i++) table.noteData(flowOf(source, 9));
    }
    table.prune();
    expect(sources(table)).toEqual([1]);
    table.prune();
    expect(sources(table)).toEqual([]);
  });

  test('gives up an unanswered row before a valid one', () => {
    const table = tableOf(2);
    table.noteRequest(flowOf(1, 9), 1);
    table.noteReply(flowOf(1, 9));
    for (const source of [2, 3]) table.noteRequest(flowOf(source, 9), 1);
    expect(sources(table)).toEqual([1, 3]);
  });

  test('announces the end of a flow along its route, once', () => {
    const { frames } = run(
      paths([0, 1, 2, 3]),
      { stack: 'amtt', flows: [flow(0, 3, { perSecond: 2, stopSeconds: 5 })] },
      20,
    );
    expect(frames(BaselineType.Announcement).map((frame) => frame.transmitter)).toEqual([0, 1, 2]);
    expect(frames(BaselineType.Announcement, 5)).toHaveLength(3);
  });
});
