/// <reference path="hub.d.ts" />
import type { Application, Bytes, Entropy, Radio, Storage } from '../../src/platform/contract.js';

// As firmware does with the native functions that it calls for each frame.
const send = transmit;
const below = draw;

/** The least that a host can be, with every argument used. */
export class Drivers implements Radio, Storage, Entropy, Application {
  send(addresses: Bytes, at: number, frame: Bytes, length: number): number {
    return send(addresses, at, frame, length);
  }
  addPeer(addresses: Bytes, at: number): boolean {
    return driver(addresses, at) === 0;
  }
  removePeer(addresses: Bytes, at: number): void {
    driver(addresses, at);
  }
  restart(): void {
    driver();
  }
  read(record: number, into: Bytes): number {
    return driver(record, into);
  }
  write(record: number, from: Bytes, length: number): boolean {
    return driver(record, from, length) === 0;
  }
  below(bound: number): number {
    return below(bound);
  }
  deliver(origin: number, frame: Bytes, at: number, length: number): boolean {
    return driver(origin, frame, at, length) === 0;
  }
  notify(event: number, subject: number, value: number): void {
    driver(event, subject, value);
  }
}
