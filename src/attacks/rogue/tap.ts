import { addressAt } from '../../core/link/address-book.js';
import { BROADCAST, NONE } from '../../core/node-id.js';
import { ADDRESS_BYTES, RadioStatus } from '../../platform/contract.js';
import type { Application, Bytes, Entropy, Host, Keyring, Radio, Storage } from '../../platform/contract.js';
import { divide } from '../../platform/memory.js';
import type { RogueRadio } from '../contract.js';

export interface Interceptor {
  /** Whether a frame that the honest stack has sealed for `to` is kept from the radio. */
  intercepts(frame: Bytes, length: number, to: number): boolean;
}

/**
 * The host of a rogue's honest stack, which shares the radio between that stack and the attack. Each may have one frame
 * in the driver, so a HELLO waits behind one attack frame at most, and frames leave in the order of their counters.
 */
export class Tap implements Host, Radio {
  readonly radio: Radio;
  readonly keys: Keyring;
  readonly storage: Storage;
  readonly entropy: Entropy;
  readonly application: Application;
  interceptor!: Interceptor;
  /** The stack is owed a result for a frame that was intercepted. */
  intercepted = false;
  attackPending = false;
  private stackPending = false;
  private attackFirst = false;
  private readonly driver: Radio;
  /** Where the address is of the peer that was added for the pending attack frame alone, or `NONE`. */
  private borrowedAt = NONE;

  constructor(
    host: Host,
    private readonly rogueRadio: RogueRadio,
    /** The addresses that attack frames go to and come from. */
    private readonly addresses: Bytes,
  ) {
    this.driver = host.radio;
    this.radio = this;
    this.keys = host.keys;
    this.storage = host.storage;
    this.entropy = host.entropy;
    this.application = host.application;
  }

  send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus {
    this.intercepted = this.interceptor.intercepts(frame, length, divide(at, ADDRESS_BYTES) + BROADCAST);
    if (this.intercepted) return RadioStatus.Accepted;
    const status = this.driver.send(addresses, at, frame, length);
    this.stackPending = status === RadioStatus.Accepted;
    this.attackFirst = true;
    return status;
  }

  addPeer(addresses: Bytes, at: number): boolean {
    return this.driver.addPeer(addresses, at);
  }

  removePeer(addresses: Bytes, at: number): void {
    this.driver.removePeer(addresses, at);
  }

  restart(): void {
    this.driver.restart();
    this.attackPending = false;
    this.stackPending = false;
    this.borrowedAt = NONE;
  }

  /** `fromAt` is `NONE` for the radio's own address. A frame that the radio refuses is lost. */
  sendAttack(frame: Bytes, length: number, toAt: number, fromAt: number): void {
    let status = this.sendMarked(frame, length, toAt, fromAt);
    if (status === RadioStatus.UnknownPeer) {
      this.borrowPeer(toAt);
      status = this.sendMarked(frame, length, toAt, fromAt);
    }
    this.attackPending = status === RadioStatus.Accepted;
    this.attackFirst = false;
    if (!this.attackPending) this.returnPeer();
  }

  /** Takes the radio's next result. Returns whether it is the attack's. */
  takeResult(): boolean {
    if (!this.attackPending || (this.stackPending && !this.attackFirst)) {
      this.stackPending = false;
      return false;
    }
    this.attackPending = false;
    this.returnPeer();
    return true;
  }

  private sendMarked(frame: Bytes, length: number, toAt: number, fromAt: number): RadioStatus {
    this.rogueRadio.markAttack(this.addresses, fromAt);
    return this.driver.send(this.addresses, toAt, frame, length);
  }

  /** A full table gives up the broadcast address, which the stack adds again when it needs it. */
  private borrowPeer(at: number): void {
    this.borrowedAt = at;
    if (this.driver.addPeer(this.addresses, at)) return;
    this.driver.removePeer(this.addresses, addressAt(BROADCAST));
    this.driver.addPeer(this.addresses, at);
  }

  private returnPeer(): void {
    if (this.borrowedAt !== NONE) this.driver.removePeer(this.addresses, this.borrowedAt);
    this.borrowedAt = NONE;
  }
}
