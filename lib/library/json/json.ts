import type { Bytes } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass, type Slots } from "../../runtime/classes.ts";
import { toString } from "../../runtime/convert.ts";
import { GbError } from "../../runtime/errors.ts";
import { box, Boxed, boxFloat, type Variant } from "../../runtime/types.ts";
import { TextBuilder } from "../text/appender.ts";
import { arrayOf, GbArray, variants } from "../arrays/array.ts";
import { COLLECTION, Collection } from "../collections/collection.ts";
import { formatFloat, parseFloat, parseLong } from "../../runtime/values/numbers.ts";
import { quoter } from "../text/quoting.ts";
import { encodeCode } from "../text/utf8.ts";
import { boxInteger } from "../conversions/val.ts";

const DEEPEST = 1000;

/** `JSON.Null`. As in Gambas it is a pointer, which a Collection can hold where Null cannot. */
const NULL_POINTER = 1;

function isJsonNull(value: Variant): boolean {
  return value instanceof Boxed && value.type === "Pointer" && value.value === NULL_POINTER;
}

/** A Collection that keeps the keys whose value is Null. */
class JsonCollection extends Collection {
  override get gbClass(): GbClass {
    return JSON_COLLECTION;
  }

  override _put(value: Variant, key: Bytes): void {
    this.store(isJsonNull(value) ? null : value, key);
  }

  override Copy(): JsonCollection {
    return this.copyInto(new JsonCollection(this.mode));
  }
}

const encodeString = quoter("\\u00");

interface Style {
  readonly indent: Bytes;
  /** What to write for an object that is neither an array nor a Collection. */
  readonly objects: "variables" | "undefined";
}

function publicVariables(object: GbObject): [Bytes, Variant][] {
  return [...object.gbClass.members.values()]
    .filter(({ kind, isStatic }) => kind === "variable" && !isStatic)
    .map(({ name, key, type }) => [name, box((object as unknown as Slots)[key], type)]);
}

function encodeScalar(value: Exclude<Variant, GbObject>): Bytes {
  if (typeof value === "string") return encodeString(value);
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number") return Number.isFinite(value) ? formatFloat(value) : "null";
  const { type, value: number } = value;
  if (type === "Date") return encodeString(toString(value));
  return type === "Pointer" || !Number.isFinite(Number(number)) ? "null" : toString(value);
}

