// The one place where a plugin's files become text.
import type { Bytes } from "../os/bytes.ts";
import { readFile, statOrThrow } from "../os/files.ts";
import { describeErrno, SystemError } from "../os/libc.ts";

export const LARGEST_FILE = 1 << 20;

/** A file that cannot be used. */
export class FileError extends Error {
  constructor(readonly path: Bytes, override readonly cause: Bytes) {
    super(`${path}: ${cause}`);
  }
}

/** What `read` gives, or undefined if its file cannot be used. */
export function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

export interface Text {
  /** Without a BOM or the CRs of CRLF. */
  readonly text: Bytes;
  /** Whether the file holds exactly that. */
  readonly isClean: boolean;
}

function readSmallFile(path: Bytes): Bytes {
  try {
    const { kind, size } = statOrThrow(path);
    if (kind !== "file") throw new FileError(path, "it is not a regular file");
    if (size > LARGEST_FILE) throw new FileError(path, "it is larger than 1 MiB");
    return readFile(path);
  } catch (error) {
    throw error instanceof SystemError ? new FileError(path, describeErrno(error.errno)) : error;
  }
}

export function readText(path: Bytes): Text {
  const bytes = readSmallFile(path);
  if (/^(\xff\xfe|\xfe\xff|[^\0]\0[^\0]\0|\0[^\0]\0[^\0])/.test(bytes)) {
    throw new FileError(path, "it is UTF-16; save it as UTF-8");
  }
  if (bytes.includes("\0")) throw new FileError(path, "it holds a zero byte, which bash cannot");
  const text = bytes.replace(/^\xef\xbb\xbf/, "").replaceAll("\r\n", "\n");
  return { text, isClean: text.length === bytes.length };
}

/** Drops blanks and newlines at both ends. */
export function trimEnds(text: Bytes): Bytes {
  let end = text.length;
  while (end > 0 && " \t\n".includes(text[end - 1])) end--;
  return text.slice(0, end).replace(/^[ \t\n]+/, "");
}

export function firstLine(text: Bytes): Bytes {
  return text.split("\n", 1)[0];
}
