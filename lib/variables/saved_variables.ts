import { type ClassFinder, fromPlain, type Plain, toPlain } from "../context/codec.ts";
import { type Bytes, fromText } from "../os/bytes.ts";
import { readFile, stat } from "../os/files.ts";
import { fromUtf16, markedUtf16 } from "../os/utf16.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import { saveFile } from "../context/user_files.ts";

/** The version of the file's layout. */
const FORMAT = 1;

/** No string is longer, so `varwrite` cannot have written more. */
const LARGEST_FILE = 512 << 20;

export function writeVariableFile(path: Bytes, name: Bytes, value: Variant): void {
  saveFile(path, JSON.stringify({ gsh: FORMAT, name, value: toPlain(value) }, null, 2) + "\n");
}

/** Somebody's editor may have added a byte order mark, or saved the file as UTF-16. */
function withoutMark(bytes: Bytes): Bytes {
  const encoding = markedUtf16(bytes);
  if (encoding) return fromUtf16(bytes, encoding);
  return bytes.replace(/^\xef\xbb\xbf/, "");
}

/** Somebody's editor may have written a character as an escape that is no byte. */
function asBytes(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/[\u0100-\uffff]+/g, fromText) : value;
}

export function readVariableFile(path: Bytes, findClass: ClassFinder): Variant {
  const refuse = (why: Bytes): never => {
    throw new GbError(`cannot read a variable from ${path}: ${why}`);
  };
  const info = stat(path);
  if (info?.kind === "character" || (info?.size ?? 0) > LARGEST_FILE) {
    refuse("it is not a file of varwrite");
  }
  const text = withoutMark(readFile(path));
  let saved: { gsh?: unknown; value?: Plain } | null = null;
  try {
    saved = JSON.parse(text, asBytes);
  } catch (error) {
    refuse(`it is not a file of varwrite (${(error as Error).message})`);
  }
  if (typeof saved?.gsh !== "number" || saved.value === undefined) {
    return refuse("it is not a file of varwrite");
  }
  if (saved.gsh > FORMAT) refuse(`it was written by a newer gsh (format ${saved.gsh})`);
  try {
    return fromPlain(saved.value, findClass);
  } catch (error) {
    if (!(error instanceof GbError)) throw error;
    return refuse(error.message);
  }
}
