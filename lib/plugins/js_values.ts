import { type Bytes, fromBuffer, fromText, isAscii, toBuffer, toText } from "../os/bytes.ts";
import type { PluginValue } from "./api.ts";
import { DEEPEST, TOO_DEEP, type Wire, wireFloat } from "./wire.ts";

/** A run of valid UTF-8, or else one stray byte. */
const UTF8 = new RegExp(
  `((?:${
    [
      "[^\x80-\xff]",
      "[\xc2-\xdf][\x80-\xbf]",
      "\xe0[\xa0-\xbf][\x80-\xbf]",
      "[\xe1-\xec\xee\xef][\x80-\xbf]{2}",
      "\xed[\x80-\x9f][\x80-\xbf]",
      "\xf0[\x90-\xbf][\x80-\xbf]{2}",
      "[\xf1-\xf3][\x80-\xbf]{3}",
      "\xf4[\x80-\x8f][\x80-\xbf]{2}",
    ].join("|")
  }){1,1000})|[\x80-\xff]`,
  "g",
);

/** A stray byte is carried as this code unit plus the byte: a surrogate that no text contains. */
const STRAY = 0xdc00;

/** Decodes UTF-8 so that `encodeText` gives the same bytes back, valid or not. */
export function decodeText(bytes: Bytes): string {
  const text = toText(bytes);
  if (!text.includes("\ufffd")) return text;
  return bytes.replace(
    UTF8,
    (byte, run) => run ? toText(run) : String.fromCharCode(STRAY + byte.charCodeAt(0)),
  );
}

export function encodeText(text: string): Bytes {
  if (isAscii(text) || text.isWellFormed()) return fromText(text);
  return text.split(/([\udc80-\udcff])/u)
    .map((part, i) => i % 2 ? String.fromCharCode(part.charCodeAt(0) - STRAY) : fromText(part))
    .join("");
}

export function wireToJs(wire: Wire): PluginValue {
  if (typeof wire === "string") return decodeText(wire);
  if (wire === null || typeof wire !== "object") return wire;
  switch (wire[0]) {
    case "float":
      return Number(wire[1]);
    case "long":
      return Number.isSafeInteger(Number(wire[1])) ? Number(wire[1]) : BigInt(wire[1]);
    case "date":
      return new Date(wire[1]);
    case "bytes":
      return toBuffer(wire[1]);
    case "list":
      return wire[1].map(wireToJs);
    case "map":
      return Object.fromEntries(wire[1].map(([key, item]) => [decodeText(key), wireToJs(item)]));
  }
}

export function jsToWire(value: unknown, depth = 0): Wire {
  switch (typeof value) {
    case "undefined":
      return null;
    case "boolean":
      return value;
    case "string":
      return encodeText(value);
    case "number":
      if ((value | 0) === value) return value | 0;
      return Number.isSafeInteger(value) ? ["long", String(value)] : wireFloat(value);
    case "bigint":
      if (BigInt.asIntN(64, value) !== value) throw new Error(`${value} does not fit in a Long`);
      return ["long", String(value)];
    case "object":
      return value && objectToWire(value, depth + 1);
    default:
      throw new Error(`a ${typeof value} cannot be passed to gsh`);
  }
}

function objectToWire(object: object, depth: number): Wire {
  if (depth > DEEPEST) throw new Error(TOO_DEEP);
  if (object instanceof Date) return isNaN(object.getTime()) ? null : ["date", object.getTime()];
  if (object instanceof Uint8Array) return ["bytes", fromBuffer(object)];
  if (object instanceof Promise) throw new Error("a promise cannot be passed to gsh: await it");
  const entries = object instanceof Map
    ? [...object]
    : isPlain(object)
    ? Object.entries(object)
    : undefined;
  if (entries) {
    return ["map", entries.map(([key, item]) => [encodeText(String(key)), jsToWire(item, depth)])];
  }
  // An object that says how it reads as text, like zx's output or a URL, crosses as that text.
  if (!Array.isArray(object) && object.toString !== Object.prototype.toString) {
    if (!ArrayBuffer.isView(object)) return encodeText(String(object));
  }
  if (!(Symbol.iterator in object)) return objectToWire({ ...object }, depth);
  return ["list", Array.from(object as Iterable<unknown>, (item) => jsToWire(item, depth))];
}

function isPlain(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype === null || prototype === Object.prototype;
}
