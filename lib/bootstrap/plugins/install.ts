// The steps that change an installed plugin of either kind.
import { dirname } from "node:path";
import { printable } from "../../bash/plugin.ts";
import * as baz from "../../baz/index.ts";
import { refreshLoader } from "../../baz/loader_file.ts";
import type { Bytes } from "../../os/bytes.ts";
import { makeFolders } from "../../os/files.ts";
import * as typescript from "../../plugins/install.ts";
import { restoreCopy } from "../../sources/change.ts";
import { Repository } from "../../sources/git.ts";
import type { Outcome } from "../../sources/manager.ts";
import { readOrigin } from "../../sources/origin.ts";
import { exists } from "../../sources/paths.ts";
import { shortRevision } from "../../sources/source.ts";
import { copyInOneStep } from "../../sources/trees.ts";
import { newBackupFolder } from "../files/place.ts";
import type { ChangeOf } from "../journal.ts";
import { shown } from "../paths.ts";
import type { Step, Tools } from "../step.ts";

/** By the manifest's name for them. */
export const INSTALLERS = { baz, plugin: typescript };

export type Kind = keyof typeof INSTALLERS;

/** A TypeScript plugin's name is its path, as in `:misc:greet`. */
export function kindOf(name: Bytes): Kind {
  return /^:\w+:/.test(name) ? "plugin" : "baz";
}

const installerOf = (name: Bytes) => INSTALLERS[kindOf(name)];
const rootOf = (name: Bytes) => installerOf(name).STORE.rootOf(name);

export function titleOf(name: Bytes): Bytes {
  return printable(`${kindOf(name) === "baz" ? "baz " : ""}plugin ${name}`);
}

/** A git plugin's commit, or a local one's version. Undefined for one that an update must mend. */
export async function revisionOf(
  name: Bytes,
  { settings }: baz.Manager,
  root = rootOf(name),
): Promise<Bytes | undefined> {
  return readOrigin(root).method === "git"
    ? await new Repository(root, settings).commit()
    : installerOf(name).installedVersion(root);
}

export function requireSuccess([{ error }]: Outcome[]): void {
  if (error) throw error;
}

export function uninstallStep({ name }: { name: Bytes }, { manager }: Tools): Step {
  return {
    verb: "uninstall",
    object: titleOf(name),
    async apply() {
      if (exists(rootOf(name))) requireSuccess(await installerOf(name).uninstall(manager, [name]));
    },
  };
}

/** It keeps a copy for an undo, since the plugin's source may be gone by then. */
export function pruneStep(name: Bytes, tools: Tools): Step {
  const backup = `${newBackupFolder("-pruned")}/plugins/${name}`;
  const step = uninstallStep({ name }, tools);
  return {
    ...step,
    object: `${step.object} (a copy stays in ${shown(backup)})`,
    apply() {
      makeFolders(dirname(backup), 0o700);
      copyInOneStep(rootOf(name), backup);
      tools.journal.record({ kind: "uninstall", name, backup });
      return step.apply();
    },
  };
}

export function restoreStep({ name, backup }: ChangeOf<"uninstall">, { manager }: Tools): Step {
  return {
    verb: "restore",
    object: `${titleOf(name)} from ${shown(backup)}`,
    async apply() {
      if (!exists(backup)) return `${shown(backup)} is gone, so ${name} stays uninstalled`;
      if (!exists(rootOf(name))) await restoreCopy(installerOf(name).STORE, manager, name, backup);
      await refreshLoader();
    },
  };
}

export function rollbackStep({ name, from, to }: ChangeOf<"update">, { manager }: Tools): Step {
  const installer = installerOf(name);
  return {
    verb: "roll back",
    object: `${titleOf(name)} to ${printable(shortRevision(from))}`,
    async apply() {
      if (!exists(rootOf(name))) return;
      const now = await revisionOf(name, manager);
      if (now === from) return;
      if (now !== to) return `${name} has been updated since, and stays`;
      // Only the state before the last update is kept.
      if (await revisionOf(name, manager, installer.STORE.previousPath(name)) === from) {
        await installer.rollback(manager, name);
      } else if (readOrigin(rootOf(name)).method === "git") {
        requireSuccess(await installer.update(manager, [{ name, ref: from }]));
      } else return printable(`version ${from} of ${name} is no longer kept, so ${to} stays`);
    },
  };
}

export function describeOptions({ use, after, lazy }: baz.LoadOptions): Bytes {
  const parts = Object.entries({ use, after, lazy }).filter(([, words]) => words.length > 0);
  return parts.map(([key, words]) => `${key} ${[...new Set(words)].join(" ")}`).join(", ");
}

export function configureStep(name: Bytes, options: baz.LoadOptions, { manager }: Tools): Step {
  return {
    verb: "configure",
    object: `${titleOf(name)} with ${describeOptions(options) || "no options"}`,
    async apply() {
      if (exists(rootOf(name))) await baz.configure(manager, name, options);
    },
  };
}
