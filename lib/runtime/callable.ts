// What compiled code holds of a sub or a shell variable that it does not own.
import type { Bytes } from "../os/bytes.ts";
import type { Signature } from "./signature.ts";
import type { Variant } from "./types.ts";

/** A sub or a built-in command, for callers that learn its signature only at run time. */
export interface Callable {
  readonly name: Bytes;
  readonly signature: Signature;
  /** Checks and converts the arguments. A `ByRef` parameter's last value is put back in `args`. */
  call(args: Variant[]): Variant;
}

/** A `$name`, looked up once and then used any number of times. */
export interface ShellVariable {
  /** A copy of the value, or Null if it is unset. */
  get(): Variant;
  /** The value without the cost of a copy. The caller must neither change it nor keep it. */
  peek(): Variant;
  exists(): boolean;
  set(value: Variant): void;
  /** Stores what `change` makes of a copy of the value, atomically among all shells. */
  update(change: (value: Variant) => Variant): void;
  /** `+=` with an Integer, `Inc` and `Dec`: `update` made quick. */
  add(amount: number): void;
  /** `&=`: `update` made quick. */
  append(text: Bytes): void;
}
