import type { Bytes } from "../../os/bytes.ts";
import {
  type DateParts,
  fractionDigits,
  localParts,
  twoDigits,
  weekDay,
} from "../../runtime/values/dates.ts";
import { forEachPattern } from "../text/memo.ts";
import { timeZone } from "../../runtime/values/time_zone.ts";
import { padded } from "../../runtime/values/numbers.ts";

export const STANDARD_DATE = "mm/dd/yyyy hh:nn:ss";

export const DAY_NAMES = [
  "Sunday",
  "Monday",
  "Tuesday",
  "Wednesday",
  "Thursday",
  "Friday",
  "Saturday",
];
const MONTH_NAMES = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

/** An escaped character, the AM/PM marker, a run of one field's letter, or any other character. */
const TOKEN = /\\.?|[Aa][Mm]\/[Pp][Mm]|([dmyhnsut])\1*|./gs;
const FIELDS = "dmyhnsut";
const HALF_DAY = /^am\/pm$/i;

/** A field, the AM/PM marker, or text. `/` is left out of a time, and a space after nothing. */
interface Piece {
  readonly kind: "field" | "marker" | "text" | "slash" | "space";
  readonly text: Bytes;
}

/** A separator is written only after a field of its own kind. */
function pieceOf(token: Bytes, previous: Bytes): Piece {
  const follows = (letters: Bytes): boolean => letters.includes(previous[0]);
  if (FIELDS.includes(token[0])) return { kind: "field", text: token };
  if (token === "/") return { kind: "slash", text: follows("dmy") ? token : "" };
  if (token === ":") return { kind: "text", text: follows("hns") ? token : "" };
  if (token === " " && follows(FIELDS)) return { kind: "space", text: token };
  return { kind: "text", text: token[0] === "\\" ? token.slice(1) : token };
}

const layoutOf = forEachPattern((pattern) => {
  const tokens: Bytes[] = pattern.match(TOKEN) ?? [];
  const marker = tokens.findIndex((token) => HALF_DAY.test(token));
  const pieces = tokens.map((token, i) => {
    const { kind, text }: Piece = i === marker
      ? { kind: "marker", text: token }
      : pieceOf(token, tokens[i - 1] ?? " ");
    return { kind, text, letter: token[0] };
  });
  return { pieces, hasMarker: marker >= 0 };
});

/** `Format` for a date, in local time. */
export function formatDate(date: number, pattern: Bytes): Bytes {
  const { pieces, hasMarker } = layoutOf(pattern);
  const parts = localParts(date);
  const shown = hasMarker ? { ...parts, hour: parts.hour % 12 || 12 } : parts;
  let result = "";
  for (const { kind, text, letter } of pieces) {
    if (kind === "field") result += field(letter, text.length, shown, date);
    else if (kind === "marker") result += halfDay(text, parts.hour);
    else if (kind === "text" || (kind === "slash" ? parts.year !== 0 : result !== "")) {
      result += text;
    }
  }
  return result;
}

function halfDay(token: Bytes, hour: number): Bytes {
  const word = hour < 12 ? "AM" : "PM";
  return token[0] === "a" ? word.toLowerCase() : word;
}

function number(value: number, width: number): Bytes {
  return width === 1 ? "" + value : twoDigits(value);
}

function name(word: Bytes, width: number): Bytes {
  return width === 3 ? word.slice(0, 3) : word;
}

function field(letter: Bytes, width: number, parts: DateParts, date: number): Bytes {
  if (parts.year === 0 && "dmy".includes(letter)) return "";
  switch (letter) {
    case "d":
      return width <= 2 ? number(parts.day, width) : name(DAY_NAMES[weekDay(date)], width);
    case "m":
      return width <= 2 ? number(parts.month, width) : name(MONTH_NAMES[parts.month - 1], width);
    case "y":
      return yearText(parts.year, width);
    case "h":
      return number(parts.hour, width);
    case "n":
      return number(parts.minute, width);
    case "s":
      return number(parts.second, width);
    case "u":
      if (width === 1) return fractionDigits(parts.millisecond);
      return width > 2 && parts.millisecond === 0 ? "" : String(parts.millisecond).padStart(3, "0");
    default:
      return width === 1 ? timeZone().name : width === 2 ? offsetText(timeZone().offset) : "";
  }
}

function yearText(year: number, width: number): Bytes {
  if (width <= 2 && year >= 1939 && year <= 2038) return twoDigits(year % 100);
  return (year < 0 ? "-" : "") + padded("" + Math.abs(year), width, "0");
}

function offsetText(offset: number): Bytes {
  const minutes = Math.floor(Math.abs(offset) / 60_000);
  return (offset < 0 ? "-" : "+") + twoDigits(Math.floor(minutes / 60)) + twoDigits(minutes % 60);
}
