import { quote, quoteAll } from "../../bash/quote.ts";
import type { Context } from "../../context/context.ts";
import { type Bytes, fromText } from "../../os/bytes.ts";
import { duplicate, duplicateTo, writeAll } from "../../os/descriptors.ts";
import { declaredAttributes } from "../../plugins/attributes.ts";
import { findPlugin } from "../../plugins/folders.ts";
import { decodeText, jsToWire, wireToJs } from "../../plugins/js_values.ts";
import { isVirtual } from "../../plugins/path.ts";
import { SYS_PLUGINS } from "../../plugins/protocol.ts";
import {
  allPlugins,
  checkExists,
  configure,
  enabledPlugins,
  isEnabled,
  optionsOf,
  PLUGINS_SECTION,
  setEnabled,
} from "../../plugins/settings.ts";
import type { Wire } from "../../plugins/wire.ts";
import { GbError } from "../../runtime/errors.ts";
import { completionsFor, editLine } from "../../plugins/shell/line_editing.ts";
import { describePlugin } from "../../plugins/shell/tasks.ts";
import type { Shell } from "../../shell/shell.ts";
import { Word } from "../../terminal/completion/words.ts";
import { printLines } from "../output.ts";
import { type Call, UsageError } from "../spec.ts";
import { withShell } from "../with_shell.ts";
import { usersShell } from "./call.ts";

function table(rows: readonly (readonly Bytes[])[]): Bytes[] {
  const width = (column: number) => Math.max(...rows.map((row) => row[column].length));
  const pad = (cell: Bytes, i: number, row: readonly Bytes[]) =>
    i === row.length - 1 ? cell : cell.padEnd(width(i));
  return rows.map((row) => row.map(pad).join("  ").replace(/ +$/, ""));
}

/** What can be told of a plugin without running any of it. */
function glance(context: Context, path: string) {
  const file = findPlugin(path);
  const virtual = isVirtual(path) ? SYS_PLUGINS[path as keyof typeof SYS_PLUGINS] : undefined;
  const attributes = file ? declaredAttributes(file) : { BRIEF_DESCRIPTION: virtual?.summary };
  const enabled = isEnabled(context, path);
  const state = !file && !virtual ? "missing" : enabled ? "enabled" : "disabled";
  return { path, state, file, attributes, summary: attributes.BRIEF_DESCRIPTION ?? "" };
}

export function list(call: Call): Promise<never> {
  return withShell(({ context }) => {
    const paths = [...new Set([...allPlugins(), ...enabledPlugins(context)])].sort();
    const plugins = paths.map((path) => glance(context, path));
    printLines(
      call.flag("json")
        ? [JSON.stringify(plugins, ["path", "state", "file", "summary"], 2)]
        : table(plugins.map(({ path, state, summary }) => [path, state, summary])),
    );
  });
}

export function info({ args: [path] }: Call): Promise<never> {
  return withShell((shell) => {
    checkExists(path);
    const { state, file, attributes } = glance(shell.context, path);
    const loaded = state === "enabled" ? describePlugin(shell, path) : undefined;
    const facts = Object.entries({
      Plugin: `${path} (${state})`,
      File: file,
      ...loaded?.attributes ?? attributes,
      Methods: loaded?.methods.join(", "),
      Data: loaded?.data.join(", "),
      Options: optionLines(shell.context, path).join("\n"),
    });
    printLines(table(
      facts.flatMap(([label, value]) =>
        value ? value.split("\n").map((line, i) => [i === 0 ? label : "", line]) : []
      ),
    ));
  });
}

function switchAll(paths: readonly Bytes[], enabled: boolean): Promise<never> {
  return withShell(({ context }) =>
    context.transaction(() => paths.forEach((path) => setEnabled(context, path, enabled)))
  );
}

export function enable({ args }: Call): Promise<never> {
  return switchAll(args, true);
}

export function disable({ args }: Call): Promise<never> {
  return switchAll(args, false);
}

