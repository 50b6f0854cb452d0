// What `Try` and `Catch` know about the last error.
import { fromText } from "../os/bytes.ts";
import { Interrupt } from "../os/interrupt.ts";
import { SystemError } from "../os/libc.ts";
import { SourceError } from "../syntax/source.ts";
import { type Frame, GbError, Quit } from "./errors.ts";

/** `failed` is the keyword `Error`. */
export const lastError = { failed: false, error: undefined as GbError | undefined };

/** The innermost frames are enough to find a fault, and runaway recursion has thousands. */
const MOST_FRAMES = 32;

const STACK_OVERFLOW = 3;

export function stackOverflow(): GbError {
  return new GbError("Stack overflow", STACK_OVERFLOW);
}

/** V8 reports one as a `SyntaxError` if it was compiling a regular expression. */
export function isStackOverflow(thrown: unknown): boolean {
  if (thrown instanceof GbError) return thrown.code === STACK_OVERFLOW;
  if (thrown instanceof SyntaxError) return thrown.message.endsWith("Stack overflow");
  return thrown instanceof RangeError && thrown.message.includes("call stack");
}

/** Whatever was thrown, as the error that gsh code sees. `Quit` and `Interrupt` are not errors. */
export function toGbError(thrown: unknown): GbError {
  if (thrown instanceof GbError) return thrown;
  if (thrown instanceof Quit || thrown instanceof Interrupt) throw thrown;
  if (thrown instanceof SourceError) {
    const error = new GbError(thrown.message, 2);
    error.frames.push({ name: "", place: thrown.place });
    return error;
  }
  if (thrown instanceof SystemError) return new GbError(thrown.message, 42);
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (isStackOverflow(thrown)) return stackOverflow();
  if (thrown instanceof RangeError && /length|allocation/.test(message)) {
    return new GbError("Out of memory", 1);
  }
  return new GbError(/[^\0-\xff]/.test(message) ? fromText(message) : message);
}

/** Notes that an error has reached a place in a sub. */
export function locate(thrown: unknown, frame: Frame): GbError {
  const error = toGbError(thrown);
  if (error.frames.length < MOST_FRAMES) error.frames.push(frame);
  return error;
}

/** `Catch` or `Finally` takes an error. */
export function remember(thrown: unknown, frame: Frame): void {
  lastError.error = locate(thrown, frame);
}

/** `Try` takes an error. */
export function handle(thrown: unknown, frame: Frame): void {
  remember(thrown, frame);
  lastError.failed = true;
}
