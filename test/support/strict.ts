/** Makes a node on Node refuse what Lua or the native library would, and typed arrays let pass. */
import type { Host } from '../../src/platform/contract.js';
import { RADIO_PRESETS } from '../../src/sim/presets.js';

type Typed = Uint8Array | Int16Array | Int32Array;

/** The host's objects, and the stored frames, which only the platform indexes. */
const UNCHECKED = new Set(['keys', 'entropy', 'application', 'radio', 'storage', 'frames']);

/** `most` bounds what is stored, where the column's type does not. */
export function strict<T extends Typed>(column: T, name: string, most = Infinity): T {
  let lastAt = -2;
  let last = 0;
  const index = (key: string | number, end = column.length) => {
    const at = Number(key);
    if (!Number.isInteger(at) || at < 0 || at >= end) throw new RangeError(`${name}[${key}] is outside it`);
    return at;
  };
  const indexOf = (value: number, from: number) => column.indexOf(value, index(from, column.length + 1));
  return new Proxy(column, {
    get: (_, key: string) => {
      if (key === 'length') return column.length;
      if (key === 'indexOf') return indexOf;
      if (key === 'set' || key === 'slice') return column[key].bind(column);
      return column[index(key)];
    },
    set: (_, key: string, value: number) => {
      const at = index(key);
      column[at] = value;
      // Node's `write16` and `write32` leave the masking to the array, and write the high bytes first.
      const wide = column instanceof Uint8Array && at === lastAt + 1 && last === value >>> 8;
      if (value > most || (column[at] !== value && !(wide && Number.isInteger(value))))
        throw new RangeError(`${name} cannot hold ${value}`);
      lastAt = at;
      last = value;
      return true;
    },
  });
}

function fieldsOf(part: object) {
  return (Object.entries(part) as [string, unknown][]).filter(([name]) => !UNCHECKED.has(name));
}

/** Replaces every column that `part` can reach. */
export function makeStrict<T extends object>(part: T, seen = new Map<object, object>()): T {
  seen.set(part, part);
  // The one column beside `slotBytes` holds the lengths of the stored frames.
  const { slotBytes } = part as { slotBytes?: number };
  for (const [name, value] of fieldsOf(part)) {
    if (typeof value !== 'object' || value === null) continue;
    if (!seen.has(value) && ArrayBuffer.isView(value)) seen.set(value, strict(value as Typed, name, slotBytes));
    if (seen.has(value)) Object.assign(part, { [name]: seen.get(value) });
    else makeStrict(value, seen);
  }
  return part;
}

export function isColumn(value: unknown): value is Typed {
  // `ArrayBuffer.isView` does not see through a proxy.
  return value instanceof (Object.getPrototypeOf(Uint8Array) as typeof Uint8Array);
}

/** Throws if `part` can reach a field that Lua's 32-bit integers would hold otherwise. */
export function checkIntegers(part: object, seen = new Set<object>()) {
  seen.add(part);
  for (const [name, value] of fieldsOf(part)) {
    if (typeof value === 'number' && value !== (value | 0)) throw new RangeError(`${name} cannot hold ${value}`);
    if (typeof value === 'object' && value !== null && !seen.has(value) && !isColumn(value)) checkIntegers(value, seen);
  }
}

/** The same radio, which takes no frame that is too long. */
export function measuring(radio: Host['radio']): Host['radio'] {
  return {
    send: (addresses, at, frame, length) => {
      if (length > RADIO_PRESETS.espnow.frameBytes) throw new RangeError(`A frame of ${length} bytes`);
      return radio.send(addresses, at, frame, length);
    },
    addPeer: (...all) => radio.addPeer(...all),
    removePeer: (...all) => radio.removePeer(...all),
    restart: () => radio.restart(),
  };
}
