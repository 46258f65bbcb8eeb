/** The contract's `Radio` on NodeMCU's `espnow` module, whose every call raises the name of ESP-IDF's error. */
import { NODEMCU_LAST_CHANNEL } from '../../boards/nodemcu.js';
import { ADDRESS_BYTES, RadioStatus } from '../../src/platform/contract.js';
import type { Bytes, Entropy, Radio } from '../../src/platform/contract.js';
import { textOf } from './text.js';

/** The longest that ESP-IDF allows, about a minute: beacons are only in the mesh's way. */
const BEACON_INTERVAL = 60000;
const PASSWORD_BYTES = 16;

function macOf(addresses: Bytes, at: number): string {
  return string.format('%02x:%02x:%02x:%02x:%02x:%02x', ...table.unpack(addresses, at, at + ADDRESS_BYTES - 1));
}

/** Writes a MAC in NodeMCU's form as six bytes. */
export function putAddress(to: Bytes, mac: string): void {
  for (const i of $range(0, ADDRESS_BYTES - 1)) to[i] = tonumber(string.sub(mac, 3 * i + 1, 3 * i + 2), 16)!;
}

function isFault(fault: unknown, name: string): boolean {
  const [at] = string.find(tostring(fault), name, 1, true);
  return at !== undefined;
}

/** The chip's generator is truly random only once the radio is on, so the board's keys go into the password too. */
function makePassword(identity: string): string {
  const hasher = crypto.new_hmac('SHA256', identity);
  hasher.update(`access point ${sodium.random.buf(PASSWORD_BYTES)}`);
  return string.format('%08x%08x%08x%08x', ...string.unpack('i4i4i4i4', hasher.finalize()));
}

/**
 * NodeMCU sets a channel only for a soft access point, so this opens a hidden one whose password nobody knows. Frames
 * then carry that interface's address. Nothing is saved to flash. False if the firmware's country lacks the channel.
 */
export function startRadio(channel: number, identity: string): boolean {
  const isInDoubt = channel > NODEMCU_LAST_CHANNEL;
  // If Wi-Fi were on, the change of mode would start ESP-IDF's default access point, which is open.
  wifi.stop();
  wifi.mode(wifi.SOFTAP);
  const [isSet, fault] = pcall(wifi.ap.config, {
    ssid: 'levee',
    pwd: makePassword(identity),
    auth: wifi.AUTH_WPA2_PSK,
    channel,
    hidden: true,
    max: 1,
    beacon: BEACON_INTERVAL,
  });
  if (!isSet && isInDoubt) return false;
  if (!isSet) throw fault;
  wifi.start();
  wifi.sta.powersave('none');
  espnow.start();
  // ESP-IDF's guide says that the driver falls back to channel 1 without an error.
  return !isInDoubt || wifi.getchannel() === channel;
}

/** Without its listeners, nothing holds the program in the heap. */
export function stopRadio(): void {
  espnow.on('receive');
  espnow.on('sent');
  pcall(espnow.stop);
  wifi.stop();
}

export class EspNowRadio implements Radio, Entropy {
  /** The chip's generator is truly random only while the radio is on. */
  below(bound: number): number {
    return sodium.random.uniform(bound);
  }

  send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus {
    const [isSent, fault] = pcall(espnow.send, macOf(addresses, at), textOf(frame, 0, length));
    if (isSent) return RadioStatus.Accepted;
    if (isFault(fault, 'NO_MEM')) return RadioStatus.Busy;
    return isFault(fault, 'NOT_FOUND') ? RadioStatus.UnknownPeer : RadioStatus.Refused;
  }

  addPeer(addresses: Bytes, at: number): boolean {
    const [isAdded, fault] = pcall(espnow.addpeer, macOf(addresses, at));
    return isAdded || isFault(fault, 'EXIST');
  }

  removePeer(addresses: Bytes, at: number): void {
    pcall(espnow.delpeer, macOf(addresses, at));
  }

  /** If the driver does not come back, sends are refused and the core restarts it again. */
  restart(): void {
    pcall(espnow.stop);
    pcall(espnow.start);
  }
}
