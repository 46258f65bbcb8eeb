/** Properties that are found on one object and used for another, as `super.name` is. */
import { get } from './get.js';
import { put, toKey } from './properties.js';

function findAccessor(home: unknown, key: Key): ReturnType<typeof accessorOf> {
  let owner = home;
  while (owner !== undefined && !hasOwn(owner, key)) owner = prototypeOf(owner);
  return owner === undefined ? undefined : accessorOf(owner, key);
}

/** A property of `home` or its prototypes. A getter gets `self` as `this`. */
export function getFor(self: unknown, home: unknown, key: Key): unknown {
  const accessor = findAccessor(home, key);
  if (accessor === undefined) return get(home, key);
  return accessor.get === undefined ? undefined : accessor.get.call(self);
}

/** An object whose `value` stands for `super[name]`, so that it can be read, assigned and counted up like any property. */
export function inheritedPlace(self: unknown, home: unknown, name: unknown): Properties {
  const key = toKey(name);
  const write = (value: unknown): void => {
    const setter = findAccessor(home, key)?.set;
    if (setter === undefined) put(self, key, value);
    else setter.call(self, value);
  };
  const place = {};
  defineAccessor(place, 'value', (): unknown => getFor(self, home, key), write);
  return place;
}
