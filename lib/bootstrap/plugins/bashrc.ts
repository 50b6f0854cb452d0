// The manifest's `bashrc = true`. A ~/.bashrc that leads into a clone is never written through.
import { quote } from "../../bash/quote.ts";
import * as bashrc from "../../baz/bashrc.ts";
import { loaderPath } from "../../baz/layout.ts";
import { setup } from "../../baz/setup.ts";
import { readIfPresent } from "../../context/user_files.ts";
import type { Bytes } from "../../os/bytes.ts";
import { homeFolder } from "../../os/environment.ts";
import { readFile, readLink, realPath, stat } from "../../os/files.ts";
import { exists, isLink, isWithin } from "../../sources/paths.ts";
import { swapIn } from "../files/place.ts";
import { type Placement, throughLinks } from "../files/placement.ts";
import { type ChangeOf, type Owned, ownedOfKind } from "../journal.ts";
import { clonesFolder, lineage, physical, shown } from "../paths.ts";
import { type Planning, recorded, type Step } from "../step.ts";
import { setFile } from "../text_files.ts";

const MODE = 0o644;

/** As in Debian's ~/.bashrc, which ends early in a shell that is not interactive. */
const EARLY_RETURN = /(\$-|\$\{?PS1)[^]{0,80}\breturn\b/;

function isInClone(path: Bytes): boolean {
  const [file, home] = [physical(path), physical(homeFolder())];
  return isWithin(file, physical(clonesFolder())) ||
    lineage(file).some((folder) => !isWithin(home, folder) && exists(`${folder}/.git`));
}

/** A ~/.bashrc that does what a link to `source` would, and then loads the plugins. */
function standIn(source: Bytes, text: Bytes): Bytes {
  const heading = "# Written by gsh bootstrap. Your own lines belong in the file that it reads.";
  const guard = EARLY_RETURN.test(text) ? "[[ $- == *i* ]] || return 0\n" : "";
  return bashrc.withLoaderLines(`${heading}\n. ${quote(source)}\n${guard}`);
}

/** If the placement is ~/.bashrc's, and cannot be given the lines later, one that has them. */
export function withLoader<T extends Placement>(placement: T): T {
  const { target, source, preview, copy } = placement;
  if (target !== bashrc.bashrcPath()) return placement;
  const text = copy?.content ?? readIfPresent(preview);
  if (text === undefined || bashrc.namesLoader(text)) return placement;
  if (copy) return { ...placement, copy: { ...copy, content: bashrc.withLoaderLines(text) } };
  if (!isInClone(source)) return placement;
  return { ...placement, copy: { content: standIn(source, text), mode: MODE } };
}

export function planBashrc(placements: Placement[], planning: Planning): Step[] {
  const path = bashrc.bashrcPath();
  const steps = exists(loaderPath())
    ? []
    : [{ verb: "write", object: shown(loaderPath()), apply: setup }];
  const placed = placements.find(({ target }) => target === path);
  const future = throughLinks(path, placements);
  if (exists(future) && stat(future)?.kind !== "file") {
    return planning.file.complain(["bashrc"], `${shown(path)} is not a file, nor a link to one`) ??
      [];
  }
  if (placed?.copy || bashrc.bashrcHasLoader(future)) return steps;
  return [...steps, addLinesStep((change) => planning.journal.record(change))];
}

function leadsIntoClone(path: Bytes): boolean {
  return isLink(path) && isInClone(path);
}

export function addLinesStep(record = (_: ChangeOf<"bashrc">) => {}): Step {
  const path = bashrc.bashrcPath();
  return {
    verb: "add",
    object: `the loader's lines to ${shown(path)}`,
    apply() {
      const link = leadsIntoClone(path) ? readLink(path) : undefined;
      const after = link && standIn(realPath(path), readFile(path));
      record({ kind: "bashrc", before: readIfPresent(path), link, after });
      if (after) swapIn(path, { content: after, mode: MODE });
      else bashrc.addToBashrc();
    },
  };
}

export function removeLinesStep({ before, link, after }: ChangeOf<"bashrc">): Step {
  const path = bashrc.bashrcPath();
  return {
    verb: "remove",
    object: `the loader's lines from ${shown(path)}`,
    async apply() {
      if (link && isLink(path)) return;
      if (link && readIfPresent(path) === after) return swapIn(path, link);
      if (!await bashrc.removeFromBashrc() || link) return;
      // Edits made since stay. Without any, the file is exactly as it was.
      const [now, then] = [readFile(path), before ?? ""].map((text) => text.replace(/\n+$/, ""));
      if (now === then) setFile(path, before);
    },
  };
}

export function pruneBashrc(owned: Owned, planning: Planning): Step[] {
  const path = bashrc.bashrcPath();
  const [change] = ownedOfKind(owned, "bashrc");
  if (!change || !bashrc.bashrcHasLoader() || leadsIntoClone(path)) return [];
  return [recorded({ kind: "unbashrc" }, removeLinesStep(change), planning)];
}
