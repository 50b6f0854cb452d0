import type { Bytes } from "../../os/bytes.ts";
import { GbObject, type Slots } from "../../runtime/classes.ts";
import { toString } from "../../runtime/convert.ts";
import { GbError } from "../../runtime/errors.ts";
import { box, type Variant } from "../../runtime/types.ts";
import { formatFloat } from "../../runtime/values/numbers.ts";
import { GbArray, variants } from "../arrays/array.ts";
import { Collection } from "../collections/collection.ts";
import { TextBuilder } from "../text/text_builder.ts";
import { quoter } from "../text/quoting.ts";

export const DEEPEST = 1000;

export const encodeString: (text: Bytes) => Bytes = quoter("\\u00");

interface Style {
  readonly indent: Bytes;
  /** Gambas rounds a Float, and writes `undefined` in place of an object's public variables. */
  readonly isWhole: boolean;
}

function publicVariables(object: GbObject): [Bytes, Variant][] {
  return [...object.gbClass.members.values()]
    .filter(({ kind, isStatic }) => kind === "variable" && !isStatic)
    .map(({ name, key, type }) => [name, box((object as unknown as Slots)[key], type)]);
}

function encodeFloat(value: number, { isWhole }: Style): Bytes {
  if (!Number.isFinite(value)) return "null";
  const rounded = formatFloat(value);
  if (!isWhole || Number(rounded) === value) return rounded;
  // Without an exponent, so large a number would be read as a Long.
  return (Math.abs(value) < 2 ** 53 ? String(value) : value.toExponential()).toUpperCase();
}

function encodeScalar(value: Exclude<Variant, GbObject>, style: Style): Bytes {
  if (typeof value === "string") return encodeString(value);
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number") return encodeFloat(value, style);
  const { type, value: number } = value;
  if (type === "Date") return encodeString(toString(value));
  return type === "Pointer" || !Number.isFinite(Number(number)) ? "null" : toString(value);
}

function write(output: TextBuilder, value: Variant, style: Style, depth: number): void {
  if (!(value instanceof GbObject)) return output.add(encodeScalar(value, style));
  if (depth >= DEEPEST) {
    throw new GbError(
      `Cannot encode a value that contains itself or is over ${DEEPEST} levels deep`,
    );
  }
  const isArray = value instanceof GbArray;
  const isCollection = value instanceof Collection;
  if (!isArray && !isCollection && !style.isWhole) return output.add("undefined");
  const { indent } = style;
  const margin = indent && `\n${indent.repeat(depth)}`;
  let comma = "";
  const add = (label: Bytes, item: Variant): void => {
    output.add(comma + margin + indent + label);
    write(output, item, style, depth + 1);
    comma = ",";
  };
  const addPair = (key: Bytes, item: Variant): void =>
    add(encodeString(key) + (indent ? ": " : ":"), item);
  output.add(isArray ? "[" : "{");
  if (isArray) variants(value).forEach((item) => add("", item));
  else if (isCollection) value.forEach(addPair);
  else for (const [key, item] of publicVariables(value)) addPair(key, item);
  output.add((comma && margin) + (isArray ? "]" : "}"));
}

export function writeJson(value: Variant, style: Style): Bytes {
  const output = new TextBuilder();
  write(output, value, style, 0);
  return output.text;
}
