// The Gregorian calendar, for any year. Days count from 1 January 1970, and there is a year 0.

/** Years here start in March, which puts the leap day last. */
const MARCH_OF_YEAR_ZERO = -719_468;

export interface CalendarDay {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

function firstOfMarch(year: number): number {
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return MARCH_OF_YEAR_ZERO + year * 365 + leapDays;
}

/** From March on, each five months have 153 days. */
function daysBefore(monthsAfterMarch: number): number {
  return Math.floor((153 * monthsAfterMarch + 2) / 5);
}

/** The month is from 1 to 13. */
export function dayNumber(year: number, month: number, day: number): number {
  const first = month < 3
    ? firstOfMarch(year - 1) + daysBefore(month + 9)
    : firstOfMarch(year) + daysBefore(month - 3);
  return first + day - 1;
}

export function calendarDay(number: number): CalendarDay {
  let year = Math.floor((number - MARCH_OF_YEAR_ZERO) / 365.2425) + 1;
  while (firstOfMarch(year) > number) year--;
  const days = number - firstOfMarch(year);
  const months = Math.floor((5 * days + 2) / 153);
  const day = days - daysBefore(months) + 1;
  return months < 10
    ? { year, month: months + 3, day }
    : { year: year + 1, month: months - 9, day };
}
