import type { Bytes } from "../../os/bytes.ts";
import { describeErrno, Errno, SystemError } from "../../os/libc.ts";
import { GbError } from "../../runtime/errors.ts";

export function streamClosed(): never {
  throw new GbError("Stream is closed", 53);
}

export function endOfFile(): never {
  throw new GbError("End of file", 39);
}

export function readError(): never {
  throw new GbError("Read error", 47);
}

export function writeError(): never {
  throw new GbError("Write error", 48);
}

/** The spelling is Gambas's. */
export function unknownSize(): never {
  throw new GbError("Unknow stream size", 77);
}

export function accessForbidden(hint?: Bytes): never {
  throw new GbError("Access forbidden", 43, hint);
}

/** The errors that Gambas words itself; any other is a "System error". */
const WORDED: Readonly<Record<number, readonly [text: Bytes, code: number] | undefined>> = {
  [Errno.ENOMEM]: ["Out of memory", 1],
  [Errno.ENOSPC]: ["Device is full", 37],
  [Errno.EEXIST]: ["File already exists", 38],
  [Errno.EACCES]: ["Access forbidden", 43],
  [Errno.ENAMETOOLONG]: ["File name is too long", 44],
  [Errno.ENOENT]: ["File or directory does not exist", 45],
  [Errno.EISDIR]: ["File is a directory", 46],
  [Errno.ENOTEMPTY]: ["Directory is not empty", 70],
};

/** Gambas's error for an error number. Its text names no file, so `hint` should. */
export function systemFailure(errno: number, hint: Bytes = "", path: Bytes = ""): GbError {
  const [text, code] = errno === Errno.ENOTDIR
    ? [`Not a directory: ${path}`, 49]
    : WORDED[errno] ?? [`System error #${errno}: ${describeErrno(errno)}`, 42];
  return new GbError(text, code, hint);
}

/** Runs system calls, and turns their failure into the error that Gambas raises. */
export function attempt<T>(calls: () => T, path?: Bytes): T {
  try {
    return calls();
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    throw systemFailure(error.errno, `cannot ${error.action}`, path);
  }
}
