/// <reference path="port.d.ts" />
/** The platform contract's radio, randomness and storage, over the port. It hands the port only ranges that it has checked. */
import { ADDRESS_BYTES, RadioStatus } from '../../src/platform/contract.js';
import type { Bytes, Entropy, Radio, Storage } from '../../src/platform/contract.js';
import { RECORD_FILE_PREFIX } from '../shared/identity.js';
import { viewOf } from './builtins.js';

export class PortRadio implements Radio, Entropy {
  send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus {
    const address = viewOf(addresses, at, ADDRESS_BYTES);
    const bytes = viewOf(frame, 0, length);
    return address.length === 0 || bytes.length === 0 ? RadioStatus.Refused : leveePortRadioSend(address, bytes);
  }

  addPeer(addresses: Bytes, at: number): boolean {
    const address = viewOf(addresses, at, ADDRESS_BYTES);
    return address.length > 0 && leveePortRadioAddPeer(address);
  }

  removePeer(addresses: Bytes, at: number): void {
    const address = viewOf(addresses, at, ADDRESS_BYTES);
    if (address.length > 0) leveePortRadioRemovePeer(address);
  }

  restart(): void {
    leveePortRadioRestart();
  }

  below(bound: number): number {
    return bound > 0 ? leveePortRandom(bound) : 0;
  }
}

export class PortStorage implements Storage {
  read(record: number, into: Bytes): number {
    const length = leveePortReadFile(`${RECORD_FILE_PREFIX}${record}`, into);
    return length > (into as Uint8Array).length ? 0 : length;
  }

  write(record: number, from: Bytes, length: number): boolean {
    return leveePortWriteFile(`${RECORD_FILE_PREFIX}${record}`, viewOf(from, 0, length));
  }
}
