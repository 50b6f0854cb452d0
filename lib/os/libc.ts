import { bind, type Symbols } from "./binding.ts";
import { type Bytes, fromBuffer } from "./bytes.ts";

/** Binds libc functions at their first use, because each binding costs start-up time. */
export function libc<const S extends Deno.ForeignLibraryInterface>(symbols: S): () => Symbols<S> {
  let bound: Symbols<S> | undefined;
  return () => {
    // Binding may itself change errno, so it must not happen between a call and its check.
    errnoView ??= wordAt(errors().__errno_location()!);
    return bound ??= bind("libc.so.6", symbols);
  };
}

const ERROR_SYMBOLS = {
  __errno_location: { parameters: [], result: "pointer" },
  strerror: { parameters: ["i32"], result: "pointer" },
  strlen: { parameters: ["pointer"], result: "u32" },
} as const;

let errorSymbols: Symbols<typeof ERROR_SYMBOLS> | undefined;
let errnoView: Int32Array | undefined;

function errors(): Symbols<typeof ERROR_SYMBOLS> {
  return errorSymbols ??= bind("libc.so.6", ERROR_SYMBOLS);
}

/** A window on the 32 bits at an address. */
export function wordAt(address: Deno.PointerObject): Int32Array {
  return new Int32Array(Deno.UnsafePointerView.getArrayBuffer(address, 4));
}

/** The error number of the libc call that has just failed. */
export function errno(): number {
  return errnoView![0];
}

/** Error numbers, which x86-64 and arm64 share. */
export const Errno = {
  EPERM: 1,
  ENOENT: 2,
  ESRCH: 3,
  EINTR: 4,
  EIO: 5,
  E2BIG: 7,
  ENOEXEC: 8,
  EBADF: 9,
  ECHILD: 10,
  EAGAIN: 11,
  ENOMEM: 12,
  EACCES: 13,
  EEXIST: 17,
  EXDEV: 18,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  ENOTTY: 25,
  ENOSPC: 28,
  ESPIPE: 29,
  EROFS: 30,
  EPIPE: 32,
  ENAMETOOLONG: 36,
  ENOTEMPTY: 39,
  EOWNERDEAD: 130,
} as const;

/** The bytes before the first zero at an address. */
export function fromCString(pointer: Deno.PointerValue): Bytes {
  const length = pointer ? errors().strlen(pointer) : 0;
  if (length === 0) return "";
  return fromBuffer(new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(pointer!, length)));
}

export function describeErrno(number: number): Bytes {
  return fromCString(errors().strerror(number));
}

/** A failed system call. `action` completes "cannot …", as in `open /etc/shadow`. */
export class SystemError extends Error {
  constructor(readonly errno: number, readonly action: Bytes) {
    super(`cannot ${action}: ${describeErrno(errno)}`);
  }
}
