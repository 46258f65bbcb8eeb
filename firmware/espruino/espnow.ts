/** `--radio espnow`, on firmware with the native library. */
import type { Bytes } from '../../src/platform/contract.js';
import type { Firmware } from '../shared/firmware.js';
import type { BoardRadio } from './board-radio.js';
import { BoardKeyring } from './native/keyring.js';
import { EspNowRadio } from './native/radio.js';

export class EspNow implements BoardRadio {
  private readonly radio = new EspNowRadio();
  private started = false;

  start(firmware: Firmware, identity: string): string {
    const error = this.radio.start(firmware.channel);
    if (error !== 0) return `radio-error-${error}`;
    this.started = true;
    const keys = new BoardKeyring(firmware.id, firmware.keysIn(identity), firmware.hashesIn(identity));
    firmware.run(this.radio, keys, this.radio);
    return '';
  }

  listen(
    frame: Bytes,
    source: Bytes,
    onFrame: (length: number) => void,
    onResult: (acknowledged: boolean) => void,
  ): void {
    this.radio.listen(frame, source, onFrame, onResult);
  }

  stop(): void {
    if (this.started) this.radio.stop();
  }
}
