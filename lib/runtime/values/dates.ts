// Dates as numbers, as parts and as the text of `CStr`.
import type { Bytes } from "../../os/bytes.ts";
import { GbError } from "../errors.ts";
import { calendarDay, dayNumber } from "./calendar.ts";
import { readClock, timeZone } from "./time_zone.ts";
import { padded } from "./numbers.ts";

export const DAY = 86_400_000;

/** Gambas counts 1 January 4801 BC as day 1. Day 0 holds the times that have no date. */
const UNIX_DAY = 2_472_692;
const UNIX_EPOCH = UNIX_DAY * DAY;
/** That year lacks its leap day, so the two months before this come a day late. */
const FIRST_MARCH = 60 * DAY;
const FIRST_YEAR = -4801;
const LAST_YEAR = 9999;

/** A time without a date has the year, month and day 0. Years before 1 start at -1. */
export interface DateParts {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly millisecond: number;
}

function invalidDate(): never {
  throw new GbError("Invalid date", 33);
}

export function dateFromUnix(milliseconds: number): number {
  return Math.floor(milliseconds) + UNIX_EPOCH;
}

export function dateToUnix(date: number): number {
  return date - UNIX_EPOCH;
}

export function dateToFloat(date: number): number {
  const day = Math.floor(date / DAY);
  return day + (date - day * DAY) / DAY;
}

export function floatToDate(days: number): number {
  const day = Math.floor(days);
  return day * DAY + Math.floor((days - day) * DAY + 0.5);
}

export function now(): number {
  return dateFromUnix(readClock());
}

/** What a local clock shows, as if it were a UTC date. A time without a date has no zone. */
export function toLocal(date: number): number {
  return date < DAY ? date : date + timeZone().offset;
}

function splitDate(date: number): DateParts {
  const days = Math.floor(date / DAY);
  const time = date - days * DAY | 0;
  const dated = date >= DAY && date <= Number.MAX_SAFE_INTEGER;
  const { year, month, day } = calendarDay(
    dated ? days - UNIX_DAY - (date < FIRST_MARCH ? 1 : 0) | 0 : 0,
  );
  return {
    year: dated ? (year > 0 ? year : year - 1) : 0,
    month: dated ? month : 0,
    day: dated ? day : 0,
    hour: time / 3_600_000 | 0,
    minute: (time / 60_000 | 0) % 60,
    second: (time / 1000 | 0) % 60,
    millisecond: time % 1000,
  };
}

/** `Year`, `Month` and `Day` mostly ask about the same date in turn. */
const latest: { date: number; parts?: DateParts } = { date: NaN, parts: undefined };

export function localParts(date: number): DateParts {
  const local = toLocal(date);
  if (local !== latest.date) latest.parts = splitDate(latest.date = local);
  return latest.parts!;
}

/** From 0 for Sunday, in local time. */
export function weekDay(date: number): number {
  const day = Math.floor(toLocal(date) / DAY) | 0;
  return day > 0 ? (day - 1) % 7 : 0;
}

/** Gambas has no year 0. */
function unixDay(year: number, month: number, day: number): number {
  return dayNumber(year < 0 ? year + 1 : year, month, day);
}

export function daysInMonth(year: number, month: number): number {
  return month === 2 ? unixDay(year, 3, 1) - unixDay(year, 2, 1) : 30 + (month + (month >> 3) & 1);
}

function within(value: number, least: number, most: number): boolean {
  return value >= least && value <= most;
}

/** The date that a clock `offset` ahead of UTC shows as these parts, if there is one. */
function joinDate(parts: DateParts, offset: number): number | undefined {
  const { year, month, day, hour, minute, second, millisecond } = parts;
  if (!within(hour, 0, 23) || !within(minute, 0, 59) || !within(second, 0, 59)) return undefined;
  const time = ((hour * 60 + minute) * 60 + second) * 1000 + millisecond;
  if (year === 0) return time;
  if (!within(year, FIRST_YEAR, LAST_YEAR) || !within(month, 1, 12)) return undefined;
  if (!within(day, 1, daysInMonth(year, month))) return undefined;
  const midnight = dateFromUnix(unixDay(year, month, day) * DAY);
  return (midnight < FIRST_MARCH ? midnight + DAY : midnight) + time - offset;
}

