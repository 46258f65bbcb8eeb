import type { Facts, Link, Module, Scope } from './scope.js';

/**
 * Makes the interpreter look like one on an ESP32, with `modules` built in. Espruino for Linux would otherwise give a
 * program this computer's network, files and pins.
 */
export function chip(scope: Scope, link: Link, facts: Facts, modules: Record<string, Module>): void {
  const absent = facts.without.concat(['fs', 'http', 'net', 'tls', 'NetworkJS', 'TelnetServer']);
  const builtIn = scope.require;
  scope.Modules.removeAllCached();
  scope.require = function (name: string): Module {
    if (absent.indexOf(name) < 0) return modules[name] ?? builtIn(name);
    if (scope.Modules.getCached().indexOf(name) >= 0) return builtIn(name);
    throw new Error('Module "' + name + '" not found');
  };

  const serial = facts.mac.split(':').join('');
  const env = scope.process.env;
  env.BOARD = facts.boardName;
  env.SERIAL = serial.substring(0, 8) + '-' + serial.substring(8);
  env.MODULES = String(env.MODULES)
    .split(',')
    .concat(Object.keys(modules))
    .filter((name: string, at: number, all: string[]): boolean => absent.indexOf(name) < 0 && all.indexOf(name) === at)
    .join(',');
  scope.process.env = env;
  scope.getSerial = (): unknown => env.SERIAL;
  scope.E.reboot = (): void => link.reboot();

  const unwired = (): number => 0;
  ['pinMode', 'digitalWrite', 'digitalRead', 'digitalPulse', 'analogWrite', 'analogRead', 'setWatch'].forEach(
    (name: string): unknown => (scope[name] = unwired),
  );
  ['mode', 'write', 'set', 'reset', 'toggle', 'pulse'].forEach(
    (name: string): unknown => (scope.Pin.prototype[name] = unwired),
  );
  // Nothing is wired to a pin, so its pull-up has it high.
  scope.Pin.prototype.read = (): boolean => true;
}
