// Memory behind a Pointer. A page is tested before its first use, so a wild pointer is an error.
import { type Bytes, copyInto, fromBuffer } from "../../os/bytes.ts";
import { canAccessPage, memoryAt, PAGE_SIZE } from "../../os/memory.ts";
import type { Long } from "../../runtime/types.ts";

/** More would only keep pages that a scan of memory has left behind. */
const MOST_PAGES = 4096;

/** The pages known to allow one kind of access. */
class Pages {
  #views = new Map<number, DataView>();
  /** The page used last, which a loop finds without a lookup. */
  start = -Infinity;
  view: DataView | undefined;

  constructor(private readonly access: "read" | "write") {}

  /** Makes the page of an address the current one, and tells whether it can be used. */
  enter(address: number): boolean {
    const start = address - address % PAGE_SIZE;
    let view = this.#views.get(start);
    if (!view) {
      if (start <= 0 || !canAccessPage(start, this.access)) return false;
      if (this.#views.size >= MOST_PAGES) this.#views.clear();
      this.#views.set(start, view = new DataView(memoryAt(start, PAGE_SIZE)));
    }
    this.start = start;
    this.view = view;
    return true;
  }

  /** Those bytes themselves, if they can all be used. */
  range(address: Long, size: number): Uint8Array | undefined {
    if (typeof address !== "number") return undefined;
    for (let at = address; at < address + size; at += restOfPage(at)) {
      if (!this.enter(at)) return undefined;
    }
    if (size <= 0) return new Uint8Array();
    if (address < this.start) return new Uint8Array(memoryAt(address, size));
    return new Uint8Array(this.view!.buffer, address - this.start, size);
  }

  forget(): void {
    if (this.#views.size > 0) this.#views.clear();
    this.start = -Infinity;
  }
}

export const readablePages: Pages = new Pages("read");
export const writablePages: Pages = new Pages("write");

/** Called after anything that may have given memory back to the system. */
export function forgetPages(): void {
  readablePages.forget();
  writablePages.forget();
}

export function restOfPage(address: number): number {
  return PAGE_SIZE - address % PAGE_SIZE;
}

export function readMemory(address: Long, size: number): Bytes | undefined {
  const bytes = readablePages.range(address, size);
  return bytes && fromBuffer(bytes);
}

export function writeMemory(address: Long, bytes: Bytes): boolean {
  const target = writablePages.range(address, bytes.length);
  if (target) copyInto(target, bytes);
  return target !== undefined;
}

/** The bytes before the first zero, or "" if they cannot be read. */
export function readCString(address: Long): Bytes {
  if (typeof address !== "number") return "";
  let text = "";
  for (let at = address, bytes; (bytes = readablePages.range(at, restOfPage(at)));) {
    const end = bytes.indexOf(0);
    if (end >= 0) return text + fromBuffer(bytes.subarray(0, end));
    text += fromBuffer(bytes);
    at += bytes.length;
  }
  return "";
}
