/** The errors that the library throws. They need only a prototype, so a program that names no class of error holds none. */

const errorPrototypes: Record<string, Properties | undefined> = {};

export function errorPrototype(name: string): Properties {
  let prototype = errorPrototypes[name];
  if (prototype !== undefined) return prototype;
  prototype = name === 'Error' ? { $kind: 'Error' } : create(errorPrototype('Error'));
  prototype.$name = name;
  (prototype as { constructor: unknown }).constructor = { name };
  errorPrototypes[name] = prototype;
  return prototype;
}

export function errorOf(name: string, message: string): Error {
  const error = create(errorPrototype(name));
  error.message = message;
  error.$unlisted = ['message'];
  return error as never;
}

export function typeError(message: string): Error {
  return errorOf('TypeError', message);
}

export function rangeError(message: string): Error {
  return errorOf('RangeError', message);
}

/** For a fault that the interpreter has raised. */
export function interpreterError(isTypeError: boolean, message: string): Error {
  return errorOf(isTypeError ? 'TypeError' : 'Error', message);
}

function refuseAccess(verb: string, gerund: string, value: unknown, key: Key): never {
  const owner = value === undefined ? 'undefined' : value === null ? 'null' : typeof value;
  const name = typeof key === 'number' ? integerText(key) : key;
  throw typeError('Cannot ' + verb + ' properties of ' + owner + ' (' + gerund + " '" + name + "')");
}

export function refuseRead(value: unknown, key: Key): never {
  refuseAccess('read', 'reading', value, key);
}

export function refuseWrite(value: unknown, key: Key): never {
  refuseAccess('set', 'setting', value, key);
}

export function refuseName(name: string): never {
  throw errorOf('ReferenceError', name + ' is not defined');
}
