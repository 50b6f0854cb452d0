import { restoreCommand } from "../context/store.ts";
import { checkBackup } from "../context/backups.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import type { DefinitionText } from "../syntax/outline.ts";
import {
  type AppliedProfile,
  appliedProfile,
  profilePath,
  profileSource,
  recordProfile,
  runProfile,
  shippedProfile,
  textOfVariable,
} from "./profile.ts";
import type { ProfileHost } from "./host.ts";
import { readIfPresent, saveFile } from "../context/user_files.ts";
import { retiredLines } from "./retired.ts";
import type { Source } from "../syntax/source.ts";

/** What `update` is going to do. */
export interface UpdatePlan {
  readonly applied: AppliedProfile;
  /** The profile to apply. */
  readonly text: Bytes;
  /** Whether the file is missing or an older gsh's, and gives way to `text`. */
  readonly installs: boolean;
  /** A new profile of gsh's that goes beside the user's edited one. */
  readonly offered: Bytes | undefined;
  readonly unsaved: readonly DefinitionText[];
  /** The retired lines that an edited profile still has. */
  readonly skipped: readonly Bytes[];
  /** The variables that `text` assigns, and whose values are the user's own. */
  readonly overwritten: readonly Bytes[];
}

export function offeredPath(): Bytes {
  return `${profilePath()}.new`;
}

/** A statement that assigns a `$variable`. One that is named at run time shows only then. */
const ASSIGNMENT =
  /(?:^|:;|\bthen\b|\belse\b)[ \t]*(?:\$(\w+)[ \t]*(?:&\/|[-+*/\\&^])?=|(?:inc|dec|set)[ \t]+\$?(\w+)|sharedmem\["(\w+)"\][ \t]*=)/gim;

/** Whether a variable has a value that the last profile did not leave in it. */
function isUsersOwn(shell: ProfileHost, { variables }: AppliedProfile, key: Bytes): boolean {
  if (!shell.variables.shared(key).stored.exists()) return false;
  return !Object.hasOwn(variables, key) || variables[key] !== textOfVariable(shell, key);
}

function assignedIn({ text }: Source): Bytes[] {
  const code = text.replace(/^[ \t]*['#].*/gm, "");
  return [
    ...new Set([...code.matchAll(ASSIGNMENT)].map(([, ...names]) => lowerCase(names.join("")))),
  ];
}

/** Changes nothing. Throws if the context cannot be written or the profile does not compile. */
export function planUpdate(shell: ProfileHost): UpdatePlan {
  const { context, catalog } = shell;
  context.checkWritable();
  const shipped = shippedProfile();
  const applied = appliedProfile(shell) ?? { text: shipped, shipped, variables: {} };
  const file = context.folder.isPrivate ? shipped : readIfPresent(profilePath());
  const isEdited = file !== undefined && file !== applied.shipped && file !== shipped;
  const text = isEdited ? file : shipped;
  const source = profileSource(text);
  shell.check(source);
  return {
    skipped: retiredLines(source.text, applied),
    overwritten: assignedIn(source).filter((key) => isUsersOwn(shell, applied, key)),
    applied,
    text,
    installs: file !== text,
    offered: isEdited && shipped !== applied.shipped ? shipped : undefined,
    unsaved: (["sub", "class", "struct"] as const)
      .flatMap((kind) => catalog.defined(kind))
      .filter((definition) => catalog.isUnsaved(definition)),
  };
}

/**
 * Applies a plan, and gives the names of the variables dropped. Recording the profile comes last,
 * so after a crash the same update is still to be done, and does no harm a second time.
 * `show` is given each variable of the user's that is about to be overwritten unannounced.
 */
export function applyUpdate(
  shell: ProfileHost,
  plan: UpdatePlan,
  show: (key: Bytes) => void,
): Bytes[] {
  const { backups } = shell.context;
  backups.take("update");
  backups.prune("update");
  if (plan.installs) saveFile(profilePath(), plan.text);
  if (plan.offered !== undefined) saveFile(offeredPath(), plan.offered);
  for (const { name } of shell.aliases.all()) shell.aliases.delete(name);
  const effects = runProfile(shell, plan, "open", (key) => {
    if (!plan.overwritten.includes(key) && isUsersOwn(shell, plan.applied, key)) show(key);
  });
  if (effects.failed) {
    throw new GbError(
      "the profile stopped at an error; 'gsh update --rollback' undoes what it did",
    );
  }
  const dropped = Object.entries(plan.applied.variables)
    .filter(([name, text]) =>
      !Object.hasOwn(effects.variables, name) && dropIfUnchanged(shell, name, text)
    )
    .map(([name]) => name);
  recordProfile(shell, plan.text, effects);
  return dropped;
}

function dropIfUnchanged(shell: ProfileHost, name: Bytes, text: Bytes): boolean {
  const variable = shell.variables.shared(name);
  if (!variable.stored.exists() || textOfVariable(shell, name) !== text) return false;
  variable.set(null);
  return true;
}

/** The backup that the last update took. */
export function rollbackTarget(shell: ProfileHost): Bytes {
  const backup = shell.context.backups.list().find(({ reason }) => reason === "update");
  if (!backup) throw new GbError("there is no update to roll back");
  checkBackup(backup.path);
  return backup.path;
}

/** Returns to a backup, and gives the command that undoes this. An edited profile stays as it is. */
export function rollBack(shell: ProfileHost, backup: Bytes): Bytes {
  const { backups } = shell.context;
  const undo = backups.before("rollback", () => backups.restore(backup));
  const applied = appliedProfile(shell);
  const wasReplaced = applied && applied.text === applied.shipped &&
    readIfPresent(profilePath()) === shippedProfile();
  if (wasReplaced) saveFile(profilePath(), applied.text);
  return restoreCommand(undo);
}
