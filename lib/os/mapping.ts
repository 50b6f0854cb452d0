import { Errno, errno, libc, SystemError } from "./libc.ts";

const mapping = libc({
  mmap: { parameters: ["pointer", "usize", "i32", "i32", "i32", "i64"], result: "pointer" },
  mprotect: { parameters: ["usize", "usize", "i32"], result: "i32" },
  getpagesize: { parameters: [], result: "i32" },
});
const growing = libc({ posix_fallocate: { parameters: ["i32", "i64", "i64"], result: "i32" } });

const PROT_READ = 1;
const PROT_WRITE = 2;
const PROT_EXEC = 4;
const MAP_SHARED = 1;
const MAP_PRIVATE_ANONYMOUS = 0x22;
const MAP_FAILED = 0xffff_ffff_ffff_ffffn;

export interface Mapping {
  readonly address: number;
  readonly buffer: ArrayBuffer;
}

/**
 * Maps part of a file for the life of the process, shared with all who map it. The part may reach
 * past the end of the file, but touching those bytes is fatal.
 */
export function mapFile(fd: number, offset: number, length: number, writable: boolean): Mapping {
  return map(fd, offset, length, writable ? PROT_READ | PROT_WRITE : PROT_READ, MAP_SHARED);
}

/** Puts machine code where it can run but not be changed, and gives its address. */
export function mapCode(code: Uint8Array): bigint {
  const { address, buffer } = map(
    -1,
    0,
    code.length,
    PROT_READ | PROT_WRITE,
    MAP_PRIVATE_ANONYMOUS,
  );
  new Uint8Array(buffer).set(code);
  if (mapping().mprotect(BigInt(address), BigInt(code.length), PROT_READ | PROT_EXEC) !== 0) {
    throw new SystemError(errno(), "map code");
  }
  return BigInt(address);
}

export function pageSize(): number {
  return mapping().getpagesize();
}

function map(fd: number, offset: number, length: number, access: number, flags: number): Mapping {
  const pointer = mapping().mmap(null, BigInt(length), access, flags, fd, BigInt(offset));
  const failure = errno();
  const address = BigInt.asUintN(64, Deno.UnsafePointer.value(pointer));
  if (address === MAP_FAILED) throw new SystemError(failure, "map a file");
  return {
    address: Number(address),
    buffer: Deno.UnsafePointerView.getArrayBuffer(pointer!, length),
  };
}

/** Gives part of a file its room on disk, so that a full disk is an error now and not a SIGBUS later. */
export function allocate(fd: number, offset: number, length: number): void {
  let failure: number;
  do failure = growing().posix_fallocate(fd, BigInt(offset), BigInt(length)); while (
    failure === Errno.EINTR
  );
  if (failure !== 0) throw new SystemError(failure, "grow a file");
}
