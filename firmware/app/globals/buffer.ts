/** `ArrayBuffer` and `DataView`, and numbers as bytes. */
import { toInteger, toNumber, toPosition } from '../language/convert.js';
import { scaleByTwo, toBinary } from '../language/decimal.js';
import { rangeError } from '../language/errors.js';
import { toLength } from '../language/properties.js';
import { JsMath } from './math.js';
import { absolute } from './number.js';

/** Where a number lies. `first` is its least significant byte, and `direction` leads to the next. */
export interface Place {
  readonly bytes: ByteStore;
  readonly first: number;
  readonly direction: number;
  readonly size: number;
}

export function readUnsigned(place: Place): number {
  let value = 0;
  for (let i = place.size - 1; i >= 0; i--)
    value = value * 256 + byteAt(place.bytes, place.first + i * place.direction);
  return value;
}

export function readSigned(place: Place): number {
  const spare = 32 - 8 * place.size;
  return (int32(readUnsigned(place)) << spare) >> spare;
}

export function writeInteger(place: Place, value: number): void {
  const bits = int32(value);
  for (let i = 0; i < place.size; i++)
    setByte(place.bytes, place.first + i * place.direction, (bits >> (8 * i)) & 0xff);
}

/** For `Uint8ClampedArray`, which rounds a tie to the even number. */
export function writeClamped(place: Place, value: number): void {
  const within = value > 255 ? 255 : value > 0 ? value : 0;
  const whole = int32(within);
  const rest = within - whole;
  writeInteger(place, rest > 0.5 || (rest === 0.5 && (whole & 1) === 1) ? whole + 1 : whole);
}

/** A float's last two bytes hold its sign, its exponent and the top of its fraction. The others are the fraction's rest. */
function partOf(place: Place, isHead: boolean): Place {
  const rest = place.size - 2;
  return {
    bytes: place.bytes,
    first: place.first + (isHead ? rest * place.direction : 0),
    direction: place.direction,
    size: isHead ? 2 : rest,
  };
}

export function readFloat(place: Place): number {
  const topBits = place.size === 4 ? 7 : 4;
  const restBits = 8 * (place.size - 2);
  const head = readUnsigned(partOf(place, true));
  const most = 0x7fff >> topBits;
  const exponent = (head >> topBits) & most;
  const top = (head & ((1 << topBits) - 1)) + (exponent === 0 || exponent === most ? 0 : 1 << topBits);
  const whole = scaleByTwo(top, restBits) + readUnsigned(partOf(place, false));
  const unit = (exponent === 0 ? 1 : exponent) - (most >> 1) - topBits - restBits;
  return times(head > 0x7fff ? -1 : 1, exponent < most ? scaleByTwo(whole, unit) : whole === 0 ? Infinity : NaN);
}

export function writeFloat(place: Place, given: number): void {
  const value = place.size === 4 ? JsMath.fround(given) : given;
  const topBits = place.size === 4 ? 7 : 4;
  const restBits = 8 * (place.size - 2);
  const most = 0x7fff >> topBits;
  const size = absolute(value);
  let head = value !== value ? (2 * most + 1) << (topBits - 1) : size === 0 ? 0 : most << topBits;
  let rest = 0;
  if (size > 0 && size < Infinity) {
    const biased = toBinary(size).exponent + 52 + (most >> 1);
    const exponent = biased < 1 ? 1 : biased;
    const whole = scaleByTwo(size, topBits + restBits + (most >> 1) - exponent);
    const top = int32(scaleByTwo(whole, 0 - restBits));
    // The fraction's leading 1 adds itself to the exponent.
    head = ((exponent - 1) << topBits) + top;
    rest = whole - scaleByTwo(top, restBits);
  }
  writeInteger(partOf(place, true), value < 0 || 1 / value < 0 ? head | 0x8000 : head);
  for (let i = 0; i < place.size - 2; i++) {
    setByte(place.bytes, place.first + i * place.direction, int32(rest) & 0xff);
    rest = roundDown(rest / 256);
  }
}

