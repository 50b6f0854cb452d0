// Values as `Str` and `Print` write them.
import type { Bytes } from "../../os/bytes.ts";
import { GbClass, type GbObject } from "../../runtime/classes.ts";
import { Boxed, type Variant } from "../../runtime/types.ts";
import { formatDate, STANDARD_DATE } from "./format_date.ts";
import { displaySingle, formatFloat } from "../../runtime/values/numbers.ts";

export function display(value: Variant): Bytes {
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatFloat(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "";
  if (value instanceof Boxed) return displayBoxed(value);
  if (value instanceof GbClass) return `(Class ${value.name})`;
  return `(${value.gbClass.name} 0x${addressOf(value).toString(16)})`;
}

function displayBoxed({ type, value }: Boxed): Bytes {
  switch (type) {
    case "Float":
      return formatFloat(value as number);
    case "Single":
      return displaySingle(value as number);
    case "Date":
      return formatDate(value as number, STANDARD_DATE);
    case "Pointer":
      return value === 0 ? "" : `(Pointer 0x${BigInt.asUintN(64, BigInt(value)).toString(16)})`;
    default:
      return String(value);
  }
}

const addresses = new WeakMap<GbObject, number>();
let lastAddress = 0x1000;

/** A number that stands for an object where Gambas would use its address. */
export function addressOf(object: GbObject): number {
  if (!addresses.has(object)) addresses.set(object, lastAddress += 0x10);
  return addresses.get(object)!;
}
