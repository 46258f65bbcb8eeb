/** Who may write the frame in hand and the transmit buffer, and the order of work after a failed send. */
import { expect, test, vi } from 'vitest';
import { NONE } from '../../../src/core/node-id.js';
import { NodeState } from '../../../src/core/node-state.js';
import { MeshNode } from '../../../src/core/node.js';
import { Parked } from '../../../src/core/queues/parking.js';
import { AodvStack } from '../../../src/core/stacks/aodv.js';
import { MESSAGE_AT } from '../../../src/core/wire/frame.js';
import { RadioStatus } from '../../../src/platform/contract.js';
import { BENCH_PROFILE, BenchNode } from '../../support/bench-node.js';

const MARK_AT = MESSAGE_AT + 1;
const END = MARK_AT + 1;

/** A node whose radio and router only note the mark of each frame that they get. */
function start() {
  const log: string[] = [];
  const { host } = new BenchNode('aodv');
  vi.spyOn(host.radio, 'send').mockImplementation((_addresses, _at, frame) => {
    log.push(`radio ${frame[MARK_AT]}`);
    return RadioStatus.Accepted;
  });
  const state = new NodeState(0, BENCH_PROFILE, host, 0);
  const stack = new AodvStack(state, host);
  const sendFailed = vi.spyOn(stack.router, 'sendFailed').mockImplementation((hop) => {
    log.push(`router ${state.frame[MARK_AT]} to ${hop} for ${state.sender}`);
  });
  const send = (mark: number, hop: number, owner = 0) =>
    stack.transmitter.send(new Uint8Array(END).fill(mark, MARK_AT), END, hop, owner);
  return { log, state, stack, node: new MeshNode(stack), send, sendFailed };
}

test('a failed send waits in the transmitter, which neither calls the router nor touches the frame in hand', () => {
  const { log, state, stack, send } = start();
  send(1, 5, 7);
  state.frame[MARK_AT] = 99;
  stack.transmitter.complete(false);
  expect([log, state.frame[MARK_AT], stack.transmitter.hasFailed()]).toEqual([['radio 1'], 99, true]);
  expect([stack.transmitter.takeFailed(), state.frame[MARK_AT], state.end, state.sender]).toEqual([5, 1, END, 7]);
  expect(stack.transmitter.takeFailed()).toBe(NONE);
});

test('the router gets every frame for the failed hop before the radio gets another', () => {
  const { log, node, send } = start();
  send(1, 5, 7);
  send(2, 6);
  send(3, 5, 8);
  node.sendResult(false, 0);
  expect(log).toEqual(['radio 1', 'router 1 to 5 for 7', 'router 3 to 5 for 8', 'radio 2']);
});

test('the work ends even if the router sends each failed frame to the same hop again', () => {
  const { log, node, send, sendFailed } = start();
  sendFailed.mockImplementation((hop) => void (sendFailed.mock.calls.length < 100 && send(2, hop)));
  send(1, 5);
  node.sendResult(false, 0);
  expect(sendFailed).toHaveBeenCalledTimes(2);
  expect(log).toEqual(['radio 1', 'radio 2']);
});

test("asking a parked frame's length leaves both buffers alone", () => {
  const { state, stack } = start();
  const slot = stack.parking.park(new Uint8Array(END).fill(1), END, 3, Parked.Delayed, 4, 10);
  stack.parking.replace(slot, new Uint8Array(END + 2).fill(2), END + 2, 3);
  const buffers = [state.frame, state.txBuffer].map((buffer) => (buffer as Uint8Array).fill(99));
  expect(stack.parking.lengthIn(slot)).toBe(END + 2);
  expect(buffers.flatMap((buffer) => [...new Set(buffer)])).toEqual([99, 99]);
});
