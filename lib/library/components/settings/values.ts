// Values as a settings file spells them.
import { type Bytes, lowerCase } from "../../../os/bytes.ts";
import { GbObject } from "../../../runtime/classes.ts";
import { toString } from "../../../runtime/convert.ts";
import { GbError } from "../../../runtime/errors.ts";
import { boxFloat, typeOf, unbox, type Variant } from "../../../runtime/types.ts";
import { parseLong } from "../../../runtime/values/numbers.ts";
import { arrayOf, GbArray, variants } from "../../arrays/array.ts";
import { Collection } from "../../collections/collection.ts";
import { boxInteger } from "../../conversions/val.ts";

const ESCAPED = new Map([["\n", "n"], ["\r", "r"], ["\t", "t"]]);
const UNESCAPED = new Map([...ESCAPED].map(([byte, letter]) => [letter, byte]));
const WORDS = new Map([["true", true], ["false", false], ["null", null]]);

const WORD = /(?:true|false|null)\b/iy;
const NUMBER = /-?\d+(?:\.\d*)?(?:e[-+]?\d+)?/iy;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/sy;
const BLANKS = /[\t-\r ]*/y;

export function valueToText(value: Variant): Bytes {
  if (value === null) return "Null";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value instanceof GbArray) return `[${variants(value).map(valueToText)}]`;
  if (value instanceof Collection) {
    return `{${[...value.entries()].map((entry) => entry.map(valueToText).join(":"))}}`;
  }
  if (value instanceof GbObject) {
    throw new GbError("Only arrays and collection can be written to a settings file");
  }
  const [type, text] = [typeOf(value), toString(value)];
  if (type === "Float" || type === "Single") return /^-?\d+$/.test(text) ? `${text}.0` : text;
  if (type !== "String" && type !== "Date") return text;
  return `"${text.replace(/["\\\n\r\t]/g, (byte) => `\\${ESCAPED.get(byte) ?? byte}`)}"`;
}

/** Text that is not a literal, such as `10.0.0.1` or `30s`, is a string as it stands. */
export function valueFromText(text: Bytes): Variant {
  const reader = new ValueReader(text);
  const mustBeLiteral = /^[\t ]*["[{]/.test(text);
  const value = mustBeLiteral ? reader.value() : reader.scalar();
  if (value !== undefined && reader.take(/$|(?<=[\t ])[#;']/y) !== undefined) return value;
  return mustBeLiteral ? reader.fail() : text;
}

/** An array has the type that its items share. As in Gambas, an empty one reads as Null. */
function arrayWith(items: Variant[]): Variant {
  if (items.length === 0) return null;
  const [type, ...others] = new Set(
    items.map((item) => item instanceof GbObject ? "Object" : typeOf(item)),
  );
  return others.length > 0 || type === "Null"
    ? arrayOf("Variant", items)
    : arrayOf(type, items.map(unbox));
}

class ValueReader {
  #at = 0;

  constructor(private readonly text: Bytes) {}

  take(pattern: RegExp): Bytes | undefined {
    BLANKS.lastIndex = this.#at;
    this.#at = pattern.lastIndex = this.#at + BLANKS.exec(this.text)![0].length;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  fail(): never {
    const next = this.text[this.#at];
    if (next === '"' && !this.take(STRING)) throw new GbError("Non terminated string");
    throw new GbError(next ? `Incorrect token: "${next}"` : "Unexpected end of value");
  }

  scalar(): Variant | undefined {
    const word = this.take(WORD);
    if (word) return WORDS.get(lowerCase(word));
    const number = this.take(NUMBER);
    if (!number) return this.#string();
    const integer = /[.e]/i.test(number) ? undefined : parseLong(number);
    return integer === undefined ? boxFloat(Number(number)) : boxInteger(integer);
  }

  value(): Variant {
    if (this.take(/\[/y)) return arrayWith(this.#list(/]/y, () => this.value()));
    if (this.take(/{/y)) {
      const collection = new Collection();
      this.#list(/}/y, () => {
        const key = this.#string();
        if (key === undefined) throw new GbError("String expected");
        collection._put(this.take(/:/y) ? this.value() : this.fail(), key);
      });
      return collection;
    }
    const value = this.scalar();
    return value === undefined ? this.fail() : value;
  }

  #string(): Bytes | undefined {
    return this.take(STRING)?.slice(1, -1)
      .replace(/\\(.)/gs, (_, letter: Bytes) => UNESCAPED.get(letter) ?? letter);
  }

  #list<T>(closer: RegExp, item: () => T): T[] {
    const items: T[] = [];
    if (this.take(closer)) return items;
    do items.push(item()); while (this.take(/,/y));
    return this.take(closer) ? items : this.fail();
  }
}
