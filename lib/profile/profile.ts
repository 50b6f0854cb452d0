import { valueToText } from "../context/codec.ts";
import { PATIENCE } from "../context/database.ts";
import { withLockFile } from "../context/lock.ts";
import { ContextError } from "../context/store.ts";
import type { Bytes } from "../os/bytes.ts";
import { embeddedPath } from "../os/embedded.ts";
import { readFile, stat } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { Quit } from "../runtime/errors.ts";
import { decodeSource } from "../syntax/decode.ts";
import type { Source } from "../syntax/source.ts";
import type { Alias } from "../linking/aliases.ts";
import type { ProfileHost } from "./host.ts";
import { isInsideStartupFile, type Manner, runStartupFile } from "./startup_file.ts";
import { readIfPresent, saveFile, varsPath } from "../context/user_files.ts";
import { retiredLines, withoutLines } from "./retired.ts";

/** What the context remembers of the profile that it was last given. */
export interface AppliedProfile {
  readonly text: Bytes;
  /** The profile inside the binary at that time. */
  readonly shipped: Bytes;
  /** The retired lines of `text`, which were not run. Format 1 has none. */
  readonly skipped?: readonly Bytes[];
  /** What it left in each variable that it assigned, by name in lower case. */
  readonly variables: Readonly<Record<Bytes, Bytes>>;
}

/** What running a profile has done. */
export interface ProfileEffects {
  readonly aliases: readonly Alias[];
  readonly variables: AppliedProfile["variables"];
  readonly skipped: readonly Bytes[];
}

const SECTION = "profile";

const DAY = 24 * 60 * 60 * 1000;

export function profilePath(): Bytes {
  return varsPath("profile.gsh");
}

export function shippedProfile(): Bytes {
  return readFile(embeddedPath("profile.gsh"));
}

export function profileSource(text: Bytes): Source {
  return decodeSource(profilePath(), text);
}

export function appliedProfile(shell: ProfileHost): AppliedProfile | undefined {
  return shell.context.settings.get(SECTION, "applied");
}

function keptAliases(shell: ProfileHost): Alias[] | undefined {
  return shell.context.settings.get(SECTION, "aliases");
}

function defineAliases(shell: ProfileHost, aliases: readonly Alias[]): void {
  for (const alias of aliases) shell.aliases.define(alias.name, alias.text, alias);
}

/** For a context that keeps none. Reading them off the text is far quicker than running it. */
function defineDefaultAliases({ aliases }: ProfileHost): void {
  aliases.startingUp = true;
  for (
    const [, name, brackets, text] of shippedProfile().matchAll(/^alias (.+?)(\(\))?='(.*)'$/gm)
  ) {
    aliases.define(name, text, { parameters: brackets !== undefined });
  }
  aliases.startingUp = false;
}

/** Runs a profile in a shell that has no aliases yet. Its errors are reported, and end it. */
export function runProfile(
  shell: ProfileHost,
  { text, skipped }: { text: Bytes; skipped: readonly Bytes[] },
  manner: Manner,
  beforeWrite?: (key: Bytes) => void,
): ProfileEffects & { failed: boolean } {
  let failed = true;
  const read = () => {
    const source = profileSource(text);
    return { ...source, text: withoutLines(source.text, skipped) };
  };
  const written = shell.variables.writtenBy(() => {
    try {
      failed = !runStartupFile(shell, read, manner);
    } catch (error) {
      // If `exit` ended the shell, the profile would never count as applied, and no start succeed.
      if (!(error instanceof Quit)) throw error;
      failed = error.status !== 0;
    }
  }, beforeWrite);
  const variables = [...written].map((name) => [name, textOfVariable(shell, name)]);
  return {
    aliases: shell.aliases.all(),
    variables: Object.fromEntries(variables),
    skipped,
    failed,
  };
}

export function textOfVariable(shell: ProfileHost, name: Bytes): Bytes {
  return valueToText(shell.variables.shared(name).peek());
}

export function recordProfile(shell: ProfileHost, text: Bytes, effects: ProfileEffects): void {
  const { context } = shell;
  const { variables, skipped } = effects;
  const applied: AppliedProfile = { text, shipped: shippedProfile(), skipped, variables };
  context.transaction(() => {
    context.settings.set(SECTION, "aliases", effects.aliases);
    context.settings.set(SECTION, "applied", applied);
  });
}

/** A profile that is already there, as from the user's dotfiles, is the one to apply. */
function installProfile(): Bytes {
  const path = profilePath();
  try {
    if (!stat(path, { follow: false })) saveFile(path, shippedProfile());
    return readIfPresent(path) ?? shippedProfile();
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    return shippedProfile();
  }
}

function firstRun(shell: ProfileHost): void {
  const kept = keptAliases(shell);
  if (kept) return defineAliases(shell, kept);
  const text = installProfile();
  recordProfile(
    shell,
    text,
    runProfile(
      shell,
      { text, skipped: retiredLines(text) },
      shell.options.interactive ? "open" : "silent",
    ),
  );
}

/** Gives a starting shell the profile's aliases. A new context gets the whole profile first. */
export function applyProfile(shell: ProfileHost): void {
  if (shell.options.interactive) {
    shell.atExit(() => backUpDaily(shell));
    shell.context.tellRemark();
  }
  const kept = shell.options.single ? undefined : keptAliases(shell);
  if (kept) return defineAliases(shell, kept);
  if (shell.context.folder.isPrivate || isInsideStartupFile()) return defineDefaultAliases(shell);
  try {
    shell.context.checkWritable();
    // Of many first starts at once, one runs the profile.
    const lock = `${shell.context.folder.path}/profile.lock`;
    if (withLockFile(lock, { patience: PATIENCE }, () => firstRun(shell))) return;
  } catch (error) {
    if (!(error instanceof ContextError || error instanceof SystemError)) throw error;
    if (shell.options.interactive) shell.warn(error.message);
  }
  if (shell.aliases.count === 0) defineDefaultAliases(shell);
}

/** So that there is a backup to go back to, should the database ever be damaged. */
function backUpDaily({ context }: ProfileHost): void {
  const [last] = context.backups.list();
  if (context.folder.isPrivate || Date.now() - (last ? stat(last.path)?.modified ?? 0 : 0) < DAY) {
    return;
  }
  try {
    context.backups.take("daily");
    context.backups.prune("daily");
  } catch (error) {
    if (!(error instanceof ContextError)) throw error;
  }
}

/** Runs something that may change the kept aliases, and gives this shell those that it changes. */
export function withFreshAliases<T>(shell: ProfileHost, action: () => T): T {
  const before = keptAliases(shell) ?? [];
  const result = action();
  const after = keptAliases(shell) ?? before;
  const notIn = (others: Alias[]) => (alias: Alias) =>
    !others.some(({ name, text }) => name === alias.name && text === alias.text);
  for (const { name, text } of before.filter(notIn(after))) {
    if (shell.aliases.get(name)?.text === text) shell.aliases.delete(name);
  }
  defineAliases(shell, after.filter(notIn(before)));
  return result;
}

/** What an interactive shell says at its start, if there is a profile to apply. */
export function updateNotice(shell: ProfileHost): Bytes | undefined {
  const applied = appliedProfile(shell);
  if (!applied || shell.context.folder.isPrivate) return undefined;
  if (applied.shipped !== shippedProfile()) {
    return "This gsh has a new profile. Run 'update' to see and apply it.";
  }
  const changed = (stat(profilePath())?.size ?? 0) > 0 &&
    readIfPresent(profilePath()) !== applied.text;
  return changed ? "~/vars/profile.gsh has changed. Run 'update' to apply it." : undefined;
}
