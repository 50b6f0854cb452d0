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

/** A piece, the plain text after it, and the two together for the values that it has had. */
interface Step extends Piece {
  /** Its place in `FIELDS`, if it depends on that one number alone, and else -1. */
  readonly letter: number;
  after: Bytes;
  readonly written: Bytes[];
}

const layoutOf = forEachPattern((pattern) => {
  const tokens: Bytes[] = pattern.match(TOKEN) ?? [];
  const marker = tokens.findIndex((token) => HALF_DAY.test(token));
  const steps: Step[] = [];
  for (const [i, token] of tokens.entries()) {
    const { kind, text }: Piece = i === marker
      ? { kind: "marker", text: token }
      : pieceOf(token, tokens[i - 1] ?? " ");
    const isNumber = kind === "field" && /^(?:dd?|m+|y+|h+|n+|s+)$/.test(text);
    const letter = isNumber ? FIELDS.indexOf(text[0]) : -1;
    if (kind === "text" && i > 0) steps.at(-1)!.after += text;
    else {steps.push({
        kind,
        text,
        letter,
        after: "",
        written: new Array(text[0] === "y" ? 2100 : 60),
      });}
  }
  return { steps, hasMarker: marker >= 0 };
});

/** `Format` for a date, in local time. */
export function formatDate(date: number, pattern: Bytes): Bytes {
  const { steps, hasMarker } = layoutOf(pattern);
  const parts = localParts(date);
  const shown = hasMarker ? { ...parts, hour: parts.hour % 12 || 12 } : parts;
  const numbers = [parts.day, parts.month, parts.year, shown.hour, parts.minute, parts.second];
  let result = "";
  for (let i = 0; i < steps.length; i++) {
    const { kind, text, letter, after, written } = steps[i];
    if (letter >= 0) result += written[numbers[letter]] ??= field(text, shown, date) + after;
    else if (kind === "field") result += field(text, shown, date) + after;
    else if (kind === "marker") result += halfDay(text, parts.hour) + after;
    else {
      const shows = kind === "text" || (kind === "slash" ? parts.year !== 0 : result.length > 0);
      result += shows ? text + after : after;
    }
  }
  return result;
}

function halfDay(token: Bytes, hour: number): Bytes {
  const word = hour < 12 ? "AM" : "PM";
  return token[0] === "a" ? word.toLowerCase() : word;
}

function field(token: Bytes, parts: DateParts, date: number): Bytes {
  const width = token.length;
  const number = (value: number): Bytes => width === 1 ? String(value) : twoDigits(value);
  const name = (word: Bytes): Bytes => width === 3 ? word.slice(0, 3) : word;
  if (parts.year === 0 && "dmy".includes(token[0])) return "";
  switch (token[0]) {
    case "d":
      return width <= 2 ? number(parts.day) : name(DAY_NAMES[weekDay(date)]);
    case "m":
      return width <= 2 ? number(parts.month) : name(MONTH_NAMES[parts.month - 1]);
    case "y":
      return yearText(parts.year, width);
    case "h":
      return number(parts.hour);
    case "n":
      return number(parts.minute);
    case "s":
      return number(parts.second);
    case "u":
      if (width === 1) return fractionDigits(parts.millisecond);
      return width > 2 && parts.millisecond === 0 ? "" : String(parts.millisecond).padStart(3, "0");
    default:
      return width === 1 ? timeZone().name : width === 2 ? offsetText(timeZone().offset) : "";
  }
}

function yearText(year: number, width: number): Bytes {
  if (width <= 2 && year >= 1939 && year <= 2038) return twoDigits(year % 100);
  return (year < 0 ? "-" : "") + String(Math.abs(year)).padStart(width, "0");
}

function offsetText(offset: number): Bytes {
  const minutes = Math.floor(Math.abs(offset) / 60_000);
  return (offset < 0 ? "-" : "+") + twoDigits(Math.floor(minutes / 60)) + twoDigits(minutes % 60);
}