function write(output: TextBuilder, value: Variant, style: Style, depth: number): void {
  if (!(value instanceof GbObject)) return output.add(encodeScalar(value));
  if (depth >= DEEPEST) {
    throw new GbError(
      `Cannot encode a value that contains itself or is over ${DEEPEST} levels deep`,
    );
  }
  const isArray = value instanceof GbArray;
  const isCollection = value instanceof Collection;
  if (!isArray && !isCollection && style.objects === "undefined") return output.add("undefined");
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

function encode(value: Variant, style: Style): Bytes {
  const output = new TextBuilder();
  write(output, value, style, 0);
  return output.text;
}

/** Always valid JSON: an object of a class gives its public variables. `indent` is for a level. */
export function encodeJson(value: Variant, indent: number | Bytes = ""): Bytes {
  const unit = typeof indent === "number" ? " ".repeat(indent) : indent;
  return encode(value, { indent: unit, objects: "variables" });
}

const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const WORD = /[A-Za-z]+|./sy;
const NUMBER = /[-+.\deE]+/y;
const PLAIN = /[^"\\]*/y;
const UNICODE = /[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|[\da-fA-F]{4}/y;
const UNESCAPES: Record<Bytes, Bytes> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** Reads what Gambas reads, which allows a comma after the last item, with the same errors. */
class Reader {
  private at: number;

  constructor(private readonly text: Bytes, private readonly keepNulls: boolean) {
    this.at = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  }

  /** The next character that is not a blank, or "" at the end. */
  peek(): Bytes {
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
    return this.text.charAt(this.at);
  }

  fail(message: Bytes): never {
    throw new GbError(message, -1, `at byte ${this.at + 1} of the JSON text`);
  }

  value(depth: number): Variant {
    if (depth > DEEPEST) this.fail(`JSON is over ${DEEPEST} levels deep`);
    const first = this.peek();
    if (this.skip("{")) return this.object(depth);
    if (this.skip("[")) return this.array(depth);
    if (this.skip('"')) return this.string();
    if (first === "-" || (first >= "0" && first <= "9")) return this.number();
    const word = this.span(WORD) || "null";
    if (word === "true" || word === "false") return word === "true";
    return word === "null" ? null : this.fail(`Incorrect token: ${encodeString(word)}`);
  }

  private skip(character: Bytes): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private endItem(closing: Bytes): void {
    if (this.peek() !== closing && !this.skip(",")) this.fail("Comma expected");
  }

  private object(depth: number): Collection {
    const object = this.keepNulls ? new JsonCollection() : new Collection();
    while (!this.skip("}")) {
      if (!this.skip('"')) this.fail("String expected");
      const key = this.string();
      if (!this.skip(":")) this.fail("Colon expected");
      object._put(this.value(depth + 1), key);
      this.endItem("}");
    }
    return object;
  }

  private array(depth: number): GbArray {
    const items: Variant[] = [];
    while (!this.skip("]")) {
      items.push(this.value(depth + 1));
      this.endItem("]");
    }
    return arrayOf("Variant", items);
  }

  /** What a sticky pattern matches here, without the cost of a match object. */
  private span(pattern: RegExp): Bytes {
    const start = pattern.lastIndex = this.at;
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private string(): Bytes {
    for (let text = "";;) {
      text += this.span(PLAIN);
      if (this.text[this.at++] === '"') return text;
      const escape = this.text[this.at++] ?? this.fail("Non terminated string");
      text += (escape === "u" ? this.unicode() : UNESCAPES[escape]) ?? escape;
    }
  }

  private unicode(): Bytes | undefined {
    const digits = this.span(UNICODE);
    if (digits === "") return undefined;
    const units = digits.split("\\u").map((unit) => parseInt(unit, 16));
    return encodeCode(String.fromCharCode(...units).toWellFormed().codePointAt(0)!);
  }

  private number(): Variant {
    const digits = this.span(NUMBER);
    if (/[.eE]/.test(digits)) return boxFloat(parseFloat(digits) ?? this.fail("Incorrect number"));
    return boxInteger(parseLong(digits) ?? this.fail("Incorrect number"));
  }
}

/** Unlike `JSON.Decode`, this refuses anything after the value. */
export function decodeJson(text: Bytes, keepNulls = false): Variant {
  const reader = new Reader(text, keepNulls);
  const value = reader.value(0);
  return reader.peek() === "" ? value : reader.fail("Unexpected text after the JSON value");
}

function decodeFirst(text: Bytes, keepNulls = false): Variant {
  return new Reader(text, keepNulls).value(0);
}

function encodeCompact(value: Variant): Bytes {
  return encode(value, { indent: "", objects: "undefined" });
}

export const JSON_COLLECTION: NativeClass = new NativeClass({
  name: "JSONCollection",
  parent: COLLECTION,
  help: "A Collection that keeps the keys whose value is Null.",
  members: ["Copy() As JSONCollection"],
  create: (mode?: number) => new JsonCollection(mode),
  instances: JsonCollection,
});

export const JSON_CLASS: NativeClass = new NativeClass({
  name: "JSON",
  help: "Reads and writes JSON. Objects are Collections, and arrays are Variant[].",
  members: [
    "Static Decode(JSONString As String, Optional UseNull As Boolean) As Variant",
    "Static FromString(JSONString As String, Optional UseNull As Boolean) As Variant",
    "Static Encode(Value As Variant) As String",
    "Static ToString(Value As Variant) As String",
    "Static Read Null As Variant",
  ],
  statics: {
    Decode: decodeFirst,
    FromString: decodeFirst,
    Encode: encodeCompact,
    ToString: encodeCompact,
    Null: new Boxed("Pointer", NULL_POINTER),
  },
});
