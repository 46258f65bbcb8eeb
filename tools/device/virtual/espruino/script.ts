/** Puts the stand-ins together as text for the board to run. */
import { gpiosOf, roleOf } from '../../../../boards/pins.js';
import type { Chip } from '../../../../boards/chips.js';
import { COMPILED_INBOX_FRAMES } from '../../../../boards/compiled.js';
import { RadioStatus } from '../../../../src/platform/contract.js';
import { ipOf, NETMASK } from '../addresses.js';
import { ESP_NOW_FRAME_BYTES, ESP_NOW_PEERS } from '../contract.js';
import type { Launch } from '../contract.js';
import { firmwareOf } from './firmwares.js';
import { bluetooth } from './stand-ins/bluetooth.js';
import { chip } from './stand-ins/chip.js';
import { network } from './stand-ins/network.js';
import { pins } from './stand-ins/pins.js';
import { radio } from './stand-ins/radio.js';
import type { Facts } from './stand-ins/scope.js';

/** What a board's process is told beside its `Launch`, in this file of its folder. */
export const SETUP_FILE = 'espruino.json';

/** A board has Bluetooth on unless its folder has this file. */
export const BLUETOOTH_OFF = 'bluetooth-off';
/** The virtual access point takes any other. */
export const WRONG_PASSWORD = 'wrong password';

/** The compiled core for a board under Node. */
export interface NodeCore {
  /** The body of a function that starts a core and returns its exports. Its parameters are the port's functions. */
  readonly code: string;
  readonly digest: string;
  readonly capacity: number;
}

export interface Setup {
  /** The path of the real interpreter. Without one, Node stands in. */
  readonly espruino?: string;
  readonly chip: Chip;
  /** An expression for the module `levee`, less its radio and its core. */
  readonly portable: string;
  /** `linked` is the one in the real interpreter. Without any, the library is like its first release. */
  readonly core?: 'linked' | NodeCore | undefined;
}

/**
 * The last three are expressions: for a `Link`, for the modules that replace the interpreter's own, and for the core's
 * functions, which may use the radio's as `driver`.
 */
export function standInScript(
  { mac, without, lowPins }: Launch,
  setup: Setup,
  link: string,
  modules: string,
  core: string,
): string {
  const firmware = firmwareOf(setup.chip, without);
  const gpios = gpiosOf(setup.chip);
  const facts: Facts = {
    mac,
    ip: ipOf(mac),
    netmask: NETMASK,
    boardName: firmware.name,
    modules: firmware.modules,
    pins: gpios,
    inputOnlyPins: gpios.filter((pin: number): boolean => roleOf(setup.chip, pin) === 'input'),
    lowPins: lowPins ?? [],
    bluetoothOff: BLUETOOTH_OFF,
    wrongPassword: WRONG_PASSWORD,
    frameBytes: ESP_NOW_FRAME_BYTES,
    peers: ESP_NOW_PEERS,
    ringFrames: COMPILED_INBOX_FRAMES,
    status: { accepted: RadioStatus.Accepted, unknownPeer: RadioStatus.UnknownPeer, refused: RadioStatus.Refused },
  };
  // From source, tsx has wrapped each inner function in a call of `__name`. Espruino makes a built-in object afresh at each
  // use, and forgets any change to it, until it is stored in a global.
  return `(function (__name) {
    global.process = process, global.E = E, global.Pin = Pin;
    var facts = ${JSON.stringify(facts)}, link = ${link}, modules = ${modules};
    (${String(pins)})(global, link, facts);
    link.post({ type: 'tune', channel: 0, address: facts.mac });
    var radios = (${String(bluetooth)})(global, link, facts);
    Object.assign(modules, (${String(network)})(global, link, facts, radios));
    var driver = (${String(radio)})(global, link, facts, radios);
    modules.levee = Object.assign(${setup.portable}, driver, ${core});
    (${String(chip)})(global, link, facts, modules);
  })(function (named) { return named; });`;
}
