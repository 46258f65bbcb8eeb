import type { Facts, Link, Module, Scope } from './scope.js';

/**
 * Makes the interpreter look like one on an ESP32. It offers those of the firmware's modules that are in `modules`, or
 * that it has itself, less the ones that would give a program this computer's network and files.
 */
export function chip(scope: Scope, link: Link, facts: Facts, modules: Record<string, Module>): void {
  const withheld = ['fs', 'http', 'net', 'tls', 'NetworkJS'];
  const env = scope.process.env;
  const own = String(env.MODULES).split(',');
  const offered = facts.modules.filter(
    (name: string): boolean => modules[name] !== undefined || (own.indexOf(name) >= 0 && withheld.indexOf(name) < 0),
  );
  const builtIn = scope.require;
  scope.Modules.removeAllCached();
  scope.require = function (name: string): Module {
    if (offered.indexOf(name) >= 0) return modules[name] ?? builtIn(name);
    if (scope.Modules.getCached().indexOf(name) >= 0) return builtIn(name);
    // A file in Storage is a module too.
    if (own.indexOf(name) < 0 && withheld.indexOf(name) < 0) return builtIn(name);
    throw new Error('Module "' + name + '" not found');
  };

  const serial = facts.mac.split(':').join('');
  env.BOARD = facts.boardName;
  env.SERIAL = serial.substring(0, 8) + '-' + serial.substring(8);
  env.MODULES = offered.join(',');
  scope.process.env = env;
  scope.getSerial = (): unknown => env.SERIAL;
  scope.E.reboot = (): void => link.reboot();
}
