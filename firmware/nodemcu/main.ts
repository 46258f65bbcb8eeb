/** Starts a board that runs NodeMCU. `levee build` writes the entry that calls this. */
import { NODEMCU_LAST_CHANNEL } from '../../boards/nodemcu.js';
import { NO_LED } from '../shared/build.js';
import type { Build } from '../shared/build.js';
import { Firmware } from '../shared/firmware.js';
import { describe, listenToSerial, LuaDevice } from './device.js';
import { BoardKeyring } from './keyring.js';
import { NODEMCU_MODULES } from './modules.js';
import { EspNowRadio, putAddress, startRadio, stopRadio } from './radio.js';
import { FileStorage } from './storage.js';
import { LuaText } from './strings.js';
import { putText } from './text.js';
import { awaitTurn, listenToFrames, startTurns } from './turns.js';
import { rest } from './watchdog.js';

let firmware: Firmware;
let frameBytes = 0;

/** The fault may have cut a tick short, so the timer is set again. */
function recover(fault: unknown): void {
  firmware.report('app-error', describe(fault));
  if (firmware.problem === '') firmware.arm();
}

function protect(task: (given: never) => void, given?: unknown): void {
  const [isDone, fault] = pcall(task, given as never);
  if (!isDone) pcall(recover, fault);
}

function onPacket(packet: EspNowPacket): void {
  const length = packet.data.length;
  // From ESP-IDF 5.4 on, the radio passes on longer frames.
  if (length > frameBytes) return;
  putAddress(firmware.node.source, packet.src);
  putText(firmware.node.frame, packet.data, length);
  firmware.receive(length);
}

function onArrival(packet: EspNowPacket): void {
  awaitTurn(onPacket, packet);
}

function onResult(status: unknown): void {
  firmware.sendResult(status !== undefined);
}

function onTimer(): void {
  firmware.tick();
}

function onSerial(piece: string): void {
  rest();
  firmware.console.input(piece);
}

/** What this interpreter lacks, or nothing. The core relies on integers that wrap at 32 bits. */
function findLack(text: LuaText): string {
  if (math.maxinteger !== 0x7fffffff) return 'integers-not-32-bit';
  for (let names = NODEMCU_MODULES; names !== ''; names = text.afterWord(names))
    if (_G[text.firstWord(names)] === undefined) return `no-module-${text.firstWord(names)}`;
  return '';
}

/** Returns a problem or nothing. A board that is to wait has its Wi-Fi off. */
function openRadio(channel: number, identity: string): string {
  const [isDone, result] = pcall(startRadio, channel, identity);
  if (isDone && result === true) return '';
  pcall(stopRadio);
  return isDone
    ? `radio-channel-${channel}-not-in-1-to-${NODEMCU_LAST_CHANNEL}`
    : `radio-error-${string.match(describe(result), '[%w_]*$')}`;
}

/** Returns the board, for the entry to give its application to. */
export function start(build: Build): Firmware {
  const text = new LuaText();
  const device = new LuaDevice(build.ledPin, (): void => protect(onTimer), protect);
  startTurns(protect);
  frameBytes = build.profile.frameBytes;
  firmware = new Firmware(build, device, text, new FileStorage());
  listenToSerial((piece: string): void => protect(onSerial, piece));
  const identity = device.readIdentity();
  let problem = findLack(text);
  if (problem === '')
    problem = build.ledPin === NO_LED || device.openLed() ? firmware.readIdentity(identity) : `no-pin-${build.ledPin}`;
  if (problem === '') problem = openRadio(firmware.channel, identity);
  if (problem === '') {
    const radio = new EspNowRadio();
    firmware.run(radio, new BoardKeyring(firmware.id, firmware.keysIn(identity), firmware.hashesIn(identity)), radio);
    listenToFrames((packet: EspNowPacket): void => protect(onArrival, packet));
    espnow.on('sent', (_mac: string, status: unknown): void => protect(onResult, status));
  } else firmware.wait(problem);
  return firmware;
}
