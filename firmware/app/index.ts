/**
 * The library that an application runs on, on either interpreter: JavaScript's operators and built-in objects, as Node
 * has them. machine.d.ts has its rules. A build holds only the parts that its application uses.
 */
import { JsArray } from './globals/array.js';
import { JsArrayBuffer, JsDataView } from './globals/buffer.js';
import { JsMap, JsSet } from './globals/collections.js';
import { boardConsole } from './globals/console.js';
import { JsDate } from './globals/date.js';
import { JsJSON } from './globals/json.js';
import { JsMath } from './globals/math.js';
import { isFiniteValue, isNoNumber, JsNumber, parseDecimal, parseInteger } from './globals/number.js';
import { emptyGlobal, JsBoolean, JsFunction, JsObject, JsSymbol } from './globals/object.js';
import { JsPromise, runAsync } from './globals/promise.js';
import { JsRegExp } from './globals/regexp.js';
import { JsString } from './globals/string.js';
import { changeTimer, startInterval, startTimeout, stopTimer } from './globals/timeouts.js';
import * as typed from './globals/typed-array.js';
import { decodeComponent, encodeComponent } from './globals/uri.js';
import * as errors from './globals/error.js';
import { inheritedPlace } from './language/inherited.js';
import { appendAll, iterate, iteratorOf, listOf, step } from './language/iterate.js';
import { queueJob } from './language/jobs.js';
import { assign, inherit } from './language/properties.js';

// What the compiler and the machines call.
export { adoptBuffer, fromForeign, toForeign, toForeignWhole } from './board/foreign.js';
export { JsPayload, runOnBoard } from './board/host.js';
export { JsError } from './globals/error.js';
export { literalPattern } from './globals/regexp.js';
export { add, compare, isAbsent, looselyEqual, toNumber, toText } from './language/convert.js';
export { scaleByTwo } from './language/decimal.js';
export { interpreterError, refuseName, refuseRead, refuseWrite } from './language/errors.js';
export { getFor } from './language/inherited.js';
export { iterateKeys, stepKeys } from './language/iterate.js';
export { get } from './language/get.js';
export { construct, defineClass, has, isInstance, put, remove, toKey, withLength } from './language/properties.js';

/** The names that an application may use. Those with two underscores are what its newer syntax is rewritten to call. */
export const GLOBALS = {
  Array: JsArray,
  ArrayBuffer: JsArrayBuffer,
  Boolean: JsBoolean,
  DataView: JsDataView,
  Date: JsDate,
  Error: errors.JsPlainError,
  Float32Array: typed.JsFloat32Array,
  Float64Array: typed.JsFloat64Array,
  Function: JsFunction,
  Int16Array: typed.JsInt16Array,
  Int32Array: typed.JsInt32Array,
  Int8Array: typed.JsInt8Array,
  JSON: JsJSON,
  Map: JsMap,
  Math: JsMath,
  Number: JsNumber,
  Object: JsObject,
  Promise: JsPromise,
  RangeError: errors.JsRangeError,
  ReferenceError: errors.JsReferenceError,
  RegExp: JsRegExp,
  Set: JsSet,
  String: JsString,
  Symbol: JsSymbol,
  SyntaxError: errors.JsSyntaxError,
  TextDecoder: typed.JsTextDecoder,
  TextEncoder: typed.JsTextEncoder,
  TypeError: errors.JsTypeError,
  Uint16Array: typed.JsUint16Array,
  Uint32Array: typed.JsUint32Array,
  Uint8Array: typed.JsUint8Array,
  Uint8ClampedArray: typed.JsUint8ClampedArray,
  URIError: errors.JsURIError,
  WeakMap: JsMap,
  WeakSet: JsSet,
  changeInterval: changeTimer,
  clearInterval: stopTimer,
  clearTimeout: stopTimer,
  console: boardConsole,
  decodeURIComponent: decodeComponent,
  encodeURIComponent: encodeComponent,
  globalThis: emptyGlobal,
  isFinite: isFiniteValue,
  isNaN: isNoNumber,
  parseFloat: parseDecimal,
  parseInt: parseInteger,
  queueMicrotask: queueJob,
  setInterval: startInterval,
  setTimeout: startTimeout,
  __assign: assign,
  __awaiter: runAsync,
  __extends: inherit,
  __inherited: inheritedPlace,
  __iterate: iterate,
  __read: listOf,
  __spreadArray: appendAll,
  __step: step,
  __values: iteratorOf,
};
