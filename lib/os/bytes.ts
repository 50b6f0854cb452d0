/**
 * A string of bytes: one JavaScript character, 0 to 255, for each byte. Gambas strings, file
 * names, arguments and messages all have this form, so data that is not UTF-8 survives.
 */
export type Bytes = string;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const NOT_ASCII = /[\u0080-\uffff]/;

/** Few enough arguments for one call of `String.fromCharCode`. */
const CHUNK = 8192;

export function isAscii(text: string): boolean {
  // A loop beats the cost of entering a regular expression, for short text.
  if (text.length > 32) return !NOT_ASCII.test(text);
  let bits = 0;
  for (let i = 0; i < text.length; i++) bits |= text.charCodeAt(i);
  return bits < 0x80;
}

type Core = { encodeBinaryString?(buffer: Uint8Array): Bytes };

/** Deno's own conversion is thirty times as fast as ours, but not public, so it may be missing. */
const core: Core | undefined = Reflect.get(Deno, Reflect.get(Deno, "internal"))?.core;

/** The bytes of a buffer. */
export function fromBuffer(buffer: Uint8Array): Bytes {
  if (core?.encodeBinaryString) return core.encodeBinaryString(buffer);
  let bytes = "";
  for (let start = 0; start < buffer.length; start += CHUNK) {
    bytes += Reflect.apply(String.fromCharCode, null, buffer.subarray(start, start + CHUNK));
  }
  return bytes;
}

/** Copies bytes to a buffer that is large enough. */
export function copyInto(buffer: Uint8Array, bytes: Bytes, start = 0): void {
  const { length } = bytes;
  if (length > 40) {
    // As UTF-8 it fits in its own length only if it is ASCII.
    const room = buffer.length === length ? buffer : buffer.subarray(start, start + length);
    if (encoder.encodeInto(bytes, room).read === length) return;
  }
  for (let i = 0; i < length; i++) buffer[start + i] = bytes.charCodeAt(i);
}

export function toBuffer(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const buffer = new Uint8Array(bytes.length);
  copyInto(buffer, bytes);
  return buffer;
}

const SPARE_SIZE = 1 << 15;
let spare: ArrayBuffer | undefined;

/** Lends the bytes in a buffer that is used again, since a new one costs a call of `malloc`. */
export function withBuffer<T>(bytes: Bytes, use: (buffer: Uint8Array<ArrayBuffer>) => T): T {
  if (bytes.length > SPARE_SIZE) return use(toBuffer(bytes));
  const memory = spare ?? new ArrayBuffer(SPARE_SIZE);
  const buffer = new Uint8Array(memory, 0, bytes.length);
  spare = undefined;
  copyInto(buffer, bytes);
  const result = use(buffer);
  spare = memory;
  return result;
}

/** The bytes and a final zero, for libc. */
export function toCString(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const buffer = new Uint8Array(bytes.length + 1);
  copyInto(buffer, bytes);
  return buffer;
}

/** Encodes JavaScript text as UTF-8. */
export function fromText(text: string): Bytes {
  return isAscii(text) ? text : fromBuffer(encoder.encode(text));
}

/** Decodes UTF-8. Invalid bytes become U+FFFD, so this is for display and for JavaScript APIs. */
export function toText(bytes: Bytes): string {
  return isAscii(bytes) ? bytes : decoder.decode(toBuffer(bytes));
}

/** Changes the case of the 26 letters from `first` on. */
function flipCase(bytes: Bytes, first: number): Bytes {
  return withBuffer(bytes, (buffer) => {
    for (let i = 0; i < buffer.length; i++) if (buffer[i] - first >>> 0 < 26) buffer[i] ^= 0x20;
    return fromBuffer(buffer);
  });
}

/** Lower case for ASCII letters only; `toLowerCase` would also change the bytes of UTF-8. */
export function lowerCase(bytes: Bytes): Bytes {
  return isAscii(bytes) ? bytes.toLowerCase() : flipCase(bytes, 0x41);
}

/** Upper case for ASCII letters only. */
export function upperCase(bytes: Bytes): Bytes {
  return isAscii(bytes) ? bytes.toUpperCase() : flipCase(bytes, 0x61);
}
