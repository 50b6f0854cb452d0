type Collector = (options: { type: "major"; execution: "sync"; flavor: "last-resort" }) => void;

let collector: Collector | undefined;

/** The flag is taken back at once, because V8 accepts cached code only under the same flags. */
function findCollector(): Collector {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--expose-gc");
  const found = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
  setFlagsFromString("--no-expose-gc");
  return found ?? (() => {});
}

/** V8 keeps all code that `new Function` has compiled, through every collection but this kind. */
export function releaseCompiledCode(): void {
  (collector ??= findCollector())({ type: "major", execution: "sync", flavor: "last-resort" });
}
