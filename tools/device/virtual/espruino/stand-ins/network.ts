import type { FromAir } from '../../contract.js';
import type { Facts, Link, Module, Radios, Scope } from './scope.js';

type Listener = (...values: unknown[]) => void;

/** Stands in for the ESP32's `Wifi`, `TelnetServer` and `dgram`, as the release 2v29 has them. */
export function network(scope: Scope, link: Link, facts: Facts, radios: Radios): Record<string, Module> {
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
      // Only a C3 gives up its own access point to join another.
      radios.wifiMode = /AP/.test(radios.wifiMode) && !/C3/.test(facts.boardName) ? 'APSTA' : 'STA';
      scope.setTimeout(function (): void {
        // A failure never reaches the callback.
        if (((options ?? {}) as Module).password === facts.wrongPassword)
          return emit(wifi, 'disconnected', { reason: '15', msg: '4WAY_HANDSHAKE_TIMEOUT' });
        isConnected = true;
        later(callback ?? options, null);
        emit(wifi, 'connected', addresses());
      }, JOIN_MS);
    },
    disconnect: function (callback: unknown): void {
      if (isConnected) emit(wifi, 'disconnected', { reason: '8', msg: 'ASSOC_LEAVE' });
      isConnected = false;
      later(callback);
    },
    getIP: function (callback: unknown): Module {
      later(callback, null, addresses());
      return addresses();
    },
    getStatus: (): Module => ({ station: isConnected ? 'connected' : 'ASSOC_LEAVE', mode: radios.wifiMode }),
    stopAP: function (callback: unknown): void {
      radios.wifiMode = /STA/.test(radios.wifiMode) ? 'STA' : 'NULL';
      later(callback);
    },
    setConfig: function (settings: Module): void {
      if (settings.powersave === 'none') radios.stopPowerSaving();
    },
  });

  // The mode that `Wifi.save()` has kept comes back once the start-up file has run.
  later(function (): void {
    const saved = (scope.require('Storage').read as (name: string) => string | undefined)('.wificfg');
    const modes: Radios['wifiMode'][] = ['NULL', 'STA', 'AP', 'APSTA'];
    if (saved !== undefined) radios.wifiMode = modes[(JSON.parse(saved) as { mode: number }).mode];
  });

  /** It opens no socket. `isListening` is the stand-in's own, for a test to read. */
  const telnet: Module = {
    isListening: true,
    setOptions: function (options: Module): void {
      telnet.isListening = options.mode !== 'off';
    },
  };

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

  return { Wifi: wifi, TelnetServer: telnet, dgram: { createSocket: createSocket } };
}
