import { createRequire, registerHooks, stripTypeScriptTypes } from "node:module";
import process from "node:process";
import type { Bytes } from "../os/bytes.ts";
import { writeAll } from "../os/descriptors.ts";
import { realPath, stat } from "../os/files.ts";
import { executablePath } from "../os/launch.ts";
import { onUncaught, throwOnBrokenPipe } from "./console.ts";
import { failureOf } from "./failure.ts";
import { decodeText } from "./js_values.ts";
import { defineZxGlobals } from "./modules.ts";
import { fileUrl } from "./module_files.ts";
import { loadZx } from "../bash/zx.ts";

/** Makes the process look as it does under the `zx` command. */
function setUp(file: string, args: string[]): void {
  process.argv = [decodeText(executablePath()), file, ...args];
  Object.defineProperty(Deno, "args", { value: args });
  defineZxGlobals();
  loadZx().updateArgv(args);
  const folder = file.slice(0, file.lastIndexOf("/")) || "/";
  Object.assign(globalThis, { __filename: file, __dirname: folder, require: createRequire(file) });
}

/** JavaScript that stands in for a script which Deno would not run, as it is, as a main module. */
function rewritten(file: string): string | undefined {
  const source = Deno.readTextFileSync(file).replace(/^\ufeff/, "");
  const main = /\bimport\.meta\.main\b/g;
  const asMain = source.replace(main, (text) => "(true)".padEnd(text.length));
  if (/\.m?ts$/.test(file)) {
    return asMain === source ? undefined : stripTypeScriptTypes(asMain, { mode: "transform" });
  }
  return asMain === source && /\.[cm]?js$/.test(file) ? undefined : asMain;
}

async function importAsMain(file: string): Promise<void> {
  const [url, source] = [fileUrl(file), rewritten(file)];
  if (source !== undefined) {
    registerHooks({
      load: (wanted, context, next) =>
        wanted === url ? { format: "module", source, shortCircuit: true } : next(wanted, context),
    });
  }
  await import(url);
}

/** Runs a zx script. The process must then be left to end by itself, when the script's work does. */
export async function runScript(script: Bytes, args: readonly Bytes[]): Promise<void> {
  const kind = stat(script)?.kind;
  if (kind !== "file") {
    writeAll(2, `gsh: cannot run ${script}: ${kind ? "it is not a file" : "no such file"}\n`);
    Deno.exit(kind ? 126 : 127);
  }
  const fail = (error: unknown): never => {
    const { message, hint, status, quiet } = failureOf(error, decodeText(script));
    if (!quiet) writeAll(2, `gsh: ${message}${hint ? ` (${hint})` : ""}\n`);
    return process.exit(quiet ? status : 1);
  };
  const file = decodeText(realPath(script));
  setUp(file, args.map(decodeText));
  throwOnBrokenPipe();
  onUncaught(fail);
  await importAsMain(file).catch(fail);
}