/** JSON has its type, unless that would change it, as 1.10 would become 1.1. */
function parseOption(text: Bytes): Wire {
  try {
    const value: unknown = JSON.parse(decodeText(text));
    return typeof value === "number" && String(value) !== text ? text : jsToWire(value);
  } catch {
    return text;
  }
}

/** In the form that `parseOption` reads. */
function showOption(wire: Wire): Bytes {
  if (typeof wire === "string" && parseOption(wire) === wire && !wire.includes("\n")) return wire;
  const replacer = (_: string, item: unknown) => typeof item === "bigint" ? String(item) : item;
  return fromText(JSON.stringify(wireToJs(wire), replacer));
}

function optionLines(context: Context, path: string): Bytes[] {
  return optionsOf(context, path).map(([key, value]) => `${key}=${showOption(value)}`);
}

export function config(call: Call): Promise<never> {
  const [path, ...settings] = call.args;
  const changes: [Bytes, Wire][] = call.values("unset").map((key) => [key, null]);
  const asked: Bytes[] = [];
  for (const setting of settings) {
    const equals = setting.indexOf("=");
    if (equals === 0) throw new UsageError(`'${setting}' has no key; write KEY=VALUE`);
    if (equals === -1) asked.push(setting);
    else changes.push([setting.slice(0, equals), parseOption(setting.slice(equals + 1))]);
  }
  return withShell(({ context }) => {
    checkExists(path);
    if (changes.length > 0) configure(context, PLUGINS_SECTION, path, ["map", changes]);
    else if (asked.length === 0) printLines(optionLines(context, path));
    const options = new Map(optionsOf(context, path));
    for (const key of asked) {
      if (!options.has(key)) throw new GbError(`plugin ${path} has no option '${key}'`);
      printLines([showOption(options.get(key)!)]);
    }
  });
}

export async function create({ args: [name] }: Call): Promise<never> {
  const { scaffold } = await import("../../plugins/scaffold.ts");
  const path = name.includes(":") ? name.replace(/^:?/, ":") : `:misc:${name}`;
  return withShell(({ context }) => {
    const file = scaffold(path);
    setEnabled(context, path, true);
    printLines([`Made ${file}, and enabled it.`, `Try: gsh plugin call ${path}:hello you`]);
  });
}

/** bash evaluates what a hook prints, so all other output goes to the error output. */
function answerBash(answer: (shell: Shell) => Bytes): never {
  const toBash = duplicate(1, 100);
  duplicateTo(2, 1);
  const shell = usersShell();
  return shell.exit(shell.guard(() => {
    writeAll(toBash, `${answer(shell)}\n`);
    return 0;
  }));
}

/** The arguments in a command line up to the cursor. The last is the one being typed. */
function argumentsIn(line: Bytes): Bytes[] {
  const words: Bytes[] = [];
  for (let at = 0; at <= line.length;) {
    const { typed, value } = new Word(line, at);
    if (typed !== "" || at === line.length) words.push(value);
    at += typed.length + 1;
  }
  return words.slice(1);
}

/** Readline replaces only the end of a word that holds a `:` or a `=`. */
export function complete({ args: [target, line, replaced] }: Call): never {
  return answerBash((shell) => {
    const words = argumentsIn(line);
    const word = words.at(-1) ?? "";
    const kept = [replaced, replaced.replace(/\\(.)/gs, "$1")].find((end) => word.endsWith(end));
    const candidates = (completionsFor(shell, target, words) ?? [])
      .filter((candidate) => candidate.startsWith(word))
      .map((candidate) => candidate.slice(word.length - (kept ?? word).length));
    // Readline quotes what it inserts only if it takes it for a file's name.
    const needsQuotes = candidates.some((candidate) => /[^\w@%+=:,./\x80-\xff-]/.test(candidate));
    return `COMPREPLY=(${quoteAll(candidates)})${
      needsQuotes ? "; compopt -o filenames 2>/dev/null" : ""
    }`;
  });
}

export function key({ args: [target, before, after] }: Call): never {
  return answerBash((shell) => {
    const { line, point } = editLine(shell, target, { line: before + after, point: before.length });
    return `before=${quote(line.slice(0, point))} after=${quote(line.slice(point))}`;
  });
}
