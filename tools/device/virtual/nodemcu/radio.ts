/** NodeMCU's `wifi` and `espnow`, on the virtual air. */
import { NODEMCU_LAST_CHANNEL, NODEMCU_QUEUED_FRAME_BYTES } from '../../../../boards/nodemcu.js';
import { ESP_NOW_FRAME_BYTES, ESP_NOW_PEERS } from '../contract.js';
import type { FromAir, Launch, ToAir } from '../contract.js';
import { MAC_PATTERN } from '../addresses.js';
import { integerArgument, LuaError, tableArgument, textArgument } from './lua.js';
import type { Table, Value } from './lua.js';
import type { Machine } from './machine.js';
import { HIGH_PRIORITY, MEDIUM_PRIORITY } from './tasks.js';

const NULLMODE = 0;
const STATION = 1;
const SOFTAP = 2;
const AUTH_OPEN = 0;
const AUTH_WPA2_PSK = 3;
/** ESP-IDF's ESP_ERR_INVALID_ARG, ESP_ERR_WIFI_MODE and ESP_ERR_WIFI_PASSWORD. */
const INVALID_ARGUMENT = 0x102;
const WRONG_MODE = 0x3005;
const BAD_PASSWORD = 0x300b;
const LEAST_PASSWORD_BYTES = 8;
const DEFAULT_CHANNEL = 1;
/** ESP-IDF's default number of transmit buffers. */
const SEND_BUFFERS = 32;
const RSSI = -50;

function macArgument(value: Value): string {
  const mac = textArgument(value).toLowerCase();
  if (!MAC_PATTERN.test(mac)) throw new LuaError('bad peer address');
  return mac;
}

/** The access point's address is the station's plus one, in the last byte. */
function accessPointMac(station: string): string {
  return station.slice(0, -2) + ((parseInt(station.slice(-2), 16) + 1) & 0xff).toString(16).padStart(2, '0');
}

export class Radio {
  isOn = false;
  private readonly listeners = new Map<Value, Value>();
  /** Undefined while ESP-NOW is stopped. */
  private peers: Set<string> | undefined;
  /** The destination of each frame that is owed a result. */
  private readonly pending = new Map<number, string>();
  private serial = 0;
  private mode = NULLMODE;
  private channel = DEFAULT_CHANNEL;

  constructor(
    private readonly machine: Machine,
    private readonly launch: Launch,
    private readonly post: (message: ToAir) => void,
  ) {}

  wifiModule(): Table {
    return {
      NULLMODE,
      STATION,
      SOFTAP,
      AUTH_OPEN,
      AUTH_WPA2_PSK,
      mode: (mode: Value): void => {
        if (mode !== NULLMODE && mode !== STATION && mode !== SOFTAP) throw new LuaError('invalid wifi mode');
        this.mode = mode;
        this.tune(this.isOn);
      },
      getchannel: (): Value[] => [this.tunedChannel(), 0],
      start: (): void => this.tune(true),
      stop: (): void => this.tune(false),
      ap: { config: (settings: Value): void => this.configure(tableArgument(settings)) },
      sta: {
        getmac: (): string => this.launch.mac,
        powersave: (level: Value): void => {
          if (!/^(none|min|max)$/.test(textArgument(level))) throw new LuaError('bad argument #1 (invalid option)');
        },
      },
    };
  }

  espnowModule(): Table {
    return {
      start: (): void => {
        if (!this.isOn) throw new LuaError('ESP_ERR_ESPNOW_INTERNAL');
        this.peers ??= new Set();
      },
      stop: (): void => {
        this.requirePeers();
        this.peers = undefined;
        this.pending.clear();
      },
      on: (event: Value, listener: Value): void => {
        if (event !== 'receive' && event !== 'sent') throw new LuaError('unknown event type');
        this.listeners.set(event, listener);
      },
      addpeer: (address: Value): void => {
        const mac = macArgument(address);
        const peers = this.requirePeers();
        if (peers.has(mac)) throw new LuaError('ESP_ERR_ESPNOW_EXIST');
        if (peers.size === ESP_NOW_PEERS) throw new LuaError('ESP_ERR_ESPNOW_FULL');
        peers.add(mac);
      },
      delpeer: (address: Value): void => {
        if (!this.requirePeers().delete(macArgument(address))) throw new LuaError('ESP_ERR_ESPNOW_NOT_FOUND');
      },
      send: (address: Value, data: Value): void => this.send(macArgument(address), textArgument(data)),
    };
  }

  private configure({ ssid, pwd, auth, channel }: Table): void {
    const refuse = (code: number): never => {
      throw new LuaError(`failed to set wifi config, code ${code}`);
    };
    textArgument(ssid);
    const chosen = integerArgument(channel);
    if (this.mode !== SOFTAP) refuse(WRONG_MODE);
    if (auth !== AUTH_OPEN && textArgument(pwd ?? '').length < LEAST_PASSWORD_BYTES) refuse(BAD_PASSWORD);
    if (chosen < 1 || chosen > NODEMCU_LAST_CHANNEL) refuse(INVALID_ARGUMENT);
    this.channel = chosen;
    this.tune(this.isOn);
  }

  private tunedChannel(): number {
    return this.mode === SOFTAP ? this.channel : DEFAULT_CHANNEL;
  }

  private tune(isOn: boolean): void {
    this.isOn = isOn;
    const { mac } = this.launch;
    const address = this.mode === SOFTAP ? accessPointMac(mac) : mac;
    this.post({ type: 'tune', channel: isOn && this.mode !== NULLMODE ? this.tunedChannel() : 0, address });
  }

  private requirePeers(): Set<string> {
    if (this.peers === undefined) throw new LuaError('ESP_ERR_ESPNOW_NOT_INIT');
    return this.peers;
  }

  private send(destination: string, text: string): void {
    const peers = this.requirePeers();
    if (text === '' || text.length > ESP_NOW_FRAME_BYTES) throw new LuaError('ESP_ERR_ESPNOW_ARG');
    if (!peers.has(destination)) throw new LuaError('ESP_ERR_ESPNOW_NOT_FOUND');
    if (this.pending.size === SEND_BUFFERS) throw new LuaError('ESP_ERR_ESPNOW_NO_MEM');
    this.pending.set(++this.serial, destination);
    this.post({ type: 'send', serial: this.serial, destination, data: Buffer.from(text, 'latin1').toString('base64') });
  }

  hear(message: FromAir): void {
    if (message.type === 'frame') {
      const data = Buffer.from(message.data, 'base64').toString('latin1');
      const packet = { src: message.source, dst: message.destination, rssi: RSSI, data };
      this.tell('receive', HIGH_PRIORITY, NODEMCU_QUEUED_FRAME_BYTES - ESP_NOW_FRAME_BYTES + data.length, packet);
    } else if (message.type === 'sent') {
      const destination = this.pending.get(message.serial);
      if (this.pending.delete(message.serial))
        this.tell('sent', MEDIUM_PRIORITY, 0, destination, message.acknowledged ? 1 : undefined);
    }
  }

  /** The event is queued whether or not it has a listener. */
  private tell(event: string, priority: number, heapBytes: number, ...given: Value[]): void {
    const { tasks, callBack, write } = this.machine;
    const run = (): void => {
      const listener = this.listeners.get(event);
      if (listener !== undefined) callBack(listener, ...given);
    };
    if (this.peers !== undefined && !tasks.post(priority, run, heapBytes))
      write('lost esp-now packet; task queue full\n');
  }
}
