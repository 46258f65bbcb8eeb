import { describe, expect, test } from 'vitest';
import { STACKS } from '../../../src/core/stacks/index.js';
import { ack, data, encodeFrame, hello, rerr, rrep, rreq } from '../../support/bench-frames.js';
import { BenchNode } from '../../support/bench-node.js';
import { ME, TARGET, UP } from '../aodv/relay.js';

const OPEN_STACKS = ['aodv', 'ptv', 'hmac', 'ft-aodv'];
const MESSAGES = [rreq(UP, TARGET), rrep(ME, TARGET), hello(UP), rerr([[TARGET, 1]]), ack(), data(UP, ME)];

/** Returns the counters, having checked that the frame was counted once and did nothing else. */
function refuse(stack: string, frame: Uint8Array) {
  const node = new BenchNode(stack);
  node.take();
  node.receive(UP, frame);
  expect([node.sent, node.delivered, node.events]).toEqual([[], [], []]);
  expect(Object.values(node.drops())).toEqual([1]);
  return node.drops();
}

const withByte = (frame: Uint8Array, at: number, byte: number) => frame.map((old, i) => (i === at ? byte : old));

describe.each(Object.keys(STACKS))('%s counts and drops', (stack) => {
  test('every message, cut short anywhere', () => {
    for (const frame of MESSAGES.map((message) => encodeFrame(UP, message))) {
      for (let length = 0; length < frame.length; length++) refuse(stack, frame.subarray(0, length));
    }
  });

  test('every format byte on a frame of nonsense', () => {
    for (let format = 0; format < 256; format++)
      refuse(stack, Uint8Array.of(format, 1, 0, UP, ...Array<number>(40).fill(0xff)));
  });

  test('another version', () => {
    expect(refuse(stack, withByte(encodeFrame(UP, hello(UP)), 0, 0x22))).toEqual({ Version: 1 });
  });

  test('a frame longer than the radio’s', () => {
    expect(refuse(stack, encodeFrame(UP, data(UP, ME, ...Array<number>(240).fill(0))))).toEqual({ Malformed: 1 });
  });
});

describe.each(OPEN_STACKS)('%s names the cause of', (stack) => {
  test('an unknown type', () => {
    for (const type of [0, 5, 17, 32, 255]) {
      expect(refuse(stack, withByte(encodeFrame(UP, rrep(ME, TARGET)), 8, type))).toEqual({ UnknownType: 1 });
    }
  });

  test('a sender that is this node or outside the capacity', () => {
    for (const sender of [ME, 64, 0xffff]) expect(refuse(stack, encodeFrame(sender, ack()))).toEqual({ Malformed: 1 });
  });

  test.each([-1, 64])('address %d in any field', (bad) => {
    const messages = [rreq, rrep, data].flatMap((make) => [make(bad, TARGET), make(UP, bad)]);
    for (const message of [
      ...messages,
      rerr([
        [TARGET, 1],
        [bad, 1],
      ]),
    ]) {
      expect(refuse(stack, encodeFrame(UP, message))).toEqual({ Malformed: 1 });
    }
  });

  test('a RERR that lists nothing', () => {
    expect(refuse(stack, encodeFrame(UP, rerr([])))).toEqual({ Malformed: 1 });
  });
});
