import { structuredPatch } from "diff";
import type { Bytes } from "../../os/bytes.ts";
import { isTerminal } from "../../os/descriptors.ts";
import { GbError } from "../../runtime/errors.ts";
import { profilePath, profileSource } from "../../profile/profile.ts";
import type { Shell } from "../../shell/shell.ts";
import {
  applyUpdate,
  offeredPath,
  planUpdate,
  rollBack,
  rollbackTarget,
  type UpdatePlan,
} from "../../profile/update.ts";
import { confirm } from "../confirm.ts";
import { printLines } from "../output.ts";
import { withShell } from "../with_shell.ts";
import { preview } from "../../builtins/variables.ts";

export interface UpdateOptions {
  readonly yes: boolean;
  readonly dryRun: boolean;
  readonly rollback: boolean;
}

function changes(before: Bytes, after: Bytes): Bytes[] {
  const [from, to] = [before, after].map((text) => profileSource(text).text.replace(/\n?$/, "\n"));
  const { hunks } = structuredPatch("", "", from, to, "", "", { context: 1 });
  return hunks.flatMap((
    hunk,
  ) => [`  @@ line ${hunk.newStart}`, ...hunk.lines.map((line) => `  ${line}`)]);
}

function describeLoss(shell: Shell, key: Bytes): Bytes {
  const variable = shell.variables.shared(key);
  return `The profile overwrites $${key}, which you have set to: ${preview(() => variable.peek())}`;
}

function describe(shell: Shell, plan: UpdatePlan): Bytes[] {
  const { applied, text, installs, offered, unsaved, skipped, overwritten } = plan;
  const lines = text === applied.text
    ? [`${profilePath()} has not changed, and will be applied again.`]
    : [`Changes to apply from ${profilePath()}:`, ...changes(applied.text, text)];
  if (installs) lines.push("The file will be written with the profile of this gsh.");
  if (offered !== undefined) {
    lines.push(
      `You have edited your profile, so it stays. The new one of gsh will be ${offeredPath()}:`,
      ...changes(applied.shipped, offered),
    );
  }
  if (skipped.length > 0) {
    lines.push(
      "These lines of an older gsh's profile are left out; to keep one, write it with double quotes:",
      ...skipped.map((line) => `  ${line}`),
    );
  }
  lines.push(...overwritten.map((key) => describeLoss(shell, key)));
  if (unsaved.length > 0) {
    const names = unsaved.map(({ kind, name }) => `${kind} ${name}`).join(", ");
    lines.push(`In the context, but not saved under ~/vars: ${names}`);
  }
  return lines;
}

/** Gives the way to ask a question, after making sure that there is one. */
function asker({ yes }: UpdateOptions): (question: Bytes) => Promise<boolean> {
  if (yes) return () => Promise.resolve(true);
  if (isTerminal(0)) return confirm;
  throw new GbError("update: nothing was changed, as there is no terminal to ask on; add --yes");
}

function declined(): never {
  throw new GbError("update: nothing was changed");
}

async function applyChanges(shell: Shell, options: UpdateOptions): Promise<void> {
  const plan = planUpdate(shell);
  printLines(describe(shell, plan));
  if (options.dryRun) return;
  const ask = asker(options);
  const saves = plan.unsaved.length > 0 && await ask("Save those definitions first?");
  if (!await ask("Update now?")) declined();
  if (saves) plan.unsaved.forEach((definition) => shell.catalog.save(definition));
  printLines([
    ...applyUpdate(shell, plan, (key) => printLines([describeLoss(shell, key)])).map((name) =>
      `Dropped $${name}, which only the older profile set.`
    ),
    "Updated. A backup was taken; to restore it, run: gsh update --rollback",
  ]);
}

async function undoChanges(shell: Shell, options: UpdateOptions): Promise<void> {
  const backup = rollbackTarget(shell);
  printLines([`The whole context will be as it was before the last update: ${backup}`]);
  if (options.dryRun) return;
  if (!await asker(options)("Roll back now?")) declined();
  printLines([`Rolled back. A backup was taken; to restore it, run: ${rollBack(shell, backup)}`]);
}

export function update(options: UpdateOptions): Promise<never> {
  return withShell((shell) => (options.rollback ? undoChanges : applyChanges)(shell, options));
}
