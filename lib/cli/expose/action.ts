import type { Exposed, ExposedKey } from "../../bash/exposed.ts";
import { isFunctionName } from "../../bash/names.ts";
import { isLoaderSetUp } from "../../baz/bashrc.ts";
import { writeLoader } from "../../baz/loader_file.ts";
import type { Bytes } from "../../os/bytes.ts";
import { readExposed, writeExposed } from "../../plugins/exposed_list.ts";
import { splitMethodPath } from "../../plugins/path.ts";
import { GbError } from "../../runtime/errors.ts";
import { parseBinding } from "../../builtins/editing/bindings.ts";
import { completerOf } from "../../plugins/shell/line_editing.ts";
import { describePlugin, perform } from "../../plugins/shell/tasks.ts";
import type { Shell } from "../../shell/shell.ts";
import { requireSub } from "../../plugins/shell/sys_plugins.ts";
import { didYouMean, withHint } from "../../syntax/suggest.ts";
import { printLines } from "../output.ts";
import { type Call, UsageError } from "../spec.ts";
import { withShell } from "../with_shell.ts";
import { STORE } from "../../baz/layout.ts";

const DEFAULT_KEYMAPS = ["emacs", "vi-insert"];

/** A function of one of these names would replace bash's own, and could not do its work. */
const BASH_BUILTINS = `. : alias bg bind break caller cd command compgen complete compopt continue
  declare dirs disown echo enable eval exec exit export false fc fg getopts hash help history jobs
  kill let local logout mapfile popd printf pushd pwd read readarray readonly return set shift shopt
  source suspend test times trap true type typeset ulimit umask unalias unset wait`.split(/\s+/);

export interface ExposeOptions {
  /** The name of the bash function. By default, that of the sub or the method. */
  readonly as?: Bytes;
  readonly key?: Bytes;
  readonly keymaps?: readonly string[];
}

/** Throws unless the target exists, and tells whether it offers completions. */
function offersCompletions(shell: Shell, target: Bytes): boolean {
  if (!target.startsWith(":")) {
    requireSub(shell, target);
    return completerOf(shell, target) !== undefined;
  }
  const [path, name] = splitMethodPath(target);
  perform(shell, path, { kind: "method", name });
  return describePlugin(shell, path).completers.includes(name);
}

function keysOf({ key, keymaps = [] }: ExposeOptions): ExposedKey[] {
  if (key === undefined) return [];
  const binding = key === "" || key.startsWith("-") ? undefined : parseBinding([key, "target"]);
  if (binding?.kind !== "keys" || !/^(?:\\.|[^\\\n])+$/.test(binding.keys)) {
    throw new GbError(`'${key}' is not a key sequence; write it as readline does, like '\\C-g'`);
  }
  const keys = binding.keys.replace(/\\.|"/g, (part) => part === '"' ? '\\"' : part);
  return (keymaps.length > 0 ? keymaps : DEFAULT_KEYMAPS).map((keymap) => ({ keys, keymap }));
}

function describe(shell: Shell, target: Bytes, options: ExposeOptions): Exposed {
  const completes = offersCompletions(shell, target);
  const name = options.as ?? target.slice(target.lastIndexOf(":") + 1);
  if (!isFunctionName(name) || name.startsWith("-")) {
    throw new GbError(`bash cannot have a function named '${name}'; choose another with --as`);
  }
  if (options.as === undefined && BASH_BUILTINS.includes(name)) {
    throw new GbError(`'${name}' would hide bash's own ${name}; name the function with --as`);
  }
  return { name, target, completes, keys: keysOf(options) };
}

/** A function keeps its earlier keys, and a key belongs to the last function that was given it. */
function add(list: readonly Exposed[], added: Exposed): Exposed[] {
  const old = list.find(({ name }) => name === added.name);
  if (old && old.target !== added.target) {
    throw new GbError(
      `the function ${old.name} already stands for ${old.target}; use --as, or --remove it first`,
    );
  }
  const keep = (key: ExposedKey) =>
    !added.keys.some(({ keys, keymap }) => keys === key.keys && keymap === key.keymap);
  return [
    ...list.filter((other) => other !== old)
      .map((other) => ({ ...other, keys: other.keys.filter(keep) })),
    { ...added, keys: [...old?.keys.filter(keep) ?? [], ...added.keys] },
  ];
}

async function change(edit: (list: Exposed[]) => Exposed[]): Promise<void> {
  {
    using _store = await STORE.lock();
    writeExposed(edit(readExposed()));
  }
  await writeLoader();
}

/** Makes bash functions of subs and methods, all or none, and rewrites the loader. */
export function expose(shell: Shell, targets: Bytes[], options: ExposeOptions = {}): Promise<void> {
  const added = targets.map((target) => describe(shell, target, options));
  return change((list) => added.reduce(add, list));
}

/** Takes the names of functions, or what they stand for. */
function unexpose(names: readonly Bytes[]): Promise<void> {
  return change((list) => {
    const known = list.flatMap(({ name, target }) => [name, target]);
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) {
      throw new GbError(withHint(`'${unknown}' is not exposed`, didYouMean(unknown, known)));
    }
    return list.filter(({ name, target }) => !names.includes(name) && !names.includes(target));
  });
}

function listLine({ name, target, completes, keys }: Exposed): Bytes {
  const bound = keys.map(({ keys, keymap }) => `${keymap}:${keys}`);
  return [name, target, ...completes ? ["completes"] : [], ...bound].join("\t");
}

function checkUsage(call: Call): void {
  const [mode, other] = ["list", "remove", "as", "key", "keymap"].filter(call.flag);
  if (other && (mode === "list" || mode === "remove")) {
    throw new UsageError(`--${mode} cannot be used with --${other}`);
  }
  if (mode === "list" !== (call.args.length === 0)) {
    throw new UsageError(mode === "list" ? "--list takes no NAME" : "name a sub or a method");
  }
  if (call.flag("keymap") && !call.flag("key")) throw new UsageError("--keymap needs --key");
  if (mode !== "remove" && mode && call.args.length > 1) {
    throw new UsageError(`--${mode} takes one NAME`);
  }
}

export async function runExpose(call: Call): Promise<void> {
  checkUsage(call);
  if (call.flag("list")) return printLines(readExposed().map(listLine));
  if (call.flag("remove")) return await unexpose(call.args);
  const options = { as: call.value("as"), key: call.value("key"), keymaps: call.values("keymap") };
  await withShell(async (shell) => {
    await expose(shell, [...call.args], options);
    if (!isLoaderSetUp()) {
      printLines(["For new bash shells to get it, run: gsh baz setup --bashrc"]);
    }
  });
}
