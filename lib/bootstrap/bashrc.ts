// The manifest's `bashrc = true`.
import { addToBashrc, bashrcHasLoader, bashrcPath, removeFromBashrc } from "../baz/bashrc.ts";
import { exists, loaderPath } from "../baz/layout.ts";
import { setup } from "../baz/setup.ts";
import { readFile, stat } from "../os/files.ts";
import { readIfPresent } from "../context/user_files.ts";
import type { ChangeOf } from "./journal.ts";
import { type Link, throughLinks } from "./links.ts";
import { setFile, shown } from "./paths.ts";
import type { Planning, Step } from "./step.ts";

export function planBashrc(links: Link[], { file, journal }: Planning): Step[] {
  const steps: Step[] = [];
  if (!exists(loaderPath())) {
    steps.push({ verb: "write", object: shown(loaderPath()), apply: setup });
  }
  const future = throughLinks(bashrcPath(), links);
  if (exists(future) && stat(future)?.kind !== "file") {
    file.complain(["bashrc"], `${shown(bashrcPath())} is not a file, nor a link to one`);
  } else if (!bashrcHasLoader(future)) {
    steps.push({
      verb: "add",
      object: `the loader's lines to ${shown(bashrcPath())}`,
      apply() {
        journal.record({ kind: "bashrc", before: readIfPresent(bashrcPath()) });
        addToBashrc();
      },
    });
  }
  return steps;
}

export function restoreBashrcStep({ before }: ChangeOf<"bashrc">): Step {
  const path = bashrcPath();
  return {
    verb: "remove",
    object: `the loader's lines from ${shown(path)}`,
    async apply() {
      if (!await removeFromBashrc()) return;
      // Edits made since stay. Without any, the file is exactly as it was.
      const [now, then] = [readFile(path), before ?? ""].map((text) => text.replace(/\n+$/, ""));
      if (now === then) setFile(path, before);
    },
  };
}
