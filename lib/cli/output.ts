import { type Bytes, fromText } from "../os/bytes.ts";
import { writeAll } from "../os/descriptors.ts";

/** Writes lines to standard output. */
export function printLines(lines: Iterable<Bytes>): void {
  writeAll(1, [...lines].map((line) => `${line}\n`).join(""));
}

/** Writes a diagnostic to standard error. */
export function warn(message: Bytes): void {
  writeAll(2, `gsh: ${message}\n`);
}

/** Our own messages are bytes already. Those of Deno and of libraries are text. */
export function messageOf(error: unknown): Bytes {
  const message = error instanceof Error ? error.message : String(error);
  return /[\u0100-\uffff]/.test(message) ? fromText(message) : message;
}