export function localDate(parts: DateParts): number {
  return joinDate(parts, timeZone().offset) ?? invalidDate();
}

const digitPairs: Bytes[] = new Array(100);

export function twoDigits(value: number): Bytes {
  return digitPairs[value] ??= value < 10 ? "0" + value : String(value);
}

/** The thousandths of a second without trailing zeros. */
export function fractionDigits(millisecond: number): Bytes {
  return String(millisecond).padStart(3, "0").replace(/0+$/, "");
}

/** `CStr` of a date: UTC, without a time of midnight. */
export function dateToString(date: number): Bytes {
  if (date === 0) return "";
  const { year, month, day, hour, minute, second, millisecond } = splitDate(date);
  const time = `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}` +
    (millisecond ? `.${fractionDigits(millisecond)}` : "");
  if (date > 0 && date < DAY) return time;
  const yearText = year < 0 ? `-${String(-year).padStart(3, "0")}` : padded("" + year, 4, "0");
  const calendar = `${twoDigits(month)}/${twoDigits(day)}/${yearText}`;
  return date % DAY === 0 ? calendar : `${calendar} ${time}`;
}

/** As `CStr` writes it, which is quicker to read by position. */
const FULL_DATE = /^\d\d\/\d\d\/\d{4}(?: \d\d:\d\d:\d\d)?$/;
const DATE = /^[\t-\r ]*([-+]?\d+)\/([-+]?\d+)(?:\/([-+]?\d+)|(?=[\t-\r ]|$))/;
const TIME =
  /^[\t-\r ]*([-+]?\d+):([-+]?\d+)(?::([-+]?\d+)(?:\.(\d{1,3}))?|(?=[\t-\r ]|$))[\t-\r ]*/;
const ZONE = /^(?:UTC|GMT)(?:([-+])(\d\d?)(?::([0-5]\d))?)?$/;
const BLANK = /^[\t-\r ]*$/;

/** `CDate` of a string: `month/day/year hour:minute:second`, in UTC unless it names a zone. */
export function parseDate(text: Bytes, offset = 0): number | undefined {
  if (text === "") return 0;
  if (FULL_DATE.test(text)) return joinDate(fullDateParts(text), offset);
  const date = DATE.exec(text);
  const afterDate = text.slice(date?.[0].length);
  const time = TIME.exec(afterDate);
  if (!date && !time) return undefined;
  const rest = afterDate.slice(time?.[0].length);
  const zone = BLANK.test(rest) ? offset : date && time ? parseZone(rest) : undefined;
  if (zone === undefined) return undefined;
  const [, hour = "0", minute = "0", second = "0", fraction = ""] = time ?? [];
  return joinDate({
    year: date ? parseYear(date[3]) : 0,
    month: Number(date?.[1]),
    day: Number(date?.[2]),
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    millisecond: Number(fraction.padEnd(3, "0")),
  }, zone);
}

function fullDateParts(text: Bytes): DateParts {
  const pair = (at: number) =>
    at < text.length ? (text.charCodeAt(at) & 15) * 10 + (text.charCodeAt(at + 1) & 15) : 0;
  return {
    year: pair(6) * 100 + pair(8),
    month: pair(0),
    day: pair(3),
    hour: pair(11),
    minute: pair(14),
    second: pair(17),
    millisecond: 0,
  };
}

/** A year of two digits lies between 1931 and 2030, unless it starts with a zero. */
function parseYear(text: Bytes | undefined): number {
  if (text === undefined) return localParts(now()).year;
  const year = Number(text);
  if (!within(year, 0, 99) || /^[-+]?0/.test(text)) return year;
  return year + (year > 30 ? 1900 : 2000);
}

function parseZone(text: Bytes): number | undefined {
  const zone = ZONE.exec(text);
  if (!zone) return undefined;
  const [, sign, hours = "0", minutes = "0"] = zone;
  if (Number(hours) > 24) return undefined;
  return (sign === "-" ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes));
}
