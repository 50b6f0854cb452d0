// Makes links and copies, with a backup of what is in the way, and takes them back.
import { basename, dirname, join } from "node:path";
import type { Bytes } from "../../os/bytes.ts";
import { listFolder } from "../../os/directory.ts";
import * as files from "../../os/files.ts";
import { exists, isLink } from "../../sources/paths.ts";
import { copyInOneStep } from "../../sources/trees.ts";
import type { Change, ChangeOf, Journal, Owned } from "../journal.ts";
import {
  isKeyList,
  isPrivate,
  missingParents,
  nearestParent,
  shown,
  stateFolder,
} from "../paths.ts";
import type { Step } from "../step.ts";
import { describeDifference } from "./difference.ts";
import { type Copy, fingerprint, type Placement, readCopy } from "./placement.ts";

type Placed = ChangeOf<"link" | "copy">;

export interface FileStep extends Step {
  /** What to write into the journal first. */
  change(): Change;
}

/** Has the first step record them all, since one write of the journal for each would take long. */
export function recordedTogether(steps: FileStep[], journal: Journal): Step[] {
  return steps.map((step, index) => ({
    ...step,
    apply() {
      if (index === 0) journal.record(steps.map(({ change }) => change()));
      return step.apply();
    },
  }));
}

/** Whether the change made a link or a copy, and that is still there unedited. */
export function isAsPlaced(change: Change): boolean {
  if (change.kind === "link") {
    return isLink(change.target) && files.readLink(change.target) === change.source;
  }
  const copy = change.kind === "copy" && readCopy(change.target);
  return !!copy && fingerprint(copy) === change.fingerprint;
}

export function planPlacing(pending: readonly Placement[], owned: Owned): FileStep[] {
  const backups = newBackupFolder();
  return pending.map((placement) => {
    const { target, source, copy } = placement;
    const backup = exists(target) ? backupPath(target, backups) : undefined;
    const earlier = owned.get(target) ?? [];
    const isEdited = earlier.at(-1)?.kind === "copy" && !earlier.some(isAsPlaced);
    const what = isEdited ? "it was edited here, and" : "what is there now";
    const note = backup ? ` (${what} moves to ${shown(backup)})` : "";
    return {
      verb: copy ? "copy" : "link",
      object: `${shown(target)} ${copy ? "from" : "->"} ${shown(source)}${note}`,
      details: copy && backup ? () => describeDifference(readCopy(target), copy) : undefined,
      change: () => ({
        ...copy ? { kind: "copy", fingerprint: fingerprint(copy) } : { kind: "link", source },
        target,
        backup,
        madeFolders: missingParents(target),
      }),
      apply: () => place(placement, backup),
    };
  });
}

function place({ target, source, copy }: Placement, backup: Bytes | undefined): void {
  makeParents(target);
  swapIn(target, copy ?? source, () => {
    if (!exists(target)) return;
    if (!backup) throw new Error("something has been put there since the plan was made");
    if (!isKeyList(target)) return moveToBackup(target, backup);
    // Were it missing for a moment, a kill just then would lock the user out.
    files.makeFolders(dirname(backup), 0o700);
    copyInOneStep(target, backup);
  });
}

/** Puts a copy, or a link to a source, at `target`. `makeRoom` runs once that is ready. */
export function swapIn(target: Bytes, what: Copy | Bytes, makeRoom = () => {}): void {
  const draft = draftOf(target);
  files.remove(draft);
  try {
    if (typeof what === "string") files.makeLink(what, draft);
    else {
      files.writeFile(draft, what.content, 0o600);
      files.changeMode(draft, what.mode);
    }
    makeRoom();
    files.rename(draft, target);
  } catch (error) {
    files.remove(draft);
    throw error;
  }
}

/** The name is always the same, so that the next run clears away what a killed one left. */
function draftOf(target: Bytes): Bytes {
  return `${dirname(target)}/.${basename(target).slice(0, 200)}.gsh-draft`;
}

export function makeParents(target: Bytes): void {
  for (const folder of missingParents(target)) {
    files.makeFolder(folder, isPrivate(folder) ? 0o700 : 0o777);
  }
}

export function newBackupFolder(suffix = ""): Bytes {
  return `${stateFolder()}/backups/${new Date().toISOString().replaceAll(":", "")}${suffix}`;
}

/** A backup is made by renaming, which cannot fail half way but cannot leave a file system. */
export function backupPath(target: Bytes, backups: Bytes): Bytes {
  const device = (path: Bytes) => files.stat(nearestParent(path))?.device;
  let path = device(target) === device(backups)
    ? join(backups, shown(target).replace(/^~/, "home"))
    : `${target}.before-gsh`;
  while (exists(path)) path += "~";
  return path;
}

export function moveToBackup(target: Bytes, backup: Bytes): void {
  files.makeFolders(dirname(backup), 0o700);
  files.rename(target, backup);
}

/** Gives what to tell the user if something else is in the way. */
export function restoreBackup(target: Bytes, backup: Bytes | undefined): Bytes | undefined {
  if (!backup || !exists(backup)) return;
  if (exists(target)) {
    return `${shown(target)} has changed since, and stays; its backup is ${shown(backup)}`;
  }
  makeParents(target);
  files.rename(backup, target);
}

/** Takes the innermost first. */
export function removeIfEmpty(folders: readonly Bytes[]): void {
  for (const path of folders) {
    const isFolder = files.stat(path, { follow: false })?.kind === "folder";
    if (isFolder && listFolder(path).length === 0) files.removeFolder(path);
  }
}

export function unplaceStep(change: Placed): Step {
  const { kind, target, backup, madeFolders } = change;
  return {
    verb: backup ? "restore" : kind === "link" ? "unlink" : "remove",
    object: backup ? `${shown(target)} from ${shown(backup)}` : shown(target),
    apply() {
      if (exists(draftOf(target))) files.remove(draftOf(target));
      // Without its backup, the copy was never made, or what is there has been restored already.
      if (kind === "copy" && backup && !exists(backup)) return;
      if (isAsPlaced(change)) {
        if (isKeyList(target) && backup && exists(backup)) files.rename(backup, target);
        else files.removeFile(target);
      } else if (kind === "copy" && !backup && exists(target)) {
        return `${shown(target)} has changed since, and stays`;
      }
      const note = restoreBackup(target, backup);
      removeIfEmpty(madeFolders.toReversed());
      return note;
    },
  };
}
