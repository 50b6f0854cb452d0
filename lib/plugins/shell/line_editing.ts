// What a line editor asks of subs and plugins, be it gsh's own or that of a host bash.
import type { Bytes } from "../../os/bytes.ts";
import { getEnv, setEnv, unsetEnv } from "../../os/environment.ts";
import { isMethodPath, splitMethodPath } from "../path.ts";
import { enabledPlugins } from "../settings.ts";
import type { Callable } from "../../runtime/callable.ts";
import { toInteger, toString } from "../../runtime/convert.ts";
import type { Variant } from "../../runtime/types.ts";
import { GbArray, stringArray, variants } from "../../library/arrays/array.ts";
import { describePlugin, perform } from "./tasks.ts";
import type { PluginCaller } from "./host.ts";
import { requireSub } from "./sys_plugins.ts";

/** `point` is the offset of the cursor in bytes. */
export interface EditedLine {
  readonly line: Bytes;
  readonly point: number;
}

/** A sub need not declare the arguments that it has no use for. */
function argumentsFor({ signature }: Callable, offered: Variant[]): Variant[] {
  return signature.variadic ? offered : offered.slice(0, signature.parameters.length);
}

function characters(text: Bytes): Bytes[] {
  return text.match(/[^][\x80-\xbf]{0,3}/g) ?? [];
}

/** A sub may return the line, change its `ByRef` parameters, or set bash's two variables. */
function editWithSub(sub: Callable, { line, point }: EditedLine): EditedLine {
  const cursor = characters(line.slice(0, point)).length;
  const args = argumentsFor(sub, [line, cursor]);
  setEnv("READLINE_LINE", line);
  setEnv("READLINE_POINT", String(cursor));
  try {
    const result = sub.call(args);
    const lines = [
      sub.signature.type === "String" ? result : line,
      args[0],
      getEnv("READLINE_LINE"),
    ];
    const edited = lines.map((text) => toString(text ?? line)).find((text) => text !== line) ??
      line;
    const moved = [toInteger(args[1] ?? cursor), Number(getEnv("READLINE_POINT") || cursor)]
      .find((index) => index !== cursor);
    // Only a returned line, like a typed one, takes the cursor to its end.
    const index = moved ?? (edited !== line && edited === result ? Infinity : cursor);
    return { line: edited, point: characters(edited).slice(0, Math.max(0, index)).join("").length };
  } finally {
    unsetEnv("READLINE_LINE");
    unsetEnv("READLINE_POINT");
  }
}

/** Calls the sub or the `:namespace:name:method` that a key is bound to. */
export function editLine(
  shell: PluginCaller,
  target: Bytes,
  { line, point }: EditedLine,
): EditedLine {
  if (!isMethodPath(target)) return editWithSub(requireSub(shell, target), { line, point });
  const [path, name] = splitMethodPath(target);
  const task = {
    kind: "key",
    name,
    before: line.slice(0, point),
    after: line.slice(point),
  } as const;
  const [before, after] = perform(shell, path, task) as Bytes[];
  return { line: before + after, point: before.length };
}

export function completerOf(shell: PluginCaller, sub: Bytes): Callable | undefined {
  return shell.findSub(`${sub}_complete`);
}

/** A completer returns its candidates as an array, or returns or prints them one a line. */
function completeWithSub(shell: PluginCaller, sub: Callable, words: readonly Bytes[]): Bytes[] {
  const args = argumentsFor(sub, [words.at(-1) ?? "", stringArray(words.slice(0, -1))]);
  let result = null as Variant;
  const printed = shell.executor.capture(() => void (result = sub.call(args)));
  if (result instanceof GbArray) return variants(result).map(toString);
  return (typeof result === "string" ? result : printed).split("\n").filter((line) => line !== "");
}

/** What a sub or a method offers for the last of its arguments, or undefined if it has no completer. */
export function completionsFor(
  shell: PluginCaller,
  target: Bytes,
  words: readonly Bytes[],
): Bytes[] | undefined {
  if (isMethodPath(target)) {
    const [path, name] = splitMethodPath(target);
    return perform(shell, path, { kind: "complete", name, words }) as Bytes[] | null ?? undefined;
  }
  const completer = completerOf(shell, target);
  return completer && completeWithSub(shell, completer, words);
}

/** The ways to go on from the start of a method's path. A plugin is loaded only once it is named. */
export function methodPaths(shell: PluginCaller, prefix: Bytes): Bytes[] {
  const matching = enabledPlugins(shell.context).map((path) => `${path}:`)
    .filter((start) => start.startsWith(prefix) || prefix.startsWith(start));
  if (matching.length !== 1) return matching;
  const { methods } = describePlugin(shell, matching[0].slice(0, -1));
  return methods.map((name) => matching[0] + name).filter((path) => path.startsWith(prefix));
}
