/** `Date`. Local time is UTC, unless the application sets Espruino's time zone. */
import { isObject, toNumber, toText } from '../language/convert.js';
import { clip, Field, fieldsOf, fromLocal, localFieldsOf, msOf, zoneMs } from './calendar.js';
import { isoText, parseIso, parseWritten, writtenText, zoneText } from './date-text.js';

/** Replaces the fields from `first` on, up to the last of the day or of the time. An invalid date is mended only by its year. */
function setFields(date: JsDate, first: Field, given: unknown[], isLocal: boolean): number {
  const ms = isLocal ? date.$ms + zoneMs(date.$ms) : date.$ms;
  const fields: unknown[] = fieldsOf(first === Field.FullYear && ms !== ms ? 0 : ms);
  const last = first <= Field.Date ? Field.Date : Field.Milliseconds;
  fields[first] = given[0];
  for (let i = 1; i < given.length && first + i <= last; i++) fields[first + i] = given[i];
  resize(fields, Field.Day);
  date.$ms = isLocal ? fromLocal(msOf(fields)) : msOf(fields);
  return date.$ms;
}

export class JsDate {
  $ms: number;

  constructor(...given: unknown[]) {
    const first = given[0];
    if (given.length === 0) this.$ms = dateMs();
    else if (given.length > 1) this.$ms = fromLocal(applyFunction(JsDate.UTC, undefined, given) as number);
    else if (isObject(first) && first.$kind === 'Date') this.$ms = first.$ms as number;
    else if (typeof first !== 'string') this.$ms = clip(toNumber(first));
    // The build supplies `$parse` if the types show that a date is made from text.
    else this.$ms = ((builtIn('DateConstructor', '$parse', undefined) ?? parseIso) as typeof parseIso)(first);
  }

  static now(): number {
    return dateMs();
  }

  static parse(text: unknown): number {
    const ms = parseIso(toText(text));
    return ms === ms ? ms : parseWritten(toText(text));
  }

  static $parse(text: string): number {
    return JsDate.parse(text);
  }

  static $zoneMs(ms: number): number {
    return 0 - askNativeDate(ms, 'getTimezoneOffset') * 60000;
  }

  static UTC(...given: unknown[]): number {
    const year = toNumber(given[0]);
    if (year >= 0 && year < 100) given[0] = year + 1900;
    return msOf(given);
  }

  getTime(): number {
    return this.$ms;
  }

  setTime(ms: unknown): number {
    this.$ms = clip(toNumber(ms));
    return this.$ms;
  }

  $valueOf(): number {
    return this.$ms;
  }

  getTimezoneOffset(): number {
    return 0 - zoneMs(this.$ms) / 60000;
  }

  getFullYear(): number {
    return localFieldsOf(this.$ms)[Field.FullYear];
  }

  getUTCFullYear(): number {
    return fieldsOf(this.$ms)[Field.FullYear];
  }

  getMonth(): number {
    return localFieldsOf(this.$ms)[Field.Month];
  }

  getUTCMonth(): number {
    return fieldsOf(this.$ms)[Field.Month];
  }

  getDate(): number {
    return localFieldsOf(this.$ms)[Field.Date];
  }

  getUTCDate(): number {
    return fieldsOf(this.$ms)[Field.Date];
  }

  getHours(): number {
    return localFieldsOf(this.$ms)[Field.Hours];
  }

  getUTCHours(): number {
    return fieldsOf(this.$ms)[Field.Hours];
  }

  getMinutes(): number {
    return localFieldsOf(this.$ms)[Field.Minutes];
  }

  getUTCMinutes(): number {
    return fieldsOf(this.$ms)[Field.Minutes];
  }

  getSeconds(): number {
    return localFieldsOf(this.$ms)[Field.Seconds];
  }

  getUTCSeconds(): number {
    return fieldsOf(this.$ms)[Field.Seconds];
  }

  getMilliseconds(): number {
    return localFieldsOf(this.$ms)[Field.Milliseconds];
  }

  getUTCMilliseconds(): number {
    return fieldsOf(this.$ms)[Field.Milliseconds];
  }

  getDay(): number {
    return localFieldsOf(this.$ms)[Field.Day];
  }

  getUTCDay(): number {
    return fieldsOf(this.$ms)[Field.Day];
  }

  setFullYear(...given: unknown[]): number {
    return setFields(this, Field.FullYear, given, true);
  }

  setUTCFullYear(...given: unknown[]): number {
    return setFields(this, Field.FullYear, given, false);
  }

  setMonth(...given: unknown[]): number {
    return setFields(this, Field.Month, given, true);
  }

  setUTCMonth(...given: unknown[]): number {
    return setFields(this, Field.Month, given, false);
  }

  setDate(...given: unknown[]): number {
    return setFields(this, Field.Date, given, true);
  }

  setUTCDate(...given: unknown[]): number {
    return setFields(this, Field.Date, given, false);
  }

  setHours(...given: unknown[]): number {
    return setFields(this, Field.Hours, given, true);
  }

  setUTCHours(...given: unknown[]): number {
    return setFields(this, Field.Hours, given, false);
  }

  setMinutes(...given: unknown[]): number {
    return setFields(this, Field.Minutes, given, true);
  }

  setUTCMinutes(...given: unknown[]): number {
    return setFields(this, Field.Minutes, given, false);
  }

  setSeconds(...given: unknown[]): number {
    return setFields(this, Field.Seconds, given, true);
  }

  setUTCSeconds(...given: unknown[]): number {
    return setFields(this, Field.Seconds, given, false);
  }

  setMilliseconds(...given: unknown[]): number {
    return setFields(this, Field.Milliseconds, given, true);
  }

  setUTCMilliseconds(...given: unknown[]): number {
    return setFields(this, Field.Milliseconds, given, false);
  }

  toISOString(): string {
    return isoText(this.$ms) + 'Z';
  }

  toJSON(): string | null {
    return this.$ms === this.$ms ? isoText(this.$ms) + 'Z' : null;
  }

  toString(): string {
    return writtenText(this.$ms, true);
  }

  toUTCString(): string {
    return writtenText(this.$ms, false);
  }

  /** This and the next are Espruino's additions. */
  toLocalISOString(): string {
    return isoText(this.$ms + zoneMs(this.$ms)) + zoneText(this.$ms);
  }

  getIsDST(): number {
    return askNativeDate(this.$ms, 'getIsDST');
  }
}
