/// <reference path="io.d.ts" />
/** Bundled with a stack, this plays back one node's life. tape.ts records it, and takes and puts in the same order. */
import type { Endpoint } from '../../../src/core/endpoint.js';
import { MESSAGE_BYTES } from '../../../src/core/limits.js';
import { DROP_REASONS } from '../../../src/core/outcomes.js';
import { ADDRESS_BYTES } from '../../../src/platform/contract.js';
import type { Application, Bytes, Entropy, Radio, Storage } from '../../../src/platform/contract.js';
import { allocateBytes } from '../../../src/platform/memory.js';
import { Call, Effect } from './marks.js';

const payload = allocateBytes(MESSAGE_BYTES);

function takeBytes(into: Bytes) {
  const length = take();
  for (let i = 0; i < length; i++) into[i] = take();
  return length;
}

function putBytes(from: Bytes, at: number, length: number) {
  put(length);
  for (let i = 0; i < length; i++) put(from[at + i]);
}

function putAddress(effect: Effect, addresses: Bytes, at: number) {
  put(effect);
  putBytes(addresses, at, ADDRESS_BYTES);
}

export class TapedWorld implements Radio, Storage, Entropy, Application {
  send(addresses: Bytes, at: number, frame: Bytes, length: number) {
    putAddress(Effect.Send, addresses, at);
    putBytes(frame, 0, length);
    return take();
  }
  addPeer(addresses: Bytes, at: number) {
    putAddress(Effect.AddPeer, addresses, at);
    return take() === 1;
  }
  removePeer(addresses: Bytes, at: number) {
    putAddress(Effect.RemovePeer, addresses, at);
  }
  restart() {
    put(Effect.Restart);
  }
  read(record: number, into: Bytes) {
    put(Effect.Read);
    put(record);
    return takeBytes(into);
  }
  write(record: number, from: Bytes, length: number) {
    put(Effect.Write);
    put(record);
    putBytes(from, 0, length);
    return take() === 1;
  }
  below(bound: number) {
    put(Effect.Random);
    put(bound);
    return take();
  }
  deliver(origin: number, frame: Bytes, at: number, length: number, how: number) {
    put(Effect.Deliver);
    put(origin);
    put(how);
    putBytes(frame, at, length);
    return take() === 1;
  }
  notify(event: number, subject: number, value: number) {
    put(Effect.Notify);
    put(event);
    put(subject);
    put(value);
  }
}

/** False once the tape has ended. */
export function replayCall(node: Endpoint) {
  const call = take();
  if (call === Call.End) {
    putBytes(node.drops, 0, DROP_REASONS);
    return false;
  }
  const nowMs = take();
  if (call === Call.Receive) {
    takeBytes(node.source);
    node.receive(takeBytes(node.frame), nowMs);
  } else if (call === Call.SendResult) node.sendResult(take() === 1, nowMs);
  else if (call === Call.Tick) node.tick(nowMs);
  else {
    const subject = take();
    const length = takeBytes(payload);
    if (call === Call.Send) put(node.send(subject, payload, length, nowMs, take()));
    else if (call === Call.Broadcast) put(node.broadcast(payload, length, nowMs));
    else if (call === Call.Revoke) put(node.revoke(subject, payload, nowMs) ? 1 : 0);
    else {
      put(node.nextHop(subject, nowMs));
      put(node.hopCount(subject));
      put(node.sequence(subject));
      put(node.trust(subject));
    }
  }
  put(node.deadlineMs());
  return true;
}
