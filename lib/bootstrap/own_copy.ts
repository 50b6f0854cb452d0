// `--copy`: keeps a copy of a dotfile folder among the clones, and brings it up to date.
import { dirname } from "node:path";
import type { Bytes } from "../os/bytes.ts";
import { makeFolders } from "../os/files.ts";
import { exists, isWithin } from "../sources/paths.ts";
import { sourceName } from "../sources/source.ts";
import { Dotfiles, MANIFEST } from "./dotfiles.ts";
import { isAsPlaced, planPlacing, recordedTogether } from "./files/place.ts";
import { duplicate, filesUnder, fingerprint, isInPlace, readCopy } from "./files/placement.ts";
import { planPruning } from "./files/prune.ts";
import { LOCK } from "./lock.ts";
import { clonesFolder, physical, shown } from "./paths.ts";
import type { Tools } from "./step.ts";

/** It goes file by file, so that edits to the copy are backed up, and what scripts made there stays. */
export function ownCopy({ preview, manifest, folder: given }: Dotfiles, tools: Tools): Dotfiles {
  const { journal, manager } = tools;
  let folder = physical(`${clonesFolder()}/${sourceName(given) || "dotfiles"}`);
  while (exists(`${folder}/.git`)) folder += "-copy";
  const owned = journal.owned(folder);

  // Pins that were added to the copy hold until the original's lock changes.
  const [lock, sentLock] = [`${folder}/${LOCK}`, readCopy(`${preview}/${LOCK}`)];
  const lastLock = owned.get(lock)?.at(-1);
  const keepsLock = !sentLock ||
    (exists(lock) && lastLock?.kind === "copy" && lastLock.fingerprint === fingerprint(sentLock));

  const files = filesUnder(preview, (path) => path === ".git" || (keepsLock && path === LOCK))
    .map((path) => duplicate(`${preview}/${path}`, `${folder}/${path}`));
  const targets = new Set([lock, ...files.map(({ target }) => target)]);
  const isGone = (target: Bytes) => isWithin(target, folder) && !targets.has(target);
  const pending = files.filter((file) => !isInPlace(file));
  const placing = planPlacing(pending, owned);
  const parts = [planPruning(owned, isGone, manager.dialog.warn), placing]
    .flatMap((steps) => recordedTogether(steps, journal));
  const edited = placing.filter((_, i) =>
    exists(pending[i].target) && !owned.get(pending[i].target)?.some(isAsPlaced)
  );

  const step = {
    verb: "update",
    object: `${parts.length} ${parts.length === 1 ? "file" : "files"} in ${shown(folder)}`,
    details: async () =>
      (await Promise.all(edited.map(async (one) => [one.object, ...await one.details?.() ?? []])))
        .flat(),
    async apply() {
      makeFolders(dirname(clonesFolder()));
      makeFolders(clonesFolder(), 0o700);
      for (const part of parts) await part.apply();
    },
  };
  const origin = manifest === MANIFEST ? folder : `${folder}/${manifest}`;
  const steps = parts.length > 0 ? [step] : [];
  return new Dotfiles(origin, folder, preview, steps, manifest, keepsLock ? lock : undefined);
}
