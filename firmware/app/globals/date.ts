/** `Date`. A board has no time zone, so its local time is UTC. */
import { isObject, toInteger, toNumber } from '../language/convert.js';
import { zeros } from '../language/decimal.js';
import { rangeError } from '../language/errors.js';
import { peek, readDigits, readSign, take, valueOfDigits } from '../language/parse-number.js';

const enum Field {
  FullYear,
  Month,
  Date,
  Hours,
  Minutes,
  Seconds,
  Milliseconds,
  Day,
}

const DAY_MS = 86400000;
/** JavaScript's dates lie within 100 million days of 1970. */
const FURTHEST_MS = 8.64e15;
/** What comes before each field in an ISO date, but for the first. */
const SEPARATORS = ' --T::.';

function clip(ms: number): number {
  return ms >= 0 - FURTHEST_MS && ms <= FURTHEST_MS ? toInteger(ms) : NaN;
}

/** From 1970 to the first day of a month, which may lie outside 0 to 11. */
function daysBefore(year: number, month: number): number {
  // A year that starts in March has its leap day last.
  const years = year + roundDown((month - 2) / 12);
  const months = month - 2 - 12 * (years - year);
  const leapDays = roundDown(years / 4) - roundDown(years / 100) + roundDown(years / 400);
  return 365 * years + leapDays + roundDown((153 * months + 2) / 5) - 719468;
}

function msOf(given: unknown[]): number {
  const fields = [NaN, 0, 1, 0, 0, 0, 0];
  for (let i = 0; i < given.length; i++) {
    const value = toNumber(given[i]);
    fields[i] = value - value === 0 ? toInteger(value) : NaN;
  }
  const days = daysBefore(fields[Field.FullYear], fields[Field.Month]) + fields[Field.Date] - 1;
  const seconds = (fields[Field.Hours] * 60 + fields[Field.Minutes]) * 60 + fields[Field.Seconds];
  return clip(days * DAY_MS + seconds * 1000 + fields[Field.Milliseconds]);
}

function fieldsOf(ms: number): number[] {
  if (ms !== ms) return [ms, ms, ms, ms, ms, ms, ms, ms];
  const days = int32(roundDown(ms / DAY_MS));
  let year = int32(roundDown(days / 365.2425)) + 1971;
  while (daysBefore(year, 0) > days) year--;
  let month = quotient(int32(days - daysBefore(year, 0)), 31);
  while (daysBefore(year, month + 1) <= days) month++;
  const rest = int32(ms - days * DAY_MS);
  const day = int32(days - daysBefore(year, month)) + 1;
  const seconds = quotient(rest, 1000);
  return [
    year,
    month,
    day,
    quotient(seconds, 3600),
    quotient(seconds, 60) % 60,
    seconds % 60,
    rest % 1000,
    ((days % 7) + 11) % 7,
  ];
}

/** Only the form that `toISOString` gives, which may end early and may have an offset from UTC. */
function parseDate(text: string): number {
  const reader = { text, at: 0 };
  const fields: number[] = [];
  do {
    const digits = readDigits(reader, 10);
    const isFraction = fields.length === Field.Milliseconds && digits !== '';
    append(fields, valueOfDigits(isFraction ? cutText(digits + '00', 0, 3) : digits, 10));
  } while (fields.length < SEPARATORS.length && take(reader, cutText(SEPARATORS, fields.length, fields.length + 1)));
  const most = [9999, 12, 31, 24, 59, 59, 999];
  for (let i = 0; i < fields.length; i++) if (fields[i] > most[i] || (i > 0 && i < 3 && fields[i] < 1)) return NaN;
  if (fields.length > 1) fields[Field.Month]--;
  let offsetMinutes = 0;
  if (!take(reader, 'Z') && peek(reader) >= 0) {
    const sign = readSign(reader);
    const hours = valueOfDigits(readDigits(reader, 10), 10);
    offsetMinutes = take(reader, ':') ? sign * (60 * hours + valueOfDigits(readDigits(reader, 10), 10)) : NaN;
  }
  return peek(reader) < 0 ? msOf(fields) - offsetMinutes * 60000 : NaN;
}

function padded(value: number, width: number): string {
  const digits = integerText(value);
  return zeros(width - digits.length) + digits;
}

function isoText(ms: number): string {
  if (ms !== ms) throw rangeError('Invalid time value');
  const fields = fieldsOf(ms);
  const year = fields[Field.FullYear];
  let text = year < 0 ? '-' + padded(0 - year, 6) : year > 9999 ? '+' + padded(year, 6) : padded(year, 4);
  fields[Field.Month]++;
  for (let i = 1; i < SEPARATORS.length; i++)
    text += cutText(SEPARATORS, i, i + 1) + padded(fields[i], i === Field.Milliseconds ? 3 : 2);
  return text + 'Z';
}