function placeIn(view: JsDataView, index: unknown, size: number, isLittle: boolean): Place {
  const at = toInteger(index);
  if (at < 0 || at + size > view.byteLength) throw rangeError('Offset is outside the bounds of the DataView');
  const first = view.byteOffset + at + (isLittle ? 0 : size - 1);
  return { bytes: view.buffer.$bytes, first, direction: isLittle ? 1 : -1, size };
}

export class JsArrayBuffer {
  readonly byteLength: number;
  $bytes: ByteStore;

  constructor(length: unknown) {
    this.byteLength = toLength(toInteger(length));
    this.$bytes = newBytes(this.byteLength);
  }

  static isView(value: unknown): boolean {
    const kind = typeof value === 'object' && value !== null ? (value as Properties).$kind : undefined;
    return kind === 'TypedArray' || kind === 'DataView';
  }

  slice(start: unknown, end: unknown): JsArrayBuffer {
    const from = toPosition(start, this.byteLength, 0);
    const to = toPosition(end, this.byteLength, this.byteLength);
    const copy = new JsArrayBuffer(to > from ? to - from : 0);
    for (let at = from; at < to; at++) setByte(copy.$bytes, at - from, byteAt(this.$bytes, at));
    return copy;
  }
}

export class JsDataView {
  readonly buffer: JsArrayBuffer;
  readonly byteOffset: number;
  readonly byteLength: number;

  constructor(buffer: JsArrayBuffer, offset: unknown, length: unknown) {
    this.buffer = buffer;
    this.byteOffset = toInteger(offset);
    this.byteLength = length === undefined ? buffer.byteLength - this.byteOffset : toInteger(length);
    if (this.byteOffset < 0 || this.byteLength < 0 || this.byteOffset + this.byteLength > buffer.byteLength)
      throw rangeError('Invalid DataView length');
  }

  getInt8(at: unknown): number {
    return readSigned(placeIn(this, at, 1, true));
  }

  setInt8(at: unknown, value: unknown): void {
    writeInteger(placeIn(this, at, 1, true), toNumber(value));
  }

  getUint8(at: unknown): number {
    return readUnsigned(placeIn(this, at, 1, true));
  }

  setUint8(at: unknown, value: unknown): void {
    writeInteger(placeIn(this, at, 1, true), toNumber(value));
  }

  getInt16(at: unknown, isLittle: unknown): number {
    return readSigned(placeIn(this, at, 2, isTruthy(isLittle)));
  }

  setInt16(at: unknown, value: unknown, isLittle: unknown): void {
    writeInteger(placeIn(this, at, 2, isTruthy(isLittle)), toNumber(value));
  }

  getUint16(at: unknown, isLittle: unknown): number {
    return readUnsigned(placeIn(this, at, 2, isTruthy(isLittle)));
  }

  setUint16(at: unknown, value: unknown, isLittle: unknown): void {
    writeInteger(placeIn(this, at, 2, isTruthy(isLittle)), toNumber(value));
  }

  getInt32(at: unknown, isLittle: unknown): number {
    return readSigned(placeIn(this, at, 4, isTruthy(isLittle)));
  }

  setInt32(at: unknown, value: unknown, isLittle: unknown): void {
    writeInteger(placeIn(this, at, 4, isTruthy(isLittle)), toNumber(value));
  }

  getUint32(at: unknown, isLittle: unknown): number {
    return readUnsigned(placeIn(this, at, 4, isTruthy(isLittle)));
  }

  setUint32(at: unknown, value: unknown, isLittle: unknown): void {
    writeInteger(placeIn(this, at, 4, isTruthy(isLittle)), toNumber(value));
  }

  getFloat32(at: unknown, isLittle: unknown): number {
    return readFloat(placeIn(this, at, 4, isTruthy(isLittle)));
  }

  setFloat32(at: unknown, value: unknown, isLittle: unknown): void {
    writeFloat(placeIn(this, at, 4, isTruthy(isLittle)), toNumber(value));
  }

  getFloat64(at: unknown, isLittle: unknown): number {
    return readFloat(placeIn(this, at, 8, isTruthy(isLittle)));
  }

  setFloat64(at: unknown, value: unknown, isLittle: unknown): void {
    writeFloat(placeIn(this, at, 8, isTruthy(isLittle)), toNumber(value));
  }
}
