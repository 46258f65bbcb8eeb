/** NodeMCU's `crypto` and `sodium.random`. */
import { createHash, createHmac, randomBytes, randomInt } from 'node:crypto';
import type { Hash } from 'node:crypto';
import { integerArgument, LuaError, textArgument } from './lua.js';
import type { Table, Value } from './lua.js';

function algorithmOf(value: Value): string {
  const name = textArgument(value);
  if (!/^(md5|sha(1|224|256|384|512))$/i.test(name)) throw new LuaError(`Unsupported algorithm: ${name}`);
  return name;
}

function hasher(hash: Hash | ReturnType<typeof createHmac>): Table {
  return {
    update: (_: Value, text: Value): void => void hash.update(textArgument(text), 'latin1'),
    finalize: (): string => hash.digest().toString('latin1'),
  };
}

/** The chip's generator is truly random only while the radio is on. Until then, this one is as poor as can be. */
export function cryptoModules(isRadioOn: () => boolean): Table {
  return {
    crypto: {
      new_hash: (algorithm: Value): Table => hasher(createHash(algorithmOf(algorithm))),
      new_hmac: (algorithm: Value, key: Value): Table =>
        hasher(createHmac(algorithmOf(algorithm), Buffer.from(textArgument(key), 'latin1'))),
    },
    sodium: {
      random: {
        uniform: (bound: Value): number => (isRadioOn() ? randomInt(Math.max(1, integerArgument(bound) >>> 0)) : 0),
        buf: (count: Value): string => {
          const length = integerArgument(count);
          return (isRadioOn() ? randomBytes(length) : Buffer.alloc(length)).toString('latin1');
        },
      },
    },
  };
}
