/** Between milliseconds since 1970 and the fields of a date. */
import { toInteger, toNumber } from '../language/convert.js';

export const enum Field {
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

export function clip(ms: number): number {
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

export function msOf(given: unknown[]): number {
  const fields = [NaN, 0, 1, 0, 0, 0, 0];
  for (let i = 0; i < given.length; i++) {
    const value = toNumber(given[i]);
    fields[i] = value - value === 0 ? toInteger(value) : NaN;
  }
  const days = daysBefore(fields[Field.FullYear], fields[Field.Month]) + fields[Field.Date] - 1;
  const seconds = (fields[Field.Hours] * 60 + fields[Field.Minutes]) * 60 + fields[Field.Seconds];
  return clip(days * DAY_MS + seconds * 1000 + fields[Field.Milliseconds]);
}

export function fieldsOf(ms: number): number[] {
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

/** How far local time is ahead of UTC. The build supplies `$zoneMs` only to an application that sets a time zone. */
export function zoneMs(ms: number): number {
  const ask = builtIn('DateConstructor', '$zoneMs', undefined) as ((ms: number) => number) | undefined;
  return ask === undefined || ms !== ms ? 0 : ask(ms);
}

export function localFieldsOf(ms: number): number[] {
  return fieldsOf(ms + zoneMs(ms));
}

export function fromLocal(localMs: number): number {
  return localMs - zoneMs(localMs - zoneMs(localMs));
}
