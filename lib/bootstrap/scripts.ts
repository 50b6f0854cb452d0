// The manifest's `run`.
import { bashPath } from "../bash/program.ts";
import { readText, unlessFaulty } from "../sources/text.ts";
import type { Bytes } from "../os/bytes.ts";
import { changeDirectory } from "../os/directory.ts";
import { setEnv } from "../os/environment.ts";
import { Access, canAccess, readFile, stat } from "../os/files.ts";
import { selfArgv } from "../os/launch.ts";
import { spawn, waitFor } from "../os/spawn.ts";
import { sha256 } from "./files/placement.ts";
import type { ChangeOf } from "./journal.ts";
import type { Item } from "./manifest/manifest.ts";
import { shown } from "./paths.ts";
import type { Planning, Step, Tools } from "./step.ts";

/** The scripts that are new or have changed since they last ran to their end. */
export function planScripts(items: Item[], { dotfiles, file, journal }: Planning): Step[] {
  return items.flatMap(({ text, key }) => {
    const [path, preview] = [dotfiles.lastingPath(text), dotfiles.previewPath(text)];
    if (stat(preview)?.kind !== "file" || !canAccess(preview, Access.read)) {
      return file.complain(key, `there is no readable file ${shown(path)}`) ?? [];
    }
    const hash = sha256(readFile(preview));
    const before = journal.scriptHash(path);
    if (hash === before) return [];
    return {
      verb: "run",
      object: `${text} (${before ? "changed" : "new"})`,
      apply() {
        journal.record({ kind: "script", path, before });
        runScript(path, dotfiles.folder);
        journal.setScriptHash(path, hash);
      },
    };
  });
}

function runScript(path: Bytes, folder: Bytes): void {
  changeDirectory(folder);
  setEnv("PWD", folder);
  runToEnd(commandFor(path));
}

/** The ending decides, or else the `#!` line. The script need not be executable. */
function commandFor(path: Bytes): Bytes[] {
  if (/\.(ba)?sh$/.test(path)) {
    const file = unlessFaulty(() => readText(path));
    return [bashPath(), ...file?.isClean === false ? ["-c", file.text] : [], path];
  }
  const line = /^#![ \t]*(\S+)[ \t]*([^\r\n]*)/.exec(readFile(path));
  if (
    !line || /\.(gsh|m?[jt]s|cjs)$/.test(path) || /\b(gsh|zx)\b/.test(line[0].replace(/\S*\//g, ""))
  ) {
    return [...selfArgv(), "run", path];
  }
  return [line[1], ...line[2].trimEnd() ? [line[2].trimEnd()] : [], path];
}

/** A new process sees the links, plugins and subs that earlier steps have made. */
export function runGsh(...args: Bytes[]): void {
  runToEnd([...selfArgv(), ...args]);
}

function runToEnd(argv: Bytes[]): void {
  const { status } = waitFor(spawn({ path: argv[0], argv }));
  if (status !== 0) throw new Error(`it ended with status ${status}`);
}

export function forgetScriptStep({ path, before }: ChangeOf<"script">, { journal }: Tools): Step {
  return {
    verb: "forget",
    object: `that ${shown(path)} ran (what it did stays)`,
    apply: () => journal.setScriptHash(path, before),
  };
}
