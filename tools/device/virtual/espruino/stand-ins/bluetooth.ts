import type { Facts, Link, Radios, Scope } from './scope.js';

/** Stands in for the switch of Bluetooth, which is on in a new board, and for what it forbids Wi-Fi to do. */
export function bluetooth(scope: Scope, link: Link, facts: Facts): Radios {
  const isOn = !link.hasSetting(facts.bluetoothOff);
  scope.NRF = {
    setScan: function (): void {
      if (!isOn) throw new Error('BLE: ESP_ERR_INVALID_STATE');
    },
  };
  scope.ESP32 = {
    enableBLE: function (enable: unknown): void {
      link.keepSetting(facts.bluetoothOff, !enable);
      const erase = scope.require('Storage').erase as (name: string) => void;
      ['.varimg', '.bootcde', '.bootrst'].forEach((name: string): void => erase(name));
      link.reboot();
    },
    getState: (): object => ({ BLE: isOn, Wifi: true }),
    reboot: (): void => link.reboot(),
  };
  return {
    // The release starts an open access point unless it is told otherwise.
    wifiMode: 'AP',
    stopPowerSaving: function (): void {
      if (isOn) link.abort('abort() was called: Wi-Fi must save power while Bluetooth is on. Rebooting...');
    },
  };
}
