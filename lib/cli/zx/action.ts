// The `zx` command, and `gsh run` for a zx script. Options are read as zx reads them, by zx's parser.
import { resolve } from "node:path";
import process from "node:process";
import { loadZx } from "../../bash/zx.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isTerminal, writeAll } from "../../os/descriptors.ts";
import { stat } from "../../os/files.ts";
import { executablePath } from "../../os/launch.ts";
import { findProgram } from "../../os/programs.ts";
import { onUncaught, throwOnBrokenPipe } from "../../plugins/console.ts";
import { failureOf } from "../../plugins/failure.ts";
import { decodeText, encodeText } from "../../plugins/js_values.ts";
import { defineZxGlobals, searchPackagesFrom } from "../../plugins/modules.ts";
import {
  findScript,
  importAsMain,
  Refusal,
  type Script,
  scriptOfText,
} from "../../plugins/zx/script.ts";
import { didYouMean, withHint } from "../../syntax/suggest.ts";
import { renderHelp } from "../help.ts";
import { warn } from "../output.ts";
import { ZX_COMMAND, ZX_OPTIONS } from "./command.ts";
import { startRepl } from "../../plugins/zx/repl.ts";

type Options =
  & Partial<
    Record<"shell" | "prefix" | "postfix" | "eval" | "cwd" | "ext" | "env" | "registry", string>
  >
  & Partial<Record<"version" | "help" | "quiet" | "verbose" | "install" | "repl", boolean>>
  & { _: string[]; preferLocal?: boolean | string };

function parseOptions(args: string[]): Options {
  const { parseArgv, resolveDefaults } = loadZx();
  const names = (valued: boolean) =>
    ZX_OPTIONS.filter(({ name, value }) => name !== "prefer-local" && !!value === valued)
      .map(({ name }) => name);
  const shorts = ZX_OPTIONS.flatMap(({ name, short }) => short ? [[short, name]] : []);
  const unknown: string[] = [];
  const options: Options = parseArgv(args, {
    default: resolveDefaults({} as never, "ZX_", process.env, new Set(["env"])),
    string: [...names(true), "_"],
    boolean: [...names(false), "help"],
    alias: { ...Object.fromEntries(shorts), h: "help", "env-file": "env" },
    unknown: (word) => (/^-./.test(word) && unknown.push(word.split("=")[0]), true),
    stopEarly: true,
    parseBoolean: true,
    camelCase: true,
  });
  const { preferLocal } = options;
  // This option's value may be left out, and then the script must not be taken for it.
  const at = typeof preferLocal === "string" ? args.indexOf(preferLocal) : -1;
  if (at > 0 && stat(encodeText(args[at]))?.kind !== "folder") {
    return parseOptions(args.with(at - 1, "--prefer-local=true"));
  }
  // With --eval they are the script's own.
  if (unknown.length === 0 || options.eval !== undefined) return options;
  const hint = didYouMean(unknown[0], ZX_OPTIONS.map(({ name }) => `--${name}`));
  throw new Refusal(withHint(`unknown option '${unknown[0]}'`, hint), 2);
}

function applyOptions(options: Options): void {
  const { $, dotenv, resolveDefaults } = loadZx();
  if (options.install || options.registry) {
    const advice = "put the packages into a node_modules above the script";
    throw new Refusal(
      `--${options.install ? "install" : "registry"} needs Node and npm; ${advice}`,
      2,
    );
  }
  if (options.cwd) $.cwd = options.cwd;
  if (options.env) {
    dotenv.config(resolve($.cwd ?? ".", options.env));
    resolveDefaults();
  }
  for (const name of ["verbose", "quiet", "shell", "prefix", "postfix", "preferLocal"] as const) {
    if (options[name]) Reflect.set($, name, options[name]);
  }
  if (typeof options.preferLocal === "string") {
    searchPackagesFrom(`${resolve(options.preferLocal).replace(/\/node_modules$/, "")}/`);
  }
}

async function chooseScript(options: Options): Promise<[Script, args: string[]]> {
  if (options.eval !== undefined) return [scriptOfText("--eval", String(options.eval)), options._];
  const [name, ...args] = options._;
  const script = name === undefined && isTerminal(0) ? undefined : await findScript(name ?? "-");
  if (script && (script.text !== "" || (name ?? "-") !== "-")) return [script, args];
  throw new Refusal("no script was given: name a file, use --eval, or pipe one in", 1);
}

function fail(error: unknown, subject: string): never {
  if (error instanceof Refusal) {
    warn(encodeText(error.message));
    return process.exit(error.status);
  }
  const { message, hint, status, quiet } = failureOf(error, subject);
  if (!quiet) warn(`${message}${hint ? ` (${hint})` : ""}`);
  return process.exit(quiet ? status : 1);
}

/** Starts a script. The process must then be left to end by itself, when the script's work does. */
export async function runZx(words: readonly Bytes[], { asZx }: { asZx: boolean }): Promise<void> {
  const given = words.map(decodeText);
  const [gsh, zx] = [executablePath(), findProgram("zx") ?? "zx"].map(decodeText);
  let subject = "zx";
  try {
    // zx takes its `argv` from these as it loads.
    process.argv = [gsh, zx, ...given];
    const options = parseOptions(given);
    if (options.version) return console.log(loadZx().VERSION);
    if (options.help) {
      return writeAll(1, renderHelp({ path: asZx ? ["zx"] : ["gsh", "run"], spec: ZX_COMMAND }));
    }
    applyOptions(options);
    defineZxGlobals();
    if (options.repl) return startRepl();
    const [script, args] = await chooseScript(options);
    subject = script.name;
    if (!asZx) process.argv = [gsh, script.file, ...args];
    Object.defineProperty(Deno, "args", { value: args });
    if (options.eval === undefined) loadZx().updateArgv(args);
    throwOnBrokenPipe();
    onUncaught((error) => fail(error, subject));
    await importAsMain(script, options.ext?.replace(/^\.?/, "."));
  } catch (error) {
    fail(error, subject);
  }
}
