/** `Error` and its kinds. */
import { toText } from '../language/convert.js';
import { errorPrototype } from '../language/errors.js';
import { get } from '../language/get.js';

/** What every error has. */
export class JsError {
  $name: string | undefined;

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
  const prototype = errorPrototype(name);
  const type = function (this: unknown, message: unknown, options: unknown): Properties {
    // `Error('...')` needs no `new`.
    const isMade = typeof this === 'object' && this !== null && (this as Properties).$kind === 'Error';
    const error = isMade ? (this as Properties) : create(prototype);
    if (message !== undefined) error.message = toText(message);
    if (options !== undefined) error.cause = get(options, 'cause');
    error.$unlisted = ['message', 'cause'];
    return error;
  };
  (prototype as { constructor: unknown }).constructor = type;
  type.prototype = prototype;
  type.$name = name;
  return type;
}

export const JsPlainError = errorClass('Error');
export const JsTypeError = errorClass('TypeError');
export const JsRangeError = errorClass('RangeError');
export const JsSyntaxError = errorClass('SyntaxError');
export const JsReferenceError = errorClass('ReferenceError');
export const JsURIError = errorClass('URIError');
