import { NONE } from '../../src/core/node-id.js';
import { ADDRESS_BYTES } from '../../src/platform/contract.js';
import type { Bytes, RadioStatus } from '../../src/platform/contract.js';
import type { RogueBoardRadio } from '../rogue/radio.js';
import { EVERYONE, FRAME_AT, RECENT_BYTES, SOURCE_AT, Udp } from './udp.js';

/**
 * A rogue's `--radio udp`. The addresses are only Levee's own header, in datagrams that every board gets, so it can
 * send from any and hear all. The board's Wi-Fi and IP addresses stay its own.
 */
export class RogueUdp extends Udp implements RogueBoardRadio {
  overheard = false;
  /** The address that the next frame leaves from, or nothing for the board's own. */
  private forged = '';
  /** The sources and serials of the last forged datagrams, which the network may hand back. */
  private echoes = '';

  markAttack(addresses: Bytes, at: number): void {
    this.forged = at === NONE ? '' : E.toString((addresses as Uint8Array).subarray(at, at + ADDRESS_BYTES));
  }

  override send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus {
    const own = this.address;
    if (this.forged !== '') this.address = this.forged;
    const status = super.send(addresses, at, frame, length);
    if (this.forged !== '')
      this.echoes = (this.pending.substring(SOURCE_AT, FRAME_AT) + this.echoes).substr(0, RECENT_BYTES);
    this.address = own;
    this.forged = '';
    return status;
  }

  /** A frame for another board is passed on as a broadcast is, with no acknowledgement. */
  override hear(datagram: string): void {
    const hasFrame = datagram.length > FRAME_AT;
    if (hasFrame && this.echoes.indexOf(datagram.substring(SOURCE_AT, FRAME_AT)) >= 0) return;
    const to = datagram.substring(1, SOURCE_AT);
    this.overheard = hasFrame && to !== this.address && to !== EVERYONE;
    super.hear(this.overheard ? datagram.substr(0, 1) + EVERYONE + datagram.substr(SOURCE_AT) : datagram);
  }

  /** Only a wormhole uses these two, and none is built for a board. */
  tunnel(): void {}

  listenAs(): void {}
}
