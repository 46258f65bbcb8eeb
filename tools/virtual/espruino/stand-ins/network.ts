import type { FromAir } from '../../contract.js';
import type { Facts, Link, Module, Scope } from './scope.js';

type Listener = (...values: unknown[]) => void;

/** Stands in for the ESP32's `Wifi` and for `dgram`. The access point takes any name and password, and never fails. */
export function network(scope: Scope, link: Link, facts: Facts): Record<string, Module> {
  const JOIN_MS = 50;
  const NO_ADDRESS = '0.0.0.0';
  let isConnected = false;
  let bound: { port: number; socket: Module }[] = [];

  function later(listener: unknown, first?: unknown, second?: unknown): void {
    if (typeof listener === 'function') scope.setTimeout((): void => (listener as Listener)(first, second), 0);
  }

  /** Espruino too keeps an object's listeners in the object. */
  function emit(source: Module, event: string, first?: unknown, second?: unknown): void {
    ((source['listeners of ' + event] ?? []) as Listener[]).forEach((one: Listener): void => later(one, first, second));
  }

  function emitter(source: Module): Module {
    source.on = function (event: string, listener: Listener): void {
      source['listeners of ' + event] = ((source['listeners of ' + event] ?? []) as Listener[]).concat([listener]);
    };
    source.removeAllListeners = function (event: string): void {
      delete source['listeners of ' + event];
    };
    return source;
  }

  function addresses(): Module {
    const netmask = isConnected ? facts.netmask : NO_ADDRESS;
    return { ip: isConnected ? facts.ip : NO_ADDRESS, netmask: netmask, gw: NO_ADDRESS, mac: facts.mac };
  }

  const wifi = emitter({
    connect: function (ssid: unknown, options: unknown, callback: unknown): void {
      if (typeof ssid !== 'string') throw new Error('No SSID provided');
      scope.setTimeout(function (): void {
        isConnected = true;
        later(callback ?? options, null);
        emit(wifi, 'connected', addresses());
      }, JOIN_MS);
    },
    disconnect: function (callback: unknown): void {
      if (isConnected) emit(wifi, 'disconnected', {});
      isConnected = false;
      later(callback);
    },
    getIP: function (callback: unknown): Module {
      later(callback, null, addresses());
      return addresses();
    },
    stopAP: (callback: unknown): void => later(callback, null),
    setConfig: (): void => undefined,
  });

  function createSocket(_type: string, onMessage?: Listener): Module {
    const socket = emitter({
      bind: function (port: number, callback: unknown): Module {
        bound.push({ port: port, socket: socket });
        later(callback, socket);
        return socket;
      },
      /** Like Node's, it takes an offset and a length before the port, or neither. */
      send: function (data: unknown, first: number, second: unknown, port?: number, ip?: string): void {
        const whole = scope.E.toString(data);
        if (ip === undefined) return (socket.send as Listener)(whole, 0, whole.length, first, String(second));
        const text = whole.substring(first, first + (second as number));
        if (isConnected) link.post({ type: 'datagram', ip: ip, port: port!, data: scope.btoa(text) });
      },
      close: function (): void {
        bound = bound.filter((one: { socket: Module }): boolean => one.socket !== socket);
        emit(socket, 'close');
      },
    });
    if (onMessage !== undefined) (socket.on as Listener)('message', onMessage);
    return socket;
  }

  link.listeners.push(function (message: FromAir): void {
    if (message.type !== 'datagram' || !isConnected) return;
    const text = scope.atob(message.data);
    for (let i = 0; i < bound.length; i++)
      if (bound[i].port === message.port)
        emit(bound[i].socket, 'message', text, { address: message.ip, port: message.port, size: text.length });
  });

  return { Wifi: wifi, dgram: { createSocket: createSocket } };
}
