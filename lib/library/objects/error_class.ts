import type { Bytes } from "../../os/bytes.ts";
import { type GbClass, NativeClass } from "../../runtime/classes.ts";
import { type Frame, GbError } from "../../runtime/errors.ts";
import { lastError } from "../../runtime/handling.ts";
import { positionOf } from "../../syntax/source.ts";
import { type GbArray, stringArray } from "../arrays/array.ts";

function describeFrame({ name, place }: Frame): Bytes {
  return `${name || place.source.name}.${positionOf(place).line}`;
}

export const ERROR: NativeClass = new NativeClass({
  name: "Error",
  help: "The last error that Try or Catch took, and a way to raise one.",
  members: [
    "Static Clear()",
    "Static Propagate()",
    "Static Raise(Message As String)",
    "Static Read Backtrace As String[]",
    "Static Read Class As Class",
    "Static Read Code As Integer",
    "Static Read Text As String",
    "Static Read Where As String",
  ],
  statics: {
    Clear(): void {
      lastError.failed = false;
      lastError.error = undefined;
    },
    Propagate(): void {
      if (lastError.error) throw lastError.error;
    },
    Raise(message: Bytes): never {
      throw new GbError(message || "Unknown error");
    },
    get Backtrace(): GbArray | null {
      return lastError.error ? stringArray(lastError.error.frames.map(describeFrame)) : null;
    },
    get Class(): GbClass | null {
      return lastError.error?.frames[0].owner ?? null;
    },
    get Code(): number {
      return lastError.error?.code ?? 0;
    },
    get Text(): Bytes {
      return lastError.error?.message ?? "";
    },
    get Where(): Bytes {
      return lastError.error ? describeFrame(lastError.error.frames[0]) : "";
    },
  },
});
