// C's buffered streams, which a function called through `Extern` may write to.
import { libc, wordAt } from "../../os/libc.ts";
import { findSymbol } from "../../os/libraries.ts";

const stdio = libc({ fflush: { parameters: ["pointer"], result: "i32" } });

function watchStreams(): () => boolean {
  // `libc` swaps a function once it is busy, after which V8 does not call it directly.
  const { pending } = Deno.dlopen("libc.so.6", {
    pending: { name: "__fpending", parameters: ["pointer"], result: "u32" },
  }).symbols;
  const [output, error] = ["stdout", "stderr"].map((name) =>
    new Deno.UnsafePointerView(findSymbol(null, name)!).getPointer()
  );
  // glibc lists the open streams newest first, so the list starts at stderr if there is no other.
  const newest = wordAt(findSymbol(null, "_IO_list_all")!);
  const none = Number(BigInt.asIntN(32, Deno.UnsafePointer.value(error)));
  return () => newest[0] !== none || pending(output) + pending(error) > 0;
}

let mayHoldOutput: (() => boolean) | undefined;

/** `fflush(NULL)`, which takes ten times as long as asking whether it is needed. */
export function flushCStreams(): void {
  if ((mayHoldOutput ??= watchStreams())()) stdio().fflush(null);
}
