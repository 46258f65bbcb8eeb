/** Starts a board that runs Espruino. `levee build` writes the entry that calls this. */
import { NO_LED } from '../shared/build.js';
import type { Build } from '../shared/build.js';
import { Firmware } from '../shared/firmware.js';
import { isBluetoothOn } from './bluetooth.js';
import type { BoardRadio } from './board-radio.js';
import { EspruinoDevice, describe } from './device.js';
import { missingModule } from './modules.js';
import { EVENT_BYTES, SAFE_LINE_BYTES } from './serial-limits.js';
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
  // Only the classic chip has its console on a UART.
  firmware.console.pieceBytes = build.board === 'esp32-espruino' ? EVENT_BYTES : SAFE_LINE_BYTES;
  device.takeConsole((piece: string): void => firmware.console.input(piece));
  const identity = device.readIdentity();
  let problem: string;
  if (missingModule !== '') {
    problem = `no-module-${missingModule}`;
    // Or `levee flash` would take the empty ones for real.
    Modules.removeAllCached();
  } else if (build.ledPin !== NO_LED && device.led === undefined) problem = `no-pin-${build.ledPin}`;
  else if (isBluetoothOn()) problem = 'bluetooth-on';
  else problem = firmware.readIdentity(identity);
  if (problem === '') problem = radio.start(firmware, identity, build.profile.frameBytes);
  if (problem === '') radio.listen(firmware.node.frame, firmware.node.source, onFrame, onResult);
  else firmware.wait(problem);
  process.on('uncaughtException', onUncaught);
  return firmware;
}
