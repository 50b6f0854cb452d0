import { quoteAll } from "../../bash/quote.ts";
import type { Bytes } from "../../os/bytes.ts";
import { homeFolder } from "../../os/environment.ts";
import { readFile, stat } from "../../os/files.ts";
import { selfArgv } from "../../os/launch.ts";
import type { Shell } from "../../shell/shell.ts";
import { type Completion, NO_COMPLETION } from "./candidates.ts";
import { expandPath } from "./files.ts";
import type { Word } from "./words.ts";
import { embeddedPath } from "../../os/embedded.ts";

/** bash makes separate words of `=`, `:` and what lies between them, unless they are quoted. */
function bashWords(typed: Bytes): Bytes[] {
  return typed === "" || /["'\\]/.test(typed) ? [typed] : typed.split(/([=:]+)/).filter(Boolean);
}

/** `~/.bashrc` may start anything, so it is read only if one line names completion and the command. */
function bashrcCompletes(command: Bytes): boolean {
  const name = command.slice(command.lastIndexOf("/") + 1).replace(/\W/g, "\\$&");
  const line = new RegExp(`^(?![ \\t]*#)(?=.*complet)(?=(.*[^\\w\\n])?${name}(?!\\w))`, "m");
  return [".bashrc", ".bash_aliases"].map((file) => `${homeFolder()}/${file}`)
    .some((path) => stat(path)?.kind === "file" && line.test(readFile(path)));
}

/** gsh's completion for itself, which the user need not have installed. */
function ownCompletion(command: Bytes): Bytes {
  if (command !== "gsh" && command !== "baz") return "";
  return `source <(${quoteAll([...selfArgv(), "completions", "bash"])})`;
}

function ask({ bash }: Shell, typed: readonly Bytes[], stem: Bytes): readonly Bytes[] {
  const interactive = bashrcCompletes(typed[0]);
  const args = [ownCompletion(typed[0]), typed.join(" "), stem, ...typed.flatMap(bashWords)];
  const code = `\\builtin source ${quoteAll([embeddedPath("bash/complete.bash"), ...args])}`;
  return bash.runAside({ code, interactive, status: 0 }).report?.answer ?? [];
}

/** Whether the bash state has a completion of its own for a command. */
export function bashCompletes({ bash }: Shell, command: Bytes): boolean {
  return bash.state.completions.includes(` ${command}\n`);
}

/** File names are ours to quote, and are listed without the folder that has been typed. */
function fileReplies(
  shell: Shell,
  last: Word,
  start: number,
  replies: Bytes[],
  end: Bytes,
): Completion {
  const folder = last.value.slice(start, last.value.lastIndexOf("/") + 1);
  const shared = replies.every((reply) => reply.startsWith(folder)) ? folder.length : 0;
  const candidates = replies.map((reply) => {
    const isFolder = stat(expandPath(shell, reply))?.kind === "folder";
    const name = reply.slice(shared);
    return isFolder ? { name: name.replace(/\/$/, ""), ending: "/" } : { name, ending: end };
  });
  return last.complete(start + shared, candidates);
}

/** What bash's completions offer for a program's last argument. */
export function completeThroughBash(
  shell: Shell,
  words: readonly Bytes[],
  last: Word,
): Completion {
  const start = last.typed === last.value ? last.value.search(/[^=:]*$/) : 0;
  const [options = "", ...all] = ask(shell, [...words, last.typed], last.value.slice(start));
  const replies = all.filter(Boolean);
  if (replies.length === 0) return NO_COMPLETION;
  const ending = options.includes(" nospace ") ? "" : " ";
  if (options.includes(" filenames ")) return fileReplies(shell, last, start, replies, ending);
  const candidates = replies.map((reply) =>
    /[^\\] $/.test(reply) ? { name: reply.slice(0, -1), ending: " " } : { name: reply, ending }
  );
  // Other replies come quoted as their author saw fit.
  return { ...last.complete(start, candidates), spell: (name) => (start ? "" : last.quote) + name };
}
