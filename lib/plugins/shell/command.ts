import type { InternalCommand } from "../../exec/host.ts";
import { type Bytes, fromBuffer } from "../../os/bytes.ts";
import { PluginFailure } from "../client.ts";
import { isMethodPath, splitMethodPath } from "../path.ts";
import { print } from "../../library/files/standard.ts";
import type { Variant } from "../../runtime/types.ts";
import { GbArray } from "../../library/arrays/array.ts";
import { displayLines } from "../../library/objects/inspect.ts";
import { callMethod } from "./tasks.ts";
import type { PluginCaller } from "./host.ts";

function printResult(result: Variant): void {
  if (result instanceof GbArray && result.gbClass.name === "Byte[]") {
    print(null, fromBuffer((result.data as Uint8Array).subarray(0, result.count)));
  } else if (typeof result === "string") {
    print(null, result === "" || result.endsWith("\n") ? result : `${result}\n`);
  } else if (result !== null) {
    for (const line of displayLines(result)) print(null, `${line}\n`);
  }
}

/** Prints the method's result. It fails if the method returns false, throws or exits. */
export function statusOfMethod(shell: PluginCaller, call: () => Variant): number {
  let chosen: number | undefined;
  const status = shell.guard(() => {
    try {
      const result = call();
      printResult(result);
      return result === false ? 1 : 0;
    } catch (error) {
      if (!(error instanceof PluginFailure)) throw error;
      chosen = error.failure.status;
      if (error.failure.quiet) return 0;
      throw error;
    }
  });
  return chosen ?? status;
}

/** The command `:namespace:name:method`. */
export function findPluginCommand(
  shell: PluginCaller,
  word: Bytes,
  detach: InternalCommand["detach"],
): InternalCommand | undefined {
  if (!isMethodPath(word)) return undefined;
  return {
    kind: "plugin",
    signature: { parameters: [], variadic: true, type: "Void" },
    run: (args) => statusOfMethod(shell, () => callMethod(shell, ...splitMethodPath(word), args)),
    detach,
  };
}
