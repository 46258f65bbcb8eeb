import { NO_LED } from '../shared/build.js';
import { isBluetoothOn } from './bluetooth.js';
import type { EspruinoDevice } from './device.js';
import { missingModule } from './modules.js';

/** Why this interpreter can run no node, whatever its identity, or nothing. */
export function findProblem(ledPin: number, device: EspruinoDevice): string {
  if (missingModule !== '') {
    // Or `levee flash` would take the empty ones for real.
    Modules.removeAllCached();
    return `no-module-${missingModule}`;
  }
  if (ledPin !== NO_LED && device.led === undefined) return `no-pin-${ledPin}`;
  return isBluetoothOn() ? 'bluetooth-on' : '';
}
