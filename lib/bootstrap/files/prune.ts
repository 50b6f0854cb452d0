// Removes links and copies that bootstrap made, and puts them back.
import type { Bytes } from "../../os/bytes.ts";
import { makeLink, readLink, removeFile } from "../../os/files.ts";
import { exists, isLink } from "../../sources/paths.ts";
import type { ChangeOf, Owned } from "../journal.ts";
import { lineage, shown } from "../paths.ts";
import type { Step } from "../step.ts";
import * as place from "./place.ts";

/** `isStale` picks targets. `warn` hears of those that stay because they were edited. */
export function planPruning(
  owned: Owned,
  isStale: (target: Bytes) => boolean,
  warn: (message: Bytes) => void,
): place.FileStep[] {
  const placed = [...owned.values()].flat().filter((change) => "madeFolders" in change);
  const madeFolders = new Set(placed.flatMap((change) => change.madeFolders));
  const backups = place.newBackupFolder("-pruned");
  return [...Map.groupBy(placed, ({ target }) => target)].flatMap(([target, changes]) => {
    if (!isStale(target)) return [];
    const folders = lineage(target).slice(1).filter((folder) => madeFolders.has(folder));
    if (!changes.some(place.isAsPlaced)) {
      const isEdited = changes.at(-1)!.kind === "copy" && exists(target);
      if (isEdited) warn(`${shown(target)} is no longer named, but was edited here, and stays`);
      return [];
    }
    const source = isLink(target) ? readLink(target) : undefined;
    const backup = source ? undefined : place.backupPath(target, backups);
    return {
      verb: source ? "unlink" : "remove",
      object: shown(target) + (backup ? ` (it moves to ${shown(backup)})` : ""),
      change: () => ({ kind: "prune", target, source, backup }),
      apply() {
        if (backup) place.moveToBackup(target, backup);
        else if (changes.some(place.isAsPlaced)) removeFile(target);
        place.removeIfEmpty(folders);
      },
    };
  });
}

export function unpruneStep({ target, source, backup }: ChangeOf<"prune">): Step {
  return {
    verb: source ? "link" : "restore",
    object: `${shown(target)} ${source ? "->" : "from"} ${shown(source ?? backup!)}`,
    apply() {
      if (!source) return place.restoreBackup(target, backup);
      if (isLink(target) && readLink(target) === source) return;
      if (exists(target)) return `${shown(target)} has changed since, and stays`;
      place.makeParents(target);
      makeLink(source, target);
    },
  };
}
