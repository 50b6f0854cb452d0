// `--init`: writes the manifest for a repository as it is.
import { relative } from "node:path";
import type { Bytes } from "../../os/bytes.ts";
import { realPath } from "../../os/files.ts";
import { exists, isFolder } from "../../sources/paths.ts";
import { Dotfiles, MANIFEST } from "../dotfiles.ts";
import { checkPlacements } from "../files/check.ts";
import { namedFiles } from "../files/entries.ts";
import { readManifest } from "../manifest/manifest.ts";
import { literalPattern } from "../manifest/patterns.ts";
import { type Key, TomlFile } from "../manifest/toml.ts";
import { shown } from "../paths.ts";
import { fromDotbot } from "./dotbot.ts";
import type { Draft } from "./draft.ts";
import { fromLayout } from "./layouts.ts";

export async function draftManifest(given: Bytes): Promise<[Dotfiles, Draft]> {
  if (!isFolder(given)) throw new Error(`there is no folder ${given}; clone the repository first`);
  const folder = realPath(given);
  if (exists(`${folder}/${MANIFEST}`)) {
    throw new Error(`${shown(folder)} has a ${MANIFEST} already`);
  }
  const dotfiles = new Dotfiles(folder, folder);
  const draft = await fromDotbot(folder) ?? fromLayout(folder);
  omitFaults(draft, dotfiles);
  return [dotfiles, draft];
}

/** Checks the draft as a run would, and takes out whatever that would refuse. */
function omitFaults(draft: Draft, dotfiles: Dotfiles): void {
  const file = new TomlFile(draft.render(), MANIFEST);
  const manifest = readManifest(file);
  file.check();
  const choices = draft.choices();
  const refused = new Set<unknown>();
  const complain = (key: Key, fault: Bytes) => {
    const entry = [...manifest.links, ...manifest.trees].find((entry) => entry.key === key)!;
    refused.add(key[0] === "tree" ? draft.trees[+key[1]] : choices.get(entry.to)![+(key[2] ?? 0)]);
    return draft.omit(entry.to, fault);
  };
  const named = namedFiles(manifest, dotfiles, { complain });
  for (
    const [{ entry, source }, fault] of checkPlacements(named, dotfiles.folder, new Map()).faults
  ) {
    if (entry.key[0] === "links") complain(entry.key, fault);
    else {
      const path = relative(dotfiles.lastingPath(entry.from), source);
      (draft.trees[+entry.key[1]].except ??= []).push(literalPattern(path));
      draft.omit(relative(dotfiles.folder, source), fault);
    }
  }
  draft.links = draft.links.filter((link) => !refused.has(link));
  draft.trees = draft.trees.filter((tree) => !refused.has(tree));
}
