// The one place where baz meets zx.
import { spawn, type SpawnOptions } from "node:child_process";
import { $, type Options, type ProcessPromise } from "zx";
import { bashPath } from "../bash/program.ts";
import { quote } from "../bash/quote.ts";
import { type Bytes, toText } from "../os/bytes.ts";

/** Without `--norc`, a bash under ssh or on a socket reads ~/.bashrc, and so loads the plugins. */
function spawnBash(script: string, _: readonly string[], options: SpawnOptions) {
  return spawn(toText(bashPath()), ["--norc", "-c", script], { ...options, shell: false });
}

/** Starts a script, and never throws for its status. `quote` lets its words hold any bytes. */
export function startBash(script: Bytes, stdio: Options["stdio"]): ProcessPromise {
  return $({
    spawn: spawnBash as typeof spawn,
    shell: toText(bashPath()),
    quote: (text) => text,
    prefix: "",
    postfix: "",
    nothrow: true,
    quiet: true,
    verbose: false,
    stdio,
  })`${script}`;
}

export function renderExports(variables: Iterable<readonly [string, Bytes]>): Bytes {
  return [...variables].map(([name, value]) => `export ${name}=${quote(value)}; `).join("");
}

/** What a script prints, as bytes. Call it before the script is awaited. */
export function collect(process: ProcessPromise, stream: "stdout" | "stderr"): () => Bytes {
  let bytes = "";
  process.run().child?.[stream]?.on("data", (chunk) => bytes += chunk.toString("latin1"));
  return () => bytes;
}
