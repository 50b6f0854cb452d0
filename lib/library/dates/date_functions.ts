import type { Builtin } from "../../runtime/builtin.ts";
import { notEnoughArguments } from "../../runtime/errors.ts";
import { DAY, localDate, localParts, now, toLocal, weekDay } from "../../runtime/values/dates.ts";
import { addPeriods, countPeriods, firstDayOfWeek, weekNumber } from "./periods.ts";

function dateOf(
  year: number,
  month: number,
  day: number = notEnoughArguments(),
  hour = 0,
  minute = 0,
  second = 0,
  millisecond = 0,
): number {
  return localDate({ year, month, day, hour, minute, second, millisecond });
}

function timeOf(
  hour: number,
  minute: number,
  second: number = notEnoughArguments(),
  millisecond = 0,
): number {
  return dateOf(0, 0, 0, hour, minute, second, millisecond);
}

function timeOfDay(date: number = now()): number {
  return toLocal(date) % DAY;
}

function midnight(date: number = now()): number {
  return date - timeOfDay(date);
}

function part(name: string, read: (date: number) => number, what: string, output: string): Builtin {
  return {
    names: [name],
    forms: { "(Date As Date) As Integer": read },
    help: `${what} of a date, in local time.`,
    example: [`Print ${name}(Date(2024, 6, 30, 18, 45, 9))`, output],
  };
}

export const DATE_FUNCTIONS: Builtin[] = [
  {
    names: ["Now"],
    forms: { "() As Date": now },
    help: "The date and time.",
    example: ["Print Now > Date(2020, 1, 1)", "True"],
  },
  {
    names: ["Timer"],
    forms: { "() As Float": () => performance.now() / 1000 },
    help: "The seconds since the shell started, from a clock that is never set back.",
    example: ["Print Timer > 0", "True"],
  },
  {
    names: ["Date"],
    forms: {
      "(Year As Integer, Month As Integer, Optional Day As Integer, Hour As Integer, Minute As Integer, Second As Integer, Millisecond As Integer) As Date":
        dateOf,
      "(Optional Date As Date) As Date": midnight,
    },
    help: "Makes a local date from its parts, or gives the start of a date's day or of today.",
    example: ["Print Date(2024, 6, 30, 18, 45)", "06/30/2024 18:45:00"],
  },
  {
    names: ["Time"],
    forms: {
      "(Hour As Integer, Minute As Integer, Optional Second As Integer, Millisecond As Integer) As Date":
        timeOf,
      "(Optional Date As Date) As Date": timeOfDay,
    },
    help: "Makes a time without a date, or gives the local time of a date or of now.",
    example: ["Print Time(7, 5, 0)", "07:05:00"],
  },
  part("Year", (date) => localParts(date).year, "The year", "2024"),
  part("Month", (date) => localParts(date).month, "The month", "6"),
  part("Day", (date) => localParts(date).day, "The day of the month", "30"),
  part("Hour", (date) => localParts(date).hour, "The hour", "18"),
  part("Minute", (date) => localParts(date).minute, "The minute", "45"),
  part("Second", (date) => localParts(date).second, "The second", "9"),
  part("WeekDay", weekDay, "The day of the week, from 0 for Sunday,", "0"),
  {
    names: ["Week"],
    forms: {
      "(Optional Date As Date, FirstDay As Integer, Plain As Boolean) As Integer": (
        date = now(),
        firstDay = firstDayOfWeek(),
        plain = false,
      ) => weekNumber(date, firstDay, plain),
    },
    strict: [1],
    help: "The week of the year. Week 1 is the first of four days or more, or if Plain of seven.",
    example: ["Print Week(Date(2024, 6, 30), gb.Monday)", "26"],
  },
  {
    names: ["DateAdd"],
    forms: { "(Date As Date, Period As Integer, Count As Integer) As Date": addPeriods },
    strict: [1, 2],
    help: "Adds periods such as gb.Hour, gb.WeekDay or gb.Month. A shorter month ends the count.",
    example: ["Print DateAdd(Date(2024, 1, 31), gb.Month, 1)", "02/29/2024 00:00:00"],
  },
  {
    names: ["DateDiff"],
    forms: { "(From As Date, To As Date, Period As Integer) As Integer": countPeriods },
    strict: [2],
    help: "How many periods, such as gb.Second or gb.Day, lie between two dates.",
    example: ["Print DateDiff(Date(2024, 1, 1), Date(2024, 3, 1), gb.Day)", "60"],
  },
];
