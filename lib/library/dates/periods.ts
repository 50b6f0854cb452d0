// Adding and counting days, weeks and months.
import { getEnv } from "../../os/environment.ts";
import { badArgument, overflow } from "../../runtime/errors.ts";
import { DAY, daysInMonth, localDate, localParts, weekDay } from "../../runtime/values/dates.ts";

/** The `gb` constants for `DateAdd` and `DateDiff`. */
export const Period = {
  Millisecond: 1,
  Second: 2,
  Minute: 3,
  Hour: 4,
  Day: 5,
  Week: 6,
  WeekDay: 7,
  Month: 8,
  Quarter: 9,
  Year: 10,
} as const;

/** The periods of a fixed length, in milliseconds. */
const LENGTHS: Readonly<Record<number, number>> = {
  [Period.Millisecond]: 1,
  [Period.Second]: 1000,
  [Period.Minute]: 60_000,
  [Period.Hour]: 3_600_000,
  [Period.Day]: DAY,
  [Period.Week]: 7 * DAY,
};

const MONTHS: Readonly<Record<number, number>> = {
  [Period.Month]: 1,
  [Period.Quarter]: 3,
  [Period.Year]: 12,
};

function isMonths(period: number): boolean {
  return period >= Period.Month && period <= Period.Year;
}

export function addPeriods(date: number, period: number, count: number): number {
  if (isMonths(period)) return addMonths(date, count * MONTHS[period]);
  const sum = period === Period.WeekDay
    ? date + daysSpanning(count, weekDay(date)) * DAY
    : date + count * (LENGTHS[period] ?? badArgument());
  return sum < 0 || sum > Number.MAX_SAFE_INTEGER ? overflow() : sum;
}

/** The calendar days that so many working days take, from a day of the week. */
function daysSpanning(workingDays: number, start: number): number {
  const rest = workingDays % 5;
  const weekend = start + rest > 5 ? 2 : start + rest < 1 ? -2 : 0;
  return Math.trunc(workingDays / 5) * 7 + rest + weekend;
}

function addMonths(date: number, count: number): number {
  const parts = localParts(date);
  const months = parts.year * 12 + parts.month - 1 + count;
  const year = Math.floor(months / 12);
  const month = months - year * 12 + 1;
  return localDate({ ...parts, year, month, day: Math.min(parts.day, daysInMonth(year, month)) });
}

export function countPeriods(from: number, to: number, period: number): number {
  const count = isMonths(period)
    ? countCalendarPeriods(from, to, period)
    : period === Period.WeekDay
    ? countWorkingDays(from, to)
    : Math.trunc((to - from) / (LENGTHS[period] ?? badArgument()));
  return (count | 0) === count ? count | 0 : overflow();
}

/** The day of the month does not count. */
function countCalendarPeriods(from: number, to: number, period: number): number {
  const [start, end] = [localParts(from), localParts(to)];
  const length = MONTHS[period];
  return (end.year - start.year) * 12 / length + Math.trunc((end.month - start.month) / length);
}

function countWorkingDays(from: number, to: number): number {
  if (to <= from - DAY) return -countWorkingDays(to, from);
  let count = Math.trunc((to - from) / (7 * DAY)) * 5;
  for (let day = weekDay(from), last = weekDay(to); day !== last; day = (day + 1) % 7) {
    if (day !== 0 && day !== 6) count++;
  }
  return count;
}

/** `System.FirstDayOfWeek`, from 0 for Sunday. A negative value leaves it to the language. */
export const weekRule = { firstDay: -1 };

export function firstDayOfWeek(): number {
  if (weekRule.firstDay >= 0) return weekRule.firstDay;
  return /^(en$|en_|C$|$)/.test(getEnv("LC_ALL") || getEnv("LANG") || "") ? 0 : 1;
}

/** Week 1 is the first with four days in the year, or if `plain` the first whole one. */
export function weekNumber(date: number, firstDay: number, plain: boolean): number {
  if (firstDay < 0 || firstDay > 6) badArgument();
  const parts = { ...localParts(date), month: 1, day: 1, hour: 0, minute: 0, second: 0 };
  const newYear = localDate(parts);
  const daysBefore = (firstDay - weekDay(newYear) + 7) % 7;
  const start = !plain && daysBefore >= 4 ? daysBefore - 7 : daysBefore;
  return Math.floor((Math.floor((date - newYear) / DAY) - start + 7) / 7);
}
