/** Starts a board that runs Espruino. `levee build` writes the entry that calls this. */
import type { Build } from '../shared/build.js';
import { Firmware } from '../shared/firmware.js';
import type { BoardRadio } from './board-radio.js';
import { EspruinoDevice, describe } from './device.js';
import { findProblem } from './problem.js';
import { pieceBytesOn } from './serial-limits.js';
import { EspruinoStorage } from './storage.js';
import { EspruinoText } from './text.js';

let firmware: Firmware;

function onFrame(length: number): void {
  firmware.receive(length);
}

function onResult(acknowledged: boolean): void {
  firmware.sendResult(acknowledged);
}

function onTimer(): void {
  firmware.tick();
}

/** With the console taken, the interpreter would tell nobody. It may have cut a tick short, so the timer is set again. */
function onUncaught(error: unknown): void {
  firmware.report('app-error', describe(error));
  if (firmware.problem === '') firmware.arm();
}

/** Returns the board, for the entry to give its application to. */
export function start(build: Build, radio: BoardRadio): Firmware {
  const text = new EspruinoText();
  const device = new EspruinoDevice(build.ledPin, radio, onTimer);
  firmware = new Firmware(build, device, text, new EspruinoStorage(text));
  firmware.console.pieceBytes = pieceBytesOn(build.board);
  device.takeConsole((piece: string): void => firmware.console.input(piece));
  const identity = device.readIdentity();
  let problem = findProblem(build.ledPin, device);
  if (problem === '') problem = firmware.readIdentity(identity);
  if (problem === '') problem = radio.start(firmware, identity, build.profile.frameBytes);
  if (problem === '') radio.listen(firmware.node.frame, firmware.node.source, onFrame, onResult);
  else firmware.wait(problem);
  process.on('uncaughtException', onUncaught);
  return firmware;
}
