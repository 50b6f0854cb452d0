import { type Bytes, copyInto, fromBuffer, toBuffer } from "../../os/bytes.ts";
import { GbError } from "../../runtime/errors.ts";

const LIBRARY = "libpcre2-8.so.0";
const SYMBOLS = {
  pcre2_compile_8: {
    parameters: ["buffer", "usize", "u32", "buffer", "buffer", "pointer"],
    result: "pointer",
  },
  pcre2_jit_compile_8: { parameters: ["pointer", "u32"], result: "i32" },
  pcre2_match_data_create_from_pattern_8: { parameters: ["pointer", "pointer"], result: "pointer" },
  pcre2_get_ovector_pointer_8: { parameters: ["pointer"], result: "pointer" },
  pcre2_get_ovector_count_8: { parameters: ["pointer"], result: "u32" },
  pcre2_match_8: {
    parameters: ["pointer", "buffer", "usize", "usize", "u32", "pointer", "pointer"],
    result: "i32",
  },
  pcre2_get_error_message_8: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  pcre2_match_data_free_8: { parameters: ["pointer"], result: "void" },
  pcre2_code_free_8: { parameters: ["pointer"], result: "void" },
} as const;

const NO_MATCH = -1;
const JIT_STACK_LIMIT = -46;
const JIT_COMPLETE = 1;
const NO_JIT = 0x2000;
const KEPT_PATTERNS = 256;
const SHARED_BUFFER_SIZE = 65536;

let bound: Deno.DynamicLibrary<typeof SYMBOLS>["symbols"] | undefined;

function pcre(): NonNullable<typeof bound> {
  try {
    return bound ??= Deno.dlopen(LIBRARY, SYMBOLS).symbols;
  } catch {
    const message = `Cannot load component 'gb.pcre': ${LIBRARY} is missing`;
    throw new GbError(message, 27, "install the package libpcre2-8-0 or pcre2");
  }
}

/** A failure that PCRE2 reports, in its own words. */
export class PcreError extends GbError {
  constructor(readonly number: number, hint: Bytes = "") {
    const text = new Uint8Array(256);
    const length = pcre().pcre2_get_error_message_8(number, text, BigInt(text.length));
    super(fromBuffer(text.subarray(0, Math.max(length, 0))), -1, hint);
  }
}

/** A compiled pattern. It is freed when many others follow, so ask `compilePattern` at each use. */
export class Pattern {
  readonly #code: Deno.PointerValue;
  readonly #match: Deno.PointerValue;
  /** The 64-bit offsets of the last match, seen as halves. An unset one reads as -1. */
  readonly #offsets: Int32Array;

  constructor(source: Bytes, readonly options: number) {
    const library = pcre();
    const error = new Int32Array(1);
    const place = new BigUint64Array(1);
    const length = BigInt(source.length);
    this.#code = library.pcre2_compile_8(
      toBuffer(source),
      length,
      options >>> 0,
      error,
      place,
      null,
    );
    if (!this.#code) {
      throw new PcreError(error[0], `at offset ${place[0]} of the pattern ${source}`);
    }
    library.pcre2_jit_compile_8(this.#code, JIT_COMPLETE);
    this.#match = library.pcre2_match_data_create_from_pattern_8(this.#code, null);
    const vector = library.pcre2_get_ovector_pointer_8(this.#match)!;
    const size = library.pcre2_get_ovector_count_8(this.#match) * 16;
    this.#offsets = new Int32Array(Deno.UnsafePointerView.getArrayBuffer(vector, size));
  }

  /** How many groups the first match sets, counting the whole match; 0 if there is none. */
  run(subject: Uint8Array<ArrayBuffer>, length: number, options: number): number {
    const size = BigInt(length);
    const count = bound!.pcre2_match_8(this.#code, subject, size, 0n, options, this.#match, null);
    if (count === JIT_STACK_LIMIT) return this.run(subject, length, options | NO_JIT);
    if (count < NO_MATCH) throw new PcreError(count);
    return Math.max(count, 0);
  }

  start(group: number): number {
    return this.#offsets[group * 4];
  }

  end(group: number): number {
    return this.#offsets[group * 4 + 2];
  }

  free(): void {
    pcre().pcre2_match_data_free_8(this.#match);
    pcre().pcre2_code_free_8(this.#code);
  }
}

const patterns = new Map<Bytes, Pattern[]>();

export function compilePattern(source: Bytes, options: number): Pattern {
  const known = patterns.get(source)?.find((pattern) => pattern.options === options);
  if (known) return known;
  if (patterns.size >= KEPT_PATTERNS) {
    for (const pattern of [...patterns.values()].flat()) pattern.free();
    patterns.clear();
  }
  const pattern = new Pattern(source, options);
  patterns.set(source, [...patterns.get(source) ?? [], pattern]);
  return pattern;
}

let sharedBuffer: Uint8Array<ArrayBuffer> | undefined;

/** A buffer that starts with the text, and holds it until the next call. */
export function subjectBuffer(text: Bytes): Uint8Array<ArrayBuffer> {
  if (text.length > SHARED_BUFFER_SIZE) return toBuffer(text);
  copyInto(sharedBuffer ??= new Uint8Array(SHARED_BUFFER_SIZE), text);
  return sharedBuffer;
}
