import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { longFrom } from "../../runtime/long.ts";
import { Boxed, boxFloat, type Long, type Variant } from "../../runtime/types.ts";
import { parseDate } from "../../runtime/values/dates.ts";
import { parseFloat, parseLong } from "../../runtime/values/numbers.ts";
import { trimEnd, trimStart } from "../strings/strings.ts";
import { timeZone } from "../../runtime/values/time_zone.ts";

const GROUPED = /^[-+]?\d{1,3}(?: \d{3})+(?=[.eE]|$)/;
const BASED = /^([-+]?)(?:&h?([\da-f]+)|&o([0-7]+)|(?:&x|%)([01]+))([&u]?)$/i;

/** An Integer if the value fits one, and else a Long. */
export function boxInteger(value: Long): Variant {
  return typeof value === "number" && (value | 0) === value ? value : new Boxed("Long", value);
}

/** `Val`: the number, date or Boolean that a person means by a text, or Null. */
export function val(untrimmed: Bytes): Variant {
  const text = trimEnd(trimStart(untrimmed));
  if (text === "") return null;
  const plain = text.includes(" ")
    ? text.replace(GROUPED, (digits) => digits.replaceAll(" ", ""))
    : text;
  const integer = plain.includes(".") ? undefined : parseLong(plain) ?? parseBased(plain);
  if (integer !== undefined) return boxInteger(integer);
  const float = parseFloat(plain);
  if (float !== undefined) return boxFloat(float);
  const date = /[/:]/.test(text) ? parseDate(text, timeZone().offset) : undefined;
  if (date !== undefined) return new Boxed("Date", date);
  const word = lowerCase(text);
  return word === "true" ? true : word === "false" ? false : null;
}

/** `&HFF`, `&O17` or `%101`. Exactly 16 or 32 bits have a sign, unless `&` or `u` follows. */
function parseBased(text: Bytes): Long | undefined {
  const parts = BASED.exec(text);
  if (!parts) return undefined;
  const [, sign, hex, octal, binary, unsigned] = parts;
  const size = BigInt(hex ? `0x${hex}` : octal ? `0o${octal}` : `0b${binary}`);
  if (size >= 2n ** 64n) return undefined;
  const bits = hex ? hex.length * 4 : binary?.length;
  const value = !unsigned && (bits === 16 || bits === 32) ? BigInt.asIntN(bits, size) : size;
  return longFrom(sign === "-" ? -value : value);
}
