import { restoreCommand } from "../context/store.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { selfArgv } from "../os/launch.ts";
import { checkBackup } from "../context/backups.ts";
import { toString } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { printError } from "../library/files/standard.ts";
import type { Variant } from "../runtime/types.ts";
import type { DefinitionKind } from "../syntax/outline.ts";
import { DEFAULTS } from "../variables/defaults.ts";
import { matching, printTable } from "./listing.ts";
import { appliedProfile, withFreshAliases } from "../profile/profile.ts";
import type { BuiltinHost } from "./host.ts";
import { expandHome } from "../context/user_files.ts";
import { bareName } from "../variables/names.ts";
import type { BuiltinCommand } from "./command.ts";
import { DATA_COMMANDS } from "./data.ts";
import { DEFINITION_COMMANDS, KINDS } from "./definitions.ts";
import { showSize, showTime, VARIABLE_COMMANDS } from "./variables.ts";

const SUBS_KEPT_BY_CLEARING = [
  "onstart",
  "onexit",
  "onprompt",
  "oncommand",
  "ondone",
  "onchdir",
  "onnotfound",
];

function withBackup(shell: BuiltinHost, command: Bytes, change: () => void): void {
  const backup = shell.context.backups.before(command, change);
  printError(`${command}: a backup was taken; to restore it, run: ${restoreCommand(backup)}\n`);
}

function lshm(shell: BuiltinHost, ...patterns: Variant[]): void {
  const { variables, definitions } = shell.context;
  const entries = [
    ...variables.list().map((status) => ({ ...status, shown: `$${status.name}` })),
    ...KINDS.flatMap((kind) => definitions.list(kind)).map(({ kind, name, text, changed }) => (
      { name, shown: name, type: kind, size: text.length, changed }
    )),
  ];
  const names = new Set(matching(entries.map(({ name }) => name), patterns.map(toString), "entry"));
  printTable(
    entries.filter(({ name }) => names.has(name))
      .map(({ shown, type, size, changed }) => [shown, type, showSize(size), showTime(changed)]),
  );
}

function clearvars(shell: BuiltinHost, ...patterns: Variant[]): void {
  const { variables } = shell.context;
  const wanted = patterns.map((pattern) => bareName(toString(pattern)));
  const names = variables.list().map(({ name }) => lowerCase(name));
  const chosen = new Set(matching(names, wanted, "variable"));
  const kept = [...DEFAULTS.keys(), ...Object.keys(appliedProfile(shell)?.variables ?? {})];
  const isCleared = (key: Bytes) => wanted.length > 0 ? chosen.has(key) : !kept.includes(key);
  withBackup(shell, "clearvars", () => variables.clear(isCleared));
}

function clearer(command: Bytes, kinds: readonly DefinitionKind[]): BuiltinCommand["run"] {
  return (shell: BuiltinHost, ...patterns: Variant[]) => {
    const { context } = shell;
    const all = kinds.flatMap((kind) => context.definitions.list(kind));
    const what = `${kinds.join(" or ")} in the context named`;
    const names = new Set(matching(all.map(({ name }) => name), patterns.map(toString), what));
    const cleared = all.filter(({ kind, name }) =>
      patterns.length > 0
        ? names.has(name)
        : kind !== "sub" || !SUBS_KEPT_BY_CLEARING.includes(lowerCase(name))
    );
    withBackup(shell, command, () =>
      context.transaction(() => {
        for (const { kind, name } of cleared) context.definitions.delete(kind, name);
      }));
  };
}

function resetdefaults(shell: BuiltinHost): void {
  withBackup(shell, "resetdefaults", () => {
    for (const name of DEFAULTS.keys()) shell.variables.shared(name).set(null);
  });
}

function dbsave(shell: BuiltinHost, path?: Bytes): void {
  const { backups } = shell.context;
  if (path !== undefined) return backups.saveAs(expandHome(path));
  printError(`dbsave: to restore this backup, run: ${restoreCommand(backups.take("dbsave"))}\n`);
}

