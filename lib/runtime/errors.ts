import type { Bytes } from "../os/bytes.ts";
import type { Place } from "../syntax/source.ts";
import { withHint } from "../syntax/suggest.ts";
import type { GbClass } from "./classes.ts";

/** One sub that an error passed through, innermost first. */
export interface Frame {
  /** `Class.Sub`, `Sub`, or "" at the top level. */
  readonly name: Bytes;
  readonly place: Place;
  readonly owner?: GbClass;
}

/** An `Error` that records no JavaScript stack, which is slow to make and never shown. */
const Stackless = function (this: Error, message: string): void {
  this.message = message;
} as unknown as ErrorConstructor;
Object.setPrototypeOf(Stackless.prototype, Error.prototype);

/** An error that `Try` and `Catch` can handle. `code` and `message` are Gambas's own. */
export class GbError extends Stackless {
  /** Compiled code adds to this as the error leaves each sub. */
  readonly frames: Frame[] = [];

  constructor(
    message: Bytes,
    readonly code: number = -1,
    /** Shown in brackets after the message if nothing handles the error; not part of `Error.Text`. */
    readonly hint: Bytes = "",
  ) {
    super(message);
  }

  get explanation(): Bytes {
    return withHint(this.message, this.hint);
  }
}

/** Ends the shell: `Quit`, `exit`, or output to a pipe that nobody reads (status 141). */
export class Quit extends Error {
  constructor(readonly status: number) {
    super("Quit");
  }
}

function failure(code: number, message: Bytes): () => never {
  return () => {
    throw new GbError(message, code);
  };
}

export const notEnoughArguments: () => never = failure(4, "Not enough arguments");
export const tooManyArguments: () => never = failure(5, "Too many arguments");
export const overflow: () => never = failure(7, "Overflow");
export const notAnObject: () => never = failure(12, "Not an object");
export const nullObject: () => never = failure(13, "Null object");
export const mathError: () => never = failure(19, "Mathematic error");
export const badArgument: () => never = failure(20, "Bad argument");
export const outOfBounds: () => never = failure(21, "Out of bounds");
export const badDimensions: () => never = failure(22, "Bad number of dimensions");
export const divisionByZero: () => never = failure(26, "Division by zero");

export function typeMismatch(wanted: Bytes, got: Bytes): never {
  throw new GbError(`Type mismatch: wanted ${wanted}, got ${got} instead`, 6);
}
