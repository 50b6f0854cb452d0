// Conversion between character sets, through iconv.
import { type Bytes, fromBuffer, toBuffer, toCString } from "../../os/bytes.ts";
import { getEnv } from "../../os/environment.ts";
import { Errno, errno, libc } from "../../os/libc.ts";
import { GbError } from "../../runtime/errors.ts";

const iconv = libc({
  iconv_open: { parameters: ["buffer", "buffer"], result: "isize" },
  iconv: { parameters: ["isize", "buffer", "buffer", "buffer", "buffer"], result: "isize" },
  iconv_close: { parameters: ["isize"], result: "i32" },
});

const locales = libc({
  newlocale: { parameters: ["i32", "buffer", "pointer"], result: "pointer" },
  uselocale: { parameters: ["pointer"], result: "pointer" },
  freelocale: { parameters: ["pointer"], result: "void" },
});

const LC_CTYPE_MASK = 1;
const CHUNK = 65536;

/** A pointer into a buffer and the count of the bytes after it, both of which iconv moves. */
class Cursor {
  readonly pointer: BigUint64Array<ArrayBuffer>;
  readonly left: BigUint64Array<ArrayBuffer>;

  constructor(private readonly buffer: Uint8Array<ArrayBuffer>) {
    this.pointer = BigUint64Array.of(Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer)));
    this.left = BigUint64Array.of(BigInt(buffer.length));
  }

  get passed(): Uint8Array {
    return this.buffer.subarray(0, this.buffer.length - Number(this.left[0]));
  }
}

/** `Conv$`, with the names that `iconv -l` lists. */
export function convertCharset(text: Bytes, from: Bytes, to: Bytes): Bytes {
  if (text === "") return "";
  // It is the locale that knows `e` to be like `é`.
  const locale = /\/\/.*TRANSLIT/i.test(to) &&
    locales().newlocale(LC_CTYPE_MASK, toCString(""), null);
  if (!locale) return convertAll(text, from, to);
  const previous = locales().uselocale(locale);
  try {
    return convertAll(text, from, to);
  } finally {
    locales().uselocale(previous);
    locales().freelocale(locale);
  }
}

function convertAll(text: Bytes, from: Bytes, to: Bytes): Bytes {
  const handle = iconv().iconv_open(toCString(to), toCString(from));
  if (handle === -1n) {
    throw new GbError("Unsupported string conversion", 31, `from ${from} to ${to}`);
  }
  try {
    const input = new Cursor(toBuffer(text));
    const size = Math.min(text.length * 4 + 16, CHUNK);
    // The second call returns an encoding with shift states to its first one.
    return drain(handle, input, size) + drain(handle, undefined, size);
  } finally {
    iconv().iconv_close(handle);
  }
}

function drain(handle: bigint, input: Cursor | undefined, size: number): Bytes {
  for (let result = "";;) {
    const output = new Cursor(new Uint8Array(size));
    const { pointer = null, left = null } = input ?? {};
    const done = iconv().iconv(handle, pointer, left, output.pointer, output.left) !== -1n;
    if (!done && errno() !== Errno.E2BIG) throw new GbError("Bad string conversion", 32);
    result += fromBuffer(output.passed);
    if (done) return result;
  }
}

/** The character set that the locale's name gives, as in `fr_FR.ISO-8859-1`, or else UTF-8. */
export function systemCharset(): Bytes {
  const locale = getEnv("LC_ALL") || getEnv("LC_CTYPE") || getEnv("LANG") || "";
  const name = /\.([^@]+)/.exec(locale)?.[1];
  return name === undefined || /^utf-?8$/i.test(name) ? "UTF-8" : name;
}

/** `SConv$` and `DConv$`, which leave any bytes alone in a UTF-8 locale. */
export function convertIfDifferent(text: Bytes, from: Bytes, to: Bytes): Bytes {
  return from === to ? text : convertCharset(text, from, to);
}
