// Raw memory, at addresses that are JavaScript numbers: a process's addresses have at most 53 bits.
import { Errno, errno, libc } from "./libc.ts";

const heap = libc({
  calloc: { parameters: ["usize", "usize"], result: "usize" },
  realloc: { parameters: ["usize", "usize"], result: "usize" },
  free: { parameters: ["usize"], result: "void" },
});
const probing = libc({
  futex: {
    name: "syscall",
    parameters: ["i64", "usize", "i32", "i32", "usize", "usize", "i32"],
    result: "i32",
  },
});

const SYS_FUTEX = Deno.build.arch === "aarch64" ? 98n : 202n;
const PRIVATE = 128;
const CMP_REQUEUE = 4 | PRIVATE;
const WAKE_OP = 5 | PRIVATE;
const ADD_ZERO = 1 << 28;

/** The smallest page of either machine. */
export const PAGE_SIZE = 4096;

/** Zeroed memory, or 0 if there is not enough. */
export function allocate(size: number): number {
  return Number(heap().calloc(BigInt(size), 1n));
}

export function reallocate(address: number, size: number): number {
  return Number(heap().realloc(BigInt(address), BigInt(size)));
}

export function free(address: number): void {
  heap().free(BigInt(address));
}

/**
 * Whether the page that starts at an address can be used without a crash. The kernel is asked to
 * compare its first word, or to add 0 to it atomically, and reports a fault instead of sending one.
 */
export function canAccessPage(page: number, access: "read" | "write"): boolean {
  const word = BigInt(page);
  const [operation, argument] = access === "read" ? [CMP_REQUEUE, 0] : [WAKE_OP, ADD_ZERO];
  return probing().futex(SYS_FUTEX, word, operation, 0, 0n, word, argument) >= 0 ||
    errno() === Errno.EAGAIN;
}

/** A window on memory, which must be there. */
export function memoryAt(address: number, size: number): ArrayBuffer {
  return Deno.UnsafePointerView.getArrayBuffer(Deno.UnsafePointer.create(BigInt(address))!, size);
}

/** Valid for as long as the caller keeps the buffer. */
export function addressOf(buffer: ArrayBufferView): number {
  return Number(Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer as BufferSource)));
}
