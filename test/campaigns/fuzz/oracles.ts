/** What holds for every parser of the host. */
import assert from 'node:assert/strict';
import { InputError } from '../../../tools/input-error.js';

/** A message quotes at most a few short pieces of its input. */
const LONGEST_MESSAGE_CHARACTERS = 1500;

export function checkPrintable(text: string) {
  assert(!/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(text), `A terminal would act on ${JSON.stringify(text)}`);
}

/** What `parse` gives, or else the `InputError` that it throws, which must be fit to show. */
export function parsedOrRefused<T>(parse: () => T): T | InputError {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    checkPrintable(error.message);
    assert(error.message.length <= LONGEST_MESSAGE_CHARACTERS, `A message of ${error.message.length} characters`);
    return error;
  }
}
