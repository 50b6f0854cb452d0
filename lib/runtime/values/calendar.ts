// The Gregorian calendar, from 12,000 BC on. Days count from 1 January 1970, and there is a year 0.

/** Years here start in March, which puts the leap day last. */
const MARCH_OF_YEAR_ZERO = -719_468;

/** Counting from so long before, all numbers are positive, and V8 divides them as integers. */
const YEARS_BEFORE = 12_000;
const FIRST_DAY = MARCH_OF_YEAR_ZERO - YEARS_BEFORE / 400 * 146_097;

export interface CalendarDay {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

function firstOfMarch(year: number): number {
  const years = year + YEARS_BEFORE | 0;
  const centuries = years / 100 | 0;
  return FIRST_DAY + years * 365 + (years >> 2) - centuries + (centuries >> 2);
}

/** From March on, each five months have 153 days. */
function daysBefore(monthsAfterMarch: number): number {
  return (153 * monthsAfterMarch + 2) / 5 | 0;
}

/** The month is from 1 to 12. */
export function dayNumber(year: number, month: number, day: number): number {
  const first = month < 3
    ? firstOfMarch(year - 1) + daysBefore(month + 9)
    : firstOfMarch(year) + daysBefore(month - 3);
  return first + day - 1;
}

/** 400 years have 146,097 days, and four years 1,461. */
export function calendarDay(number: number): CalendarDay {
  const quarterDays = (number - FIRST_DAY) * 4 + 3 | 0;
  const inCentury = quarterDays % 146_097 | 3;
  const year = (quarterDays / 146_097 | 0) * 100 + (inCentury / 1461 | 0) - YEARS_BEFORE;
  const days = inCentury % 1461 >> 2;
  const months = (5 * days + 2) / 153 | 0;
  const day = days - daysBefore(months) + 1;
  return months < 10
    ? { year, month: months + 3, day }
    : { year: year + 1, month: months - 9, day };
}
