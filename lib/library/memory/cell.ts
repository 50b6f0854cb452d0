import { type Bytes, toCString } from "../../os/bytes.ts";
import type { Scalar } from "./scalars.ts";
import { longFrom } from "../../runtime/long.ts";
import type { Long, Value } from "../../runtime/types.ts";

function addressOf(buffer: Uint8Array<ArrayBuffer>): Long {
  return longFrom(Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer)));
}

/** A variable in real memory, for `VarPtr`. */
export class Cell {
  readonly #view = new DataView(new ArrayBuffer(8));

  constructor(private readonly scalar: Scalar) {}

  get value(): Value {
    return this.scalar.get(this.#view, 0, true);
  }

  set value(value: Value) {
    this.scalar.set(this.#view, 0, value, true);
  }

  get address(): Long {
    return addressOf(new Uint8Array(this.#view.buffer));
  }
}

/** The copies must outlive the call that they are made for. */
const copies = new Map<Bytes, Uint8Array<ArrayBuffer>>();

/** `VarPtr` of a string: the address of a copy of its bytes. */
export function stringAddress(text: Bytes): Long {
  if (!copies.has(text)) copies.set(text, toCString(text));
  return addressOf(copies.get(text)!);
}
