/** `Error` and its kinds. */
import { toText } from './convert.js';
import { get } from './properties.js';

function makeError(self: unknown, type: unknown, message: unknown, options: unknown): Properties {
  const prototype = (type as Properties).prototype;
  // `Error('...')` needs no `new`.
  const isMade = typeof self === 'object' && self !== null && (self as Properties).$kind === 'Error';
  const error = isMade ? (self as Properties) : create(prototype);
  if (message !== undefined) error.message = toText(message);
  if (options !== undefined) error.cause = get(options, 'cause');
  error.$unlisted = ['message', 'cause'];
  return error;
}

export class JsError {
  $name: string | undefined;

  constructor(message: unknown, options: unknown) {
    return makeError(this, JsError, message, options) as never;
  }

  get name(): string {
    return this.$name ?? 'Error';
  }

  get message(): string {
    return '';
  }

  /** A board keeps no trace of calls. */
  get stack(): string {
    return toText(this);
  }

  toString(): string {
    const name = toText(get(this, 'name'));
    const message = toText(get(this, 'message'));
    return name === '' || message === '' ? name + message : name + ': ' + message;
  }
}

function errorClass(name: string): unknown {
  const type = function (this: unknown, message: unknown, options: unknown): Properties {
    return makeError(this, type, message, options);
  };
  const prototype = create(JsError.prototype);
  (prototype as { constructor: unknown }).constructor = type;
  prototype.$name = name;
  type.prototype = prototype;
  type.$name = name;
  return type;
}

export const JsTypeError = errorClass('TypeError');
export const JsRangeError = errorClass('RangeError');
export const JsSyntaxError = errorClass('SyntaxError');
export const JsReferenceError = errorClass('ReferenceError');
export const JsURIError = errorClass('URIError');

export function errorOf(type: unknown, message: string): Error {
  return makeError(undefined, type, message, undefined) as never;
}

export function typeError(message: string): Error {
  return errorOf(JsTypeError, message);
}

export function rangeError(message: string): Error {
  return errorOf(JsRangeError, message);
}

/** For a fault that the interpreter has raised. */
export function interpreterError(isTypeError: boolean, message: string): Error {
  return errorOf(isTypeError ? JsTypeError : JsError, message);
}

export function refuseRead(value: unknown, key: Key): never {
  throw typeError('Cannot read properties of ' + toText(value) + " (reading '" + toText(key) + "')");
}

export function refuseWrite(value: unknown, key: Key): never {
  throw typeError('Cannot set properties of ' + toText(value) + " (setting '" + toText(key) + "')");
}

export function refuseName(name: string): never {
  throw errorOf(JsReferenceError, name + ' is not defined');
}
