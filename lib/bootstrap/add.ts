// `--add`: copies files into the dotfile folder, names them in the manifest, and links them.
import { dirname, relative, resolve } from "node:path";
import { expandHome } from "../context/user_files.ts";
import type { Bytes } from "../os/bytes.ts";
import { changeMode, readFile, stat } from "../os/files.ts";
import { absolutePath, exists, isFolder, isLink, isWithin } from "../sources/paths.ts";
import type { Dotfiles } from "./dotfiles.ts";
import { checkPlacements } from "./files/check.ts";
import { exceptions, type Named, namedFiles, targetOf, withDots } from "./files/entries.ts";
import { planPlacing, recordedTogether } from "./files/place.ts";
import { duplicate, filesUnder, isInPlace, type Placement } from "./files/placement.ts";
import { holdsKeyList, isPrivateKey } from "./files/ssh.ts";
import { type Manifest, readManifest, type TreeEntry } from "./manifest/manifest.ts";
import { withLinks } from "./manifest/writing.ts";
import { lineage, missingParents, physicalName, shown } from "./paths.ts";
import { withLoader } from "./plugins/bashrc.ts";
import type { Step, Tools } from "./step.ts";
import { changeText } from "./text_files.ts";

/** Each part is skipped if it has been done, so the same command completes a killed one. */
export function planAdd(paths: Bytes[], dotfiles: Dotfiles, { journal, manager }: Tools): Step[] {
  const file = dotfiles.manifestFile();
  const manifest = readManifest(file);
  const named = namedFiles(manifest, dotfiles, file);
  file.check();
  const addition = new Addition(dotfiles, manifest, named);
  // The manifest's targets start with HOME as it is set, which may lead through a link.
  for (const path of paths) {
    addition.add(expandHome(shown(resolve(absolutePath(expandHome(path))))));
  }

  const { entries } = addition;
  const [copies, links] = [[...addition.copies.values()], [...addition.links.values()]];
  const others = named.filter(({ target }) => !addition.links.has(target));
  const fault = checkPlacements([...others, ...links], dotfiles.folder, new Map()).faults
    .find(([link]) => links.includes(link));
  if (fault) refuse(fault[0].target, fault[1]);
  for (const { preview } of copies.filter(({ copy }) => isPrivateKey(copy?.content ?? ""))) {
    manager.dialog.warn(`${shown(preview)} is a private key; do not commit it`);
  }

  const place = (all: Placement[]) => recordedTogether(planPlacing(all, new Map()), journal);
  const path = dotfiles.lastingPath(dotfiles.manifest);
  const text = entries.size > 0 && withLinks(readFile(dotfiles.previewPath(path)), entries);
  const naming = !text ? [] : [{
    verb: "write",
    object: `${[...entries.keys()].join(", ")} into ${shown(path)}`,
    apply() {
      for (const { target, source } of links) {
        if (isFolder(target)) changeMode(source, stat(target)!.mode);
      }
      changeText(path, text, journal);
    },
  }];
  return [...dotfiles.steps, ...place(copies), ...naming, ...place(links)];
}

function refuse(target: Bytes, cause: Bytes): never {
  throw new Error(`cannot add ${shown(target)}: ${cause}`);
}

class Addition {
  /** New lines for `[links]`. */
  readonly entries = new Map<Bytes, Bytes>();
  /** Both are by target. */
  readonly copies = new Map<Bytes, Placement>();
  readonly links = new Map<Bytes, Placement>();

  constructor(
    private readonly dotfiles: Dotfiles,
    private readonly manifest: Manifest,
    private readonly named: Named[],
  ) {}

  add(target: Bytes): void {
    const known = this.named.find((one) => isWithin(target, one.target));
    if (this.links.has(target) || (known && isInPlace(known))) return;
    const fault = this.#refusal(target, known);
    if (fault) refuse(target, fault);

    const inTree = known ? undefined : placeInTree(target, this.manifest.trees, this.dotfiles);
    if (!known && isFolder(target)) {
      const goesByFile = inTree || this.named.some((one) => isWithin(one.target, target));
      const skip = (path: Bytes) => /(^|\/)\.git$/.test(path) || isLink(`${target}/${path}`);
      if (goesByFile) {
        return filesUnder(target, skip).forEach((one) => this.add(`${target}/${one}`));
      }
    }
    const source = known?.source ?? inTree ?? this.#newEntry(target);
    const parts = isFolder(target) ? filesUnder(target, () => false).map((one) => `/${one}`) : [""];
    if (parts.length === 0) refuse(target, "it holds no file");
    for (const part of exists(target) ? parts : []) {
      const copy = duplicate(target + part, source + part);
      const isTaken = this.copies.has(copy.target);
      if (!isTaken && isInPlace(copy)) continue;
      if (isTaken || (!known && exists(copy.target))) {
        refuse(target, `${shown(copy.target)} is there, and differs`);
      }
      this.copies.set(copy.target, copy);
    }
    if (!known?.copy) this.links.set(target, { target, source, preview: target });
  }

  /** Gives its source, which is kept out of the folders that trees link. */
  #newEntry(target: Bytes): Bytes {
    const usual = shown(target).replace(/^~?\/\.?/, "");
    const isInTree = this.manifest.trees.some(({ from }) => isWithin(usual, from));
    const name = isInTree ? `added/${usual}` : usual;
    this.entries.set(shown(target), name);
    return this.dotfiles.lastingPath(name);
  }

  #refusal(target: Bytes, known: Named | undefined): Bytes | undefined {
    const { folder } = this.dotfiles;
    if (isWithin(physicalName(target), folder)) return "it is in the dotfile folder already";
    if (isWithin(folder, physicalName(target))) return "it holds the dotfile folder";
    if (holdsKeyList(target)) {
      return "moving authorized_keys could lock you out; add single files, such as ~/.ssh/config";
    }
    if (known && known.target !== target) return `first add ${shown(known.target)}, which holds it`;
    const isMade = known &&
      (known.entry.method === "template" || (this.manifest.bashrc && withLoader(known) !== known));
    if (isMade) return `it is made from ${shown(known.source)}; edit that`;
    const kind = stat(target, { follow: false })?.kind;
    if (!kind) return known ? undefined : "there is no such file";
    if (kind !== "file" && kind !== "folder") return `it is a ${kind}, and not a file or a folder`;
  }
}

/**
 * The source from which a tree would link `target`. Of several trees, as Stow's packages are, it
 * takes the one that has the most of the folders already, and none if that is a tie.
 */
function placeInTree(target: Bytes, trees: TreeEntry[], dotfiles: Dotfiles): Bytes | undefined {
  const sources = trees.flatMap((tree) => {
    const path = relative(targetOf(tree), target);
    const name = tree.dot === "dot-"
      ? path.replace(/(^|\/)\./g, "$1dot-")
      : path.slice(Number(tree.dot));
    const fits = tree.applies && tree.method === "link" && withDots(tree, name) === path &&
      isWithin(dirname(target), targetOf(tree)) && !lineage(name).some(exceptions(tree, dotfiles));
    if (!fits) return [];
    const source = dotfiles.lastingPath(`${tree.from}/${name}`);
    return { source, missing: missingParents(dotfiles.previewPath(source)).length };
  }).sort((a, b) => a.missing - b.missing);
  return sources[0]?.missing === sources[1]?.missing ? undefined : sources[0].source;
}
