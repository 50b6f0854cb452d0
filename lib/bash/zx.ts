// Loads zx, which runs git and hooks as well as users' scripts.
import { createRequire } from "node:module";
import process from "node:process";
import type * as Zx from "zx";

/** zx takes longer to load than all of gsh, and `require` is the way to load it late but at once. */
function ownRequire(): NodeJS.Require {
  return createRequire(import.meta.url);
}

let loaded: typeof Zx | undefined;
const watchers: ((zx: typeof Zx) => void)[] = [];

function onKey(text: string | undefined): void {
  if (text !== "\x03") return;
  process.exitCode = 130;
  process.stdout.write("\n");
  if (!process.emit("SIGINT", "SIGINT")) process.exit();
}

/** zx's `question` never returns after Ctrl-C, which a raw terminal reads as a key, or without input. */
function neverWaitingInVain(question: typeof Zx.question): typeof Zx.question {
  return (query, options) => {
    const input = options?.input ?? process.stdin;
    const { promise, resolve, reject } = Promise.withResolvers<string>();
    const onEnd = () => setTimeout(reject, 0, noAnswer);
    const noAnswer = new Error("the input ended before the question was answered");
    question(query, options).then(resolve, reject);
    if (input.readableEnded) onEnd();
    input.on("keypress", onKey).on("end", onEnd);
    return promise.finally(() => input.off("keypress", onKey).off("end", onEnd));
  };
}

export function loadZx(): typeof Zx {
  if (loaded) return loaded;
  // Some of zx's own calls would print a warning.
  process.noDeprecation = true;
  const plain = ownRequire()(zxFile()) as typeof Zx;
  const zx = loaded = { ...plain, question: neverWaitingInVain(plain.question) };
  for (const watcher of watchers.splice(0)) watcher(zx);
  return zx;
}

/** Calls `action` now if zx is loaded, and else when it is. */
export function whenZxLoads(action: (zx: typeof Zx) => void): void {
  if (loaded) action(loaded);
  else if (!watchers.includes(action)) watchers.push(action);
}

/** The main file of zx's CommonJS build. Its type declarations are beside it. */
export function zxFile(): string {
  return ownRequire().resolve("zx/package.json").replace(/package\.json$/, "build/index.cjs");
}
