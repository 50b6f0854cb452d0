// The one place where a plugin's files become text.
import type { Bytes } from "../os/bytes.ts";
import { readFile, statOrThrow } from "../os/files.ts";
import { describeErrno, SystemError } from "../os/libc.ts";
import { fromUtf16, markedUtf16 } from "../os/utf16.ts";

const LARGEST_FILE = 1 << 20;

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

/** Runs `read` on a fetched folder. Its errors name the source, since the folder is soon gone. */
export function readFetched<T>(folder: Bytes, location: Bytes, read: (folder: Bytes) => T): T {
  try {
    return read(folder);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new FileError(location + error.path.slice(folder.length), error.cause);
  }
}

export interface Text {
  /** In UTF-8 if the file is UTF-16, and without a BOM or the CRs of CRLF. */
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

/** Only a byte order mark counts, and only before what could not be used as it is. */
function inUtf8(bytes: Bytes): Bytes {
  const encoding = markedUtf16(bytes);
  if (!encoding || !bytes.includes("\0") || bytes.length % 2 !== 0) return bytes;
  return fromUtf16(bytes, encoding);
}

export function readText(path: Bytes): Text {
  const bytes = readSmallFile(path);
  const text = inUtf8(bytes).replace(/^\xef\xbb\xbf/, "").replaceAll("\r\n", "\n");
  if (/^([^\0]\0[^\0]\0|\0[^\0]\0[^\0])/.test(text)) {
    throw new FileError(path, "it is UTF-16 with no byte order mark; save it as UTF-8");
  }
  if (text.includes("\0")) throw new FileError(path, "it holds a zero byte, which bash cannot");
  if (/^[^\n\r]+\r[^\n]*[^\n\r]\r$/.test(text)) {
    throw new FileError(path, "its lines end with CR alone; save it with LF or CRLF");
  }
  return { text, isClean: text === bytes };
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
