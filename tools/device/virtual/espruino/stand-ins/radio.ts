import type { FromAir } from '../../contract.js';
import type { Facts, Link, Module, Radios, Scope } from './scope.js';

/** Stands in for the native library's radio and for ESP-NOW under it. */
export function radio(scope: Scope, link: Link, facts: Facts, radios: Radios): Module {
  const ADDRESS_BYTES = 6;
  const HIGHEST_CHANNEL = 14;
  const ESP_ERR_INVALID_ARG = 0x102;
  let channel = 0;
  let peers: string[] = [];
  let ring: FromAir[] = [];
  let overflows = 0;
  let serial = 0;
  let firstOwed = 0;
  let deliver: ((message: FromAir) => void) | undefined;

  function check(isRight: boolean, name: string): void {
    if (!isRight) throw new Error('levee.' + name + ': an argument is of the wrong type or out of range');
  }

  function macAt(addresses: Uint8Array, at: number, name: string): string {
    check(at >= 0 && at + ADDRESS_BYTES <= addresses.length, name);
    const pairs = [];
    for (let i = 0; i < ADDRESS_BYTES; i++) pairs.push((256 + addresses[at + i]).toString(16).substring(1));
    return pairs.join(':');
  }

  function tune(to: number): void {
    channel = to;
    peers = [];
    ring = [];
    firstOwed = serial;
    link.post({ type: 'tune', channel: to, address: facts.mac });
  }

  function drain(): void {
    while (deliver !== undefined && ring.length > 0) deliver(ring.shift()!);
  }

  link.listeners.push(function (message: FromAir): void {
    if (channel === 0 || message.type === 'datagram' || message.type === 'hold') return;
    if (message.type === 'sent' && message.serial < firstOwed) return;
    if (message.type === 'frame' && ring.length >= facts.ringFrames) overflows++;
    else if (ring.push(message) > 0) scope.setTimeout(drain, 0);
  });

  return {
    radioStart: function (to: number): number {
      if (!(to >= 1 && to <= HIGHEST_CHANNEL)) return ESP_ERR_INVALID_ARG;
      // The library now refuses instead, but firmware that was built with its first release does not.
      radios.stopPowerSaving();
      radios.wifiMode = 'STA';
      tune(to);
      return 0;
    },
    radioListen: function (
      frame: Uint8Array,
      source: Uint8Array,
      onFrame: (length: number) => void,
      onResult: (acknowledged: boolean) => void,
    ): void {
      check(source.length >= ADDRESS_BYTES, 'radioListen');
      deliver = function (message: FromAir): void {
        if (message.type === 'sent') onResult(message.acknowledged);
        if (message.type !== 'frame') return;
        const bytes = new Uint8Array(scope.E.toArrayBuffer(scope.atob(message.data)));
        if (bytes.length > frame.length) return;
        frame.set(bytes);
        for (let i = 0; i < ADDRESS_BYTES; i++) source[i] = parseInt(message.source.substring(3 * i, 3 * i + 2), 16);
        onFrame(bytes.length);
      };
    },
    radioSend: function (addresses: Uint8Array, at: number, frame: Uint8Array, length: number): number {
      const destination = macAt(addresses, at, 'radioSend');
      check(length >= 0 && length <= frame.length, 'radioSend');
      if (channel === 0 || length === 0 || length > facts.frameBytes) return facts.status.refused;
      if (peers.indexOf(destination) < 0) return facts.status.unknownPeer;
      const data = scope.btoa(scope.E.toString(frame.subarray(0, length)));
      link.post({ type: 'send', serial: serial++, destination: destination, data: data });
      return facts.status.accepted;
    },
    radioAddPeer: function (addresses: Uint8Array, at: number): boolean {
      const mac = macAt(addresses, at, 'radioAddPeer');
      if (peers.indexOf(mac) < 0 && channel !== 0 && peers.length < facts.peers) peers.push(mac);
      return peers.indexOf(mac) >= 0;
    },
    radioRemovePeer: function (addresses: Uint8Array, at: number): void {
      const index = peers.indexOf(macAt(addresses, at, 'radioRemovePeer'));
      if (index >= 0) peers.splice(index, 1);
    },
    radioRestart: function (): void {
      tune(channel);
    },
    radioStop: function (): void {
      tune(0);
      deliver = undefined;
    },
    radioOverflows: function (): number {
      return overflows;
    },
    randomBelow: function (bound: number): number {
      check(bound >= 1 && bound <= 65536, 'randomBelow');
      return link.random() % bound;
    },
  };
}