/** Replaces the fields from `first` on, up to the last of the day or of the time. An invalid date is mended only by its year. */
function setFields(date: JsDate, first: Field, given: unknown[]): number {
  const fields: unknown[] = fieldsOf(first === Field.FullYear && date.$ms !== date.$ms ? 0 : date.$ms);
  const last = first <= Field.Date ? Field.Date : Field.Milliseconds;
  fields[first] = given[0];
  for (let i = 1; i < given.length && first + i <= last; i++) fields[first + i] = given[i];
  resize(fields, Field.Day);
  date.$ms = msOf(fields);
  return date.$ms;
}

export class JsDate {
  $ms: number;

  constructor(...given: unknown[]) {
    const first = given[0];
    if (given.length === 0) this.$ms = dateMs();
    else if (given.length > 1) this.$ms = applyFunction(JsDate.UTC, undefined, given) as number;
    else if (isObject(first) && first.$kind === 'Date') this.$ms = first.$ms as number;
    else this.$ms = typeof first === 'string' ? parseDate(first) : clip(toNumber(first));
  }

  static now(): number {
    return dateMs();
  }

  static parse(text: string): number {
    return parseDate(text);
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
    return 0;
  }

  getFullYear(): number {
    return fieldsOf(this.$ms)[Field.FullYear];
  }

  getUTCFullYear(): number {
    return fieldsOf(this.$ms)[Field.FullYear];
  }

  getMonth(): number {
    return fieldsOf(this.$ms)[Field.Month];
  }

  getUTCMonth(): number {
    return fieldsOf(this.$ms)[Field.Month];
  }

  getDate(): number {
    return fieldsOf(this.$ms)[Field.Date];
  }

  getUTCDate(): number {
    return fieldsOf(this.$ms)[Field.Date];
  }

  getHours(): number {
    return fieldsOf(this.$ms)[Field.Hours];
  }

  getUTCHours(): number {
    return fieldsOf(this.$ms)[Field.Hours];
  }

  getMinutes(): number {
    return fieldsOf(this.$ms)[Field.Minutes];
  }

  getUTCMinutes(): number {
    return fieldsOf(this.$ms)[Field.Minutes];
  }

  getSeconds(): number {
    return fieldsOf(this.$ms)[Field.Seconds];
  }

  getUTCSeconds(): number {
    return fieldsOf(this.$ms)[Field.Seconds];
  }

  getMilliseconds(): number {
    return fieldsOf(this.$ms)[Field.Milliseconds];
  }

  getUTCMilliseconds(): number {
    return fieldsOf(this.$ms)[Field.Milliseconds];
  }

  getDay(): number {
    return fieldsOf(this.$ms)[Field.Day];
  }

  getUTCDay(): number {
    return fieldsOf(this.$ms)[Field.Day];
  }

  setFullYear(...given: unknown[]): number {
    return setFields(this, Field.FullYear, given);
  }

  setUTCFullYear(...given: unknown[]): number {
    return setFields(this, Field.FullYear, given);
  }

  setMonth(...given: unknown[]): number {
    return setFields(this, Field.Month, given);
  }

  setUTCMonth(...given: unknown[]): number {
    return setFields(this, Field.Month, given);
  }

  setDate(...given: unknown[]): number {
    return setFields(this, Field.Date, given);
  }

  setUTCDate(...given: unknown[]): number {
    return setFields(this, Field.Date, given);
  }

  setHours(...given: unknown[]): number {
    return setFields(this, Field.Hours, given);
  }

  setUTCHours(...given: unknown[]): number {
    return setFields(this, Field.Hours, given);
  }

  setMinutes(...given: unknown[]): number {
    return setFields(this, Field.Minutes, given);
  }

  setUTCMinutes(...given: unknown[]): number {
    return setFields(this, Field.Minutes, given);
  }

  setSeconds(...given: unknown[]): number {
    return setFields(this, Field.Seconds, given);
  }

  setUTCSeconds(...given: unknown[]): number {
    return setFields(this, Field.Seconds, given);
  }

  setMilliseconds(...given: unknown[]): number {
    return setFields(this, Field.Milliseconds, given);
  }

  setUTCMilliseconds(...given: unknown[]): number {
    return setFields(this, Field.Milliseconds, given);
  }

  toISOString(): string {
    return isoText(this.$ms);
  }

  toJSON(): string | null {
    return this.$ms === this.$ms ? isoText(this.$ms) : null;
  }

  toString(): string {
    return this.$ms === this.$ms ? isoText(this.$ms) : 'Invalid Date';
  }
}