function lastBackup(shell: BuiltinHost): Bytes {
  const all = shell.context.backups.list().filter(({ reason }) => reason !== "dbload");
  const last = all.find(({ reason }) => reason === "dbsave") ?? all[0];
  if (!last) throw new GbError("there is no backup yet; dbsave takes one");
  return last.path;
}

function dbload(shell: BuiltinHost, file?: Bytes): void {
  const path = file === undefined ? lastBackup(shell) : expandHome(file);
  checkBackup(path);
  withFreshAliases(
    shell,
    () => withBackup(shell, "dbload", () => shell.context.backups.restore(path)),
  );
}

/** Another process does the work, because asking needs an event loop. */
function update(shell: BuiltinHost, ...options: Variant[]): number {
  const argv = [...selfArgv(), "update", ...options.map(toString)];
  return withFreshAliases(shell, () => shell.executor.runProgram(argv));
}

export const CONTEXT_COMMANDS: readonly BuiltinCommand[] = [
  ...VARIABLE_COMMANDS,
  ...DEFINITION_COMMANDS,
  ...DATA_COMMANDS,
  {
    names: ["lshm"],
    usage: "lshm [NAME...]",
    signature: "(...)",
    help:
      "Lists the variables and definitions in the context, with their sizes and times of change.",
    example: ['$city = "Oslo"\nlshm | cut -c1-22', "$city  String  4 bytes"],
    run: lshm,
  },
  {
    names: ["clearvars"],
    usage: "clearvars [NAME...]",
    signature: "(...)",
    help: "Unsets variables, after taking a backup.\n" +
      "With no NAME it unsets all but the settings and the profile's. Those saved with savevars " +
      "come back when they are next used.",
    example: ["$n = 1\nclearvars 2> /dev/null\nPrint IsNull($n)", "True"],
    run: clearvars,
  },
  {
    names: ["clearsubs"],
    usage: "clearsubs [NAME...]",
    signature: "(...)",
    help: "Removes subs from the context, after taking a backup.\n" +
      "With no NAME it removes all but the hooks, such as onstart. Those saved with savesubs " +
      "come back when they are next used.",
    example: ["clearsubs"],
    run: clearer("clearsubs", ["sub"]),
  },
  {
    names: ["clearclass"],
    usage: "clearclass [NAME...]",
    signature: "(...)",
    help: "Removes classes and structs from the context, after taking a backup.\n" +
      "Those saved with saveclass or savestruct come back when they are next used.",
    example: ["clearclass"],
    run: clearer("clearclass", ["class", "struct"]),
  },
  {
    names: ["resetdefaults"],
    usage: "resetdefaults",
    signature: "()",
    help: "Gives $prompt, $editor and the other settings their defaults, after taking a backup.",
    example: ["$maxhistory = 5\nresetdefaults 2> /dev/null\nPrint $maxhistory", "10000"],
    run: resetdefaults,
  },
  {
    names: ["dbsave"],
    usage: "dbsave [FILE]",
    signature: "(Optional Path As String)",
    help: "Backs up the whole context: variables, definitions, history and settings.\n" +
      "With no FILE the backup goes into the context's own folder.",
    example: ["dbsave context.bak\nls *.bak", "context.bak"],
    run: dbsave,
  },
  {
    names: ["dbload"],
    usage: "dbload [FILE]",
    signature: "(Optional Path As String)",
    help: "Replaces the whole context with a backup, after taking another.\n" +
      "With no FILE it is the last one of dbsave, or else the last automatic one. Open shells " +
      "see the change at once.",
    example: ["$n = 1\ndbsave n.bak\n$n = 2\ndbload n.bak 2> /dev/null\nPrint $n", "1"],
    run: dbload,
  },
  {
    names: ["update"],
    usage: "update [--yes] [--dry-run] [--rollback]",
    signature: "(...) As Integer",
    help: "Applies a new or edited ~/vars/profile.gsh to the context.\n" +
      "It shows the changes, offers to save unsaved definitions, asks, and takes a backup, to " +
      "which --rollback returns. An edited profile is never replaced.",
    example: ["update --dry-run"],
    run: update,
  },
];
