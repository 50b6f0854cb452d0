import { type Bytes, withBuffer } from "../../os/bytes.ts";
import { GbError } from "../../runtime/errors.ts";
import { boxFloat, type Variant } from "../../runtime/types.ts";
import { parseFloat, parseLong, powerOfTen } from "../../runtime/values/numbers.ts";
import { type GbArray, variantArray } from "../arrays/array.ts";
import { checkKey, type Collection } from "../collections/collection.ts";
import { boxInteger } from "../conversions/val.ts";
import { blockOf } from "../text/last_line.ts";
import { encodeCode } from "../text/utf8.ts";
import { DEEPEST, encodeString } from "./writer.ts";

export interface Dialect {
  readonly create: () => Collection;
  /** Whether to leave out the members that are `null` or `""`. */
  readonly dropsNulls: boolean;
  /** Whether a key may be empty, and nothing may follow the value. */
  readonly isWhole: boolean;
}

const enum Code {
  End = -1,
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  OpenArray = 0x5b,
  Backslash = 0x5c,
  CloseArray = 0x5d,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
}

const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const WORD = /[A-Za-z]+|./sy;
const NUMBER = /[-+.\deE]+/y;
const UNICODE = /[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|[\da-fA-F]{4}/y;
const UNESCAPES: Record<Bytes, Bytes> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const EXACT_DIGITS = 15;

/**
 * Records mostly repeat the keys of the one before. So those are kept in a chain, in which each
 * differs from all before it, and a key that comes as expected is neither copied nor looked up.
 */
class Key {
  next: Key | undefined = undefined;
  /** The start of the chain for the objects in its value. */
  inner: Key | undefined = undefined;

  constructor(readonly name: Bytes = "") {}
}

const LONGEST_CHAIN = 100;
const LONGEST_RECORD = 1 << 16;
const recordKeys = new Key();

/** Reads what Gambas reads, which allows a comma after the last item, with the same errors. */
class Reader {
  private at: number;
  private readonly end: number;

  /** `bytes` holds the text from `start` on. */
  constructor(
    private readonly text: Bytes,
    private readonly bytes: Uint8Array,
    private readonly start: number,
    private readonly dialect: Dialect,
  ) {
    this.at = start;
    this.end = start + text.length;
  }

  read(): Variant {
    this.skipText(BYTE_ORDER_MARK);
    const value = this.value(0, this.text.length > LONGEST_RECORD ? new Key() : recordKeys);
    if (!this.dialect.isWhole || this.peek() === Code.End) return value;
    return this.fail("Unexpected text after the JSON value");
  }

  private fail(message: Bytes): never {
    throw new GbError(message, -1, `at byte ${this.at - this.start + 1} of the JSON text`);
  }

  /** The next byte that is not a blank. */
  private peek(): number {
    for (; this.at < this.end; this.at++) {
      const code = this.bytes[this.at];
      if (code > Code.Space) return code;
    }
    return Code.End;
  }

  private skip(code: Code): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  private skipText(text: Bytes): boolean {
    const { bytes, at } = this;
    if (at + text.length > this.end) return false;
    for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
    this.at += text.length;
    return true;
  }

  /** What a sticky pattern matches here, without the cost of a match object. */
  private span(pattern: RegExp): Bytes {
    const from = pattern.lastIndex = this.at - this.start;
    if (pattern.test(this.text)) this.at = this.start + pattern.lastIndex;
    return this.text.slice(from, this.at - this.start);
  }

  private value(depth: number, owner: Key): Variant {
    if (depth > DEEPEST) this.fail(`JSON is over ${DEEPEST} levels deep`);
    const first = this.peek();
    if (first === Code.Minus || first - Code.Zero >>> 0 <= 9) return this.number();
    if (first !== Code.Quote && first !== Code.OpenObject && first !== Code.OpenArray) {
      return this.word();
    }
    this.at++;
    if (first === Code.Quote) return this.string();
    return first === Code.OpenObject ? this.object(depth, owner) : this.array(depth, owner);
  }

  private word(): Variant {
    const { at } = this;
    const value = this.skipText("true") || (this.skipText("false") ? false : null);
    if (value === null) this.skipText("null");
    const isLetterNext = this.at < this.end && (this.bytes[this.at] | 0x20) - 0x61 >>> 0 < 26;
    if (at === this.end || (this.at > at && !isLetterNext)) return value;
    this.at = at;
    return this.fail(`Incorrect token: ${encodeString(this.span(WORD))}`);
  }

  private endItem(closing: Code): void {
    const code = this.peek();
    if (code === Code.Comma) this.at++;
    else if (code !== closing) this.fail("Comma expected");
  }

  private object(depth: number, owner: Key): Collection {
    const { create, dropsNulls, isWhole } = this.dialect;
    const object = create();
    let previous: Key | undefined = owner.inner ??= new Key();
    for (let count = 0; !this.skip(Code.CloseObject); count++) {
      if (!this.skip(Code.Quote)) this.fail("String expected");
      const key = previous = this.chainedKey(count < LONGEST_CHAIN ? previous : undefined, owner);
      const name = key?.name ?? this.string();
      if (!this.skip(Code.Colon)) this.fail("Colon expected");
      const value = this.value(depth + 1, key ?? owner.inner);
      if (!isWhole) checkKey(name);
      if (dropsNulls && (value === null || value === "")) {
        if (!key) object.Remove(name);
      } else if (key) object.storeNew(value, name);
      else object.store(value, name);
      this.endItem(Code.CloseObject);
    }
    return object;
  }

  /** Reads the key that is to follow another in a chain, unless it is repeated or has escapes. */
  private chainedKey(previous: Key | undefined, owner: Key): Key | undefined {
    if (!previous) return undefined;
    const { at } = this;
    const { next } = previous;
    const isExpected = next && this.skipText(next.name) && this.at < this.end;
    if (isExpected && this.bytes[this.at++] === Code.Quote) return next;
    this.at = at;
    const name = this.string();
    let twin = owner.inner;
    while (twin && twin !== previous && twin.next?.name !== name) twin = twin.next;
    if (twin === previous && this.at === at + name.length + 1) return previous.next = new Key(name);
    this.at = at;
    return undefined;
  }

  private array(depth: number, owner: Key): GbArray {
    const items: Variant[] = [];
    while (!this.skip(Code.CloseArray)) {
      items.push(this.value(depth + 1, owner));
      this.endItem(Code.CloseArray);
    }
    return variantArray(items);
  }

  private string(): Bytes {
    const { text, bytes, start, end } = this;
    for (let result = "";;) {
      let { at } = this;
      while (at < end && bytes[at] !== Code.Quote && bytes[at] !== Code.Backslash) at++;
      result += text.slice(this.at - start, at - start);
      this.at = at + 1;
      if (at < end && bytes[at] === Code.Quote) return result;
      const escape = text[this.at++ - start] ?? this.fail("Non terminated string");
      result += (escape === "u" ? this.unicode() : UNESCAPES[escape]) ?? escape;
    }
  }

  private unicode(): Bytes | undefined {
    const digits = this.span(UNICODE);
    if (digits === "") return undefined;
    const units = digits.split("\\u").map((unit) => parseInt(unit, 16));
    return encodeCode(String.fromCharCode(...units).toWellFormed().codePointAt(0)!);
  }

  private number(): Variant {
    const { bytes, end } = this;
    const isNegative = bytes[this.at] === Code.Minus;
    const first = isNegative ? this.at + 1 : this.at;
    let at = first, point = 0, size = 0;
    for (; at < end; at++) {
      const code = bytes[at];
      if (code - Code.Zero >>> 0 <= 9) size = size * 10 + (code - Code.Zero);
      else if (code === Code.Point && point === 0) point = at;
      else if (code > Code.Space && code !== Code.Comma && (code | 0x20) !== Code.CloseObject) {
        return this.anyNumber();
      } else break;
    }
    if (at === first || at - first > EXACT_DIGITS) return this.anyNumber();
    this.at = at;
    if (point === 0) return boxInteger(isNegative ? 0 - size : size);
    // Both numbers are exact, so their quotient is the nearest Float.
    return boxFloat((isNegative ? -size : size) / powerOfTen(at - point - 1));
  }

  private anyNumber(): Variant {
    const digits = this.span(NUMBER);
    if (/[.eE]/.test(digits)) return boxFloat(parseFloat(digits) ?? this.fail("Incorrect number"));
    return boxInteger(parseLong(digits) ?? this.fail("Incorrect number"));
  }
}

export function readJson(text: Bytes, dialect: Dialect): Variant {
  const block = blockOf(text);
  if (block) return new Reader(text, block.bytes, block.start, dialect).read();
  return withBuffer(text, (bytes) => new Reader(text, bytes, 0, dialect).read());
}
