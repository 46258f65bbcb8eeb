/** Dates as text: in the ISO form, and with the names of days and months. */
import { zeros } from '../language/decimal.js';
import { rangeError } from '../language/errors.js';
import { peek, readDigits, readSign, take, valueOfDigits } from '../language/parse-number.js';
import type { Reader } from '../language/parse-number.js';
import { Field, fieldsOf, fromLocal, localFieldsOf, msOf, zoneMs } from './calendar.js';

/** What comes before each field in an ISO date, but for the first. */
const SEPARATORS = ' --T::.';
const DAY_NAMES = 'SunMonTueWedThuFriSat';
const MONTH_NAMES = 'JanFebMarAprMayJunJulAugSepOctNovDec';

function readWhole(reader: Reader): number {
  return valueOfDigits(readDigits(reader, 10), 10);
}

/** Applies the rest of the text to `ms`: `Z`, an offset such as `+04:30` or `+0430`, or nothing for local time. */
function inZone(reader: Reader, ms: number): number {
  if (peek(reader) < 0) return fromLocal(ms);
  if (take(reader, 'Z')) return peek(reader) < 0 ? ms : NaN;
  const sign = readSign(reader);
  const digits = readDigits(reader, 10);
  const first = valueOfDigits(digits, 10);
  const isJoined = digits.length === 4;
  const hours = isJoined ? quotient(first, 100) : first;
  const minutes = isJoined ? first % 100 : take(reader, ':') ? readWhole(reader) : 0;
  return peek(reader) < 0 ? ms - sign * (60 * hours + minutes) * 60000 : NaN;
}

/** The form that `toISOString` gives, which may end early and may have an offset from UTC. */
export function parseIso(text: string): number {
  const reader = { text, at: 0 };
  const fields: number[] = [];
  do append(fields, fields.length === Field.Milliseconds ? readMilliseconds(reader) : readWhole(reader));
  while (fields.length < SEPARATORS.length && take(reader, cutText(SEPARATORS, fields.length, fields.length + 1)));
  const most = [9999, 12, 31, 24, 59, 59, 999];
  for (let i = 0; i < fields.length; i++) if (fields[i] > most[i] || (i > 0 && i < 3 && fields[i] < 1)) return NaN;
  if (fields.length > 1) fields[Field.Month]--;
  // A day with no time of day is in UTC.
  return fields.length <= Field.Hours && peek(reader) < 0 ? msOf(fields) : inZone(reader, msOf(fields));
}

function skipSpaces(reader: Reader): void {
  while (peek(reader) === 32 || peek(reader) === 44) reader.at++;
}

/** The place among `names` of the word that comes next, by its first three letters. NaN leaves the word unread. */
function readName(reader: Reader, names: string): number {
  skipSpaces(reader);
  const start = reader.at;
  const word = changeCase(readDigits(reader, 36), false);
  const at = word.length < 3 ? -1 : searchText(changeCase(names, false), cutText(word, 0, 3), 0);
  if (at >= 0 && at % 3 === 0) return quotient(at, 3);
  reader.at = start;
  return NaN;
}

/** As in `Mon, 25 Dec 1995 13:30:00 +0430` and `Aug 9, 1995`. */
export function parseWritten(text: string): number {
  const reader = { text, at: 0 };
  readName(reader, DAY_NAMES);
  let month = readName(reader, MONTH_NAMES);
  skipSpaces(reader);
  const day = readWhole(reader);
  if (month !== month) month = readName(reader, MONTH_NAMES);
  skipSpaces(reader);
  const fields = [readWhole(reader), month, day >= 1 && day <= 31 ? day : NaN];
  skipSpaces(reader);
  if (peek(reader) >= 48 && peek(reader) <= 57) {
    do append(fields, readWhole(reader));
    while (fields.length <= Field.Seconds && take(reader, ':'));
    if (take(reader, '.')) append(fields, readMilliseconds(reader));
  }
  skipSpaces(reader);
  const isUtc = (take(reader, 'GMT') || take(reader, 'UTC')) && peek(reader) < 0;
  return isUtc ? msOf(fields) : inZone(reader, msOf(fields));
}

function readMilliseconds(reader: Reader): number {
  const digits = readDigits(reader, 10);
  return digits === '' ? NaN : valueOfDigits(cutText(digits + '00', 0, 3), 10);
}

function padded(value: number, width: number): string {
  const digits = integerText(value);
  return zeros(width - digits.length) + digits;
}

/** With no zone at its end. */
export function isoText(ms: number): string {
  if (ms !== ms) throw rangeError('Invalid time value');
  const fields = fieldsOf(ms);
  const year = fields[Field.FullYear];
  let text = year < 0 ? '-' + padded(0 - year, 6) : year > 9999 ? '+' + padded(year, 6) : padded(year, 4);
  fields[Field.Month]++;
  for (let i = 1; i < SEPARATORS.length; i++)
    text += cutText(SEPARATORS, i, i + 1) + padded(fields[i], i === Field.Milliseconds ? 3 : 2);
  return text;
}

function nameAt(names: string, at: number): string {
  return cutText(names, 3 * at, 3 * at + 3);
}

/** As in `Sun, 09 Sep 2001 01:46:40 GMT`, or for local time `Sun Sep 09 2001 01:46:40 GMT+0000`. */
export function writtenText(ms: number, isLocal: boolean): string {
  if (ms !== ms) return 'Invalid Date';
  const fields = isLocal ? localFieldsOf(ms) : fieldsOf(ms);
  const day = padded(fields[Field.Date], 2);
  const month = nameAt(MONTH_NAMES, fields[Field.Month]);
  const year = fields[Field.FullYear];
  let text = nameAt(DAY_NAMES, fields[Field.Day]) + (isLocal ? ' ' + month + ' ' + day : ', ' + day + ' ' + month);
  text += year < 0 ? ' -' + padded(0 - year, 4) : ' ' + padded(year, 4);
  for (let i = Field.Hours; i <= Field.Seconds; i++) text += (i === Field.Hours ? ' ' : ':') + padded(fields[i], 2);
  return text + ' GMT' + (isLocal ? zoneText(ms) : '');
}

/** As in `+0430`. */
export function zoneText(ms: number): string {
  const ahead = int32(zoneMs(ms) / 60000);
  const minutes = ahead < 0 ? 0 - ahead : ahead;
  return (ahead < 0 ? '-' : '+') + padded(100 * quotient(minutes, 60) + (minutes % 60), 4);
}
