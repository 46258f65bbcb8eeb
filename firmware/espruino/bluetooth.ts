/**
 * Whether Bluetooth is on. Both radios turn Wi-Fi's power saving off, and ESP-IDF aborts if Bluetooth is on meanwhile.
 *
 * Ending a scan that never began does nothing if it is on, and throws if it is off or the firmware has none.
 * `ESP32.getState()` would say too, but since 2v29 it reads a function's code as text, which an Xtensa chip cannot do.
 */
export function isBluetoothOn(): boolean {
  try {
    NRF.setScan();
    return true;
  } catch {
    return false;
  }
}
