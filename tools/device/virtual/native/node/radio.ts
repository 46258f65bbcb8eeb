/** The port's radio, on the virtual air. */
import { RadioStatus } from '../../../../../src/platform/contract.js';
import { ESP_NOW_FRAME_BYTES, ESP_NOW_PEERS } from '../../contract.js';
import type { FromAir, ToAir } from '../../contract.js';
import type { Core } from './core.js';

/** As in ../idf/wifi.c: the driver's last channel, and ESP_ERR_INVALID_ARG for any beyond it. */
const HIGHEST_CHANNEL = 13;
const INVALID_ARGUMENT = 0x102;

function macOf(address: Uint8Array): string {
  return Array.from(address, (byte: number): string => byte.toString(16).padStart(2, '0')).join(':');
}

export class Radio {
  private readonly peers = new Set<string>();
  /** The frames that are owed a result. */
  private readonly pending = new Set<number>();
  private serial = 0;
  private isOn = false;
  /** The frame that the core is about to take. */
  private source: Uint8Array = new Uint8Array();
  private frame: Uint8Array = new Uint8Array();

  constructor(
    private readonly address: string,
    private readonly post: (message: ToAir) => void,
  ) {}

  portFunctions(): object {
    return {
      leveePortRadioStart: (channel: number): number => {
        if (channel < 1 || channel > HIGHEST_CHANNEL) return INVALID_ARGUMENT;
        this.tune(channel);
        return 0;
      },
      leveePortRadioStop: (): void => this.tune(0),
      leveePortRadioRestart: (): void => this.forget(),
      leveePortRadioSend: (address: Uint8Array, frame: Uint8Array): RadioStatus => this.send(macOf(address), frame),
      leveePortRadioAddPeer: (address: Uint8Array): boolean => {
        if (this.peers.size < ESP_NOW_PEERS) this.peers.add(macOf(address));
        return this.peers.has(macOf(address));
      },
      leveePortRadioRemovePeer: (address: Uint8Array): void => void this.peers.delete(macOf(address)),
      leveePortRadioTake: (source: Uint8Array, frame: Uint8Array): number => {
        source.set(this.source);
        frame.set(this.frame);
        return this.frame.length;
      },
    };
  }

  hear(message: FromAir, core: Core): void {
    if (message.type === 'sent' && this.pending.delete(message.serial)) core.leveeCoreSendResult(message.acknowledged);
    if (message.type !== 'frame' || !this.isOn) return;
    this.source = Buffer.from(message.source.replaceAll(':', ''), 'hex');
    this.frame = Buffer.from(message.data, 'base64').subarray(0, ESP_NOW_FRAME_BYTES);
    core.leveeCoreReceive();
  }

  private forget(): void {
    this.peers.clear();
    this.pending.clear();
  }

  private tune(channel: number): void {
    this.forget();
    this.isOn = channel !== 0;
    this.post({ type: 'tune', channel, address: this.address });
  }

  private send(destination: string, frame: Uint8Array): RadioStatus {
    if (!this.isOn || frame.length > ESP_NOW_FRAME_BYTES) return RadioStatus.Refused;
    if (!this.peers.has(destination)) return RadioStatus.UnknownPeer;
    this.pending.add(++this.serial);
    this.post({ type: 'send', serial: this.serial, destination, data: Buffer.from(frame).toString('base64') });
    return RadioStatus.Accepted;
  }
}
