// Finds a zx script's text, and runs it as the main module.
import { createRequire, stripTypeScriptTypes } from "node:module";
import { dirname, extname, resolve } from "node:path";
import { loadZx } from "../../bash/zx.ts";
import { stat } from "../../os/files.ts";
import { encodeText } from "../js_values.ts";
import { fileUrl, isCommonJs, pathOf, readSource } from "../module_files.ts";
import { provideSource, searchPackagesFrom } from "../modules.ts";
import { markdownCode } from "./markdown.ts";

export interface Script {
  /** What messages call it. */
  readonly name: string;
  /** Its absolute path as it was named, or where it would be if it were a file. */
  readonly path: string;
  /** The file, with links resolved. */
  readonly file: string;
  /** Unless the file has it. */
  readonly text?: string;
}

/** Ends the process with a status of its own. */
export class Refusal extends Error {
  constructor(message: string, readonly status: number) {
    super(message);
  }
}

/** Imports and `require` start from the directory of commands. */
export function scriptOfText(name: string, text: string, base = "zx"): Script {
  const path = resolve(loadZx().$.cwd ?? ".", base);
  return { name, path, file: path, text };
}

async function download(url: string): Promise<Script> {
  const refuse = (cause: string): never => {
    throw new Refusal(`cannot get ${url}: ${cause}`, 1);
  };
  const response = await fetch(url).catch(({ cause, message }) =>
    refuse(cause?.message ?? message)
  );
  if (!response.ok) refuse(`status ${response.status}`);
  return scriptOfText(url, await response.text(), `zx${extname(new URL(url).pathname)}`);
}

/** Reads a path, a URL, or `-` for standard input. */
export async function findScript(name: string): Promise<Script> {
  if (name === "-") return scriptOfText("standard input", await loadZx().stdin());
  if (/^https?:\/\//.test(name)) return download(name);
  if (name.endsWith(".gsh")) {
    throw new Refusal(`${name} is a gsh script, which takes none of zx's options`, 2);
  }
  const path = name.startsWith("file:") ? pathOf(name) : resolve(name);
  const kind = stat(encodeText(path))?.kind;
  if (kind === "file") return { name, path, file: Deno.realPathSync(path) };
  if (kind === "pipe") return scriptOfText(name, readSource(path));
  const cause = kind ? "it is not a file" : "no such file";
  throw new Refusal(`cannot run ${name}: ${cause}`, kind ? 126 : 127);
}

/** Where it can, it leaves each token in its place, for messages. */
function withoutTypes(source: string, file: string): string {
  let fault = "";
  for (const mode of ["strip", "transform"] as const) {
    try {
      return stripTypeScriptTypes(source, { mode });
    } catch (error) {
      fault = (error as Error).message;
    }
  }
  throw new SyntaxError(fault.replaceAll("file:///stripTypeScriptTypes.ts", fileUrl(file)));
}

/** JavaScript that stands in for a script which Deno would not run, as it is, as a main module. */
function standIn({ file, text }: Script, ending: string): string | undefined {
  const source = text?.replace(/^\ufeff/, "") ?? readSource(file);
  const code = ending === ".md" ? markdownCode(source) : source;
  const asMain = code.replace(/\bimport\.meta\.main\b/g, (text) => "(true)".padEnd(text.length));
  if (text === undefined && asMain === source && file.endsWith(ending)) return undefined;
  const hasTypes = ending === ".md"
    ? /^[ \t]*[`~]{3,} *(ts|typescript)\b/m.test(source)
    : ending.endsWith("ts");
  return hasTypes ? withoutTypes(asMain, file) : asMain;
}

/** `ending` is for a script whose name does not say what it is written in. */
export function importAsMain(script: Script, ending = ".mjs"): Promise<unknown> {
  const { path, file } = script;
  const kind = [file, path].map(extname).find((own) => /^\.([cm]?[jt]s|md)$/.test(own)) ?? ending;
  const source = standIn(script, kind);
  const isCommon = kind === ".cjs" || kind === ".cts" || kind === ".js" && isCommonJs(file);
  const url = fileUrl(file);
  if (source !== undefined) provideSource(url, source, isCommon ? "commonjs" : "module");
  if (file !== path) searchPackagesFrom(file);
  Object.assign(globalThis, {
    __filename: path,
    __dirname: dirname(path),
    require: createRequire(path),
  });
  return isCommon ? Promise.try(createRequire(`${dirname(file)}/`), file) : import(url);
}
