// The one place where baz meets zx. It is loaded on demand, since most commands need no git or hook.
import type { spawn, SpawnOptions } from "node:child_process";
import type { Options, ProcessPromise } from "zx";
import { bashPath, isDirectoryGone } from "./program.ts";
import { quote } from "./quote.ts";
import { type Bytes, toText } from "../os/bytes.ts";

/** Starts a script, and never throws for its status. `quote` lets its words hold any bytes. */
export type StartBash = (script: Bytes, stdio: Options["stdio"]) => ProcessPromise;

export async function bashStarter(): Promise<StartBash> {
  if (isDirectoryGone()) Deno.chdir("/");
  const { $ } = (await import("./zx.ts")).loadZx();
  const children = await import("node:child_process");
  const shell = toText(bashPath());
  // Without `--norc`, a bash under ssh or on a socket reads ~/.bashrc, and so loads the plugins.
  const spawnBash = (script: string, _: readonly string[], options: SpawnOptions) =>
    children.spawn(shell, ["--norc", "-c", script], { ...options, shell: false });
  return (script, stdio) =>
    $({
      spawn: spawnBash as typeof spawn,
      shell,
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
