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
import { isKeyList, isPrivateKey } from "./files/ssh.ts";
import { withLinks } from "./manifest/writing.ts";
import { readManifest, type TreeEntry } from "./manifest/manifest.ts";
import { lineage, missingParents, physicalName, shown } from "./paths.ts";
import type { Step, Tools } from "./step.ts";
import { changeText } from "./text_files.ts";

/** Each part is skipped if it has been done, so the same command completes a killed one. */
export function planAdd(paths: Bytes[], dotfiles: Dotfiles, { journal, manager }: Tools): Step[] {
  const file = dotfiles.manifestFile();
  const manifest = readManifest(file);
  const named = namedFiles(manifest, dotfiles, file);
  file.check();
  const trees = manifest.trees.filter(({ applies, method }) => applies && method === "link");

  const entries = new Map<Bytes, Bytes>();
  const copies: Placement[] = [];
  const links: Placement[] = [];
  const add = (target: Bytes) => {
    const known = named.find((one) => isWithin(target, one.target));
    if (known && isInPlace(known)) return;
    const fault = refusal(target, known, dotfiles);
    if (fault) throw new Error(`cannot add ${shown(target)}: ${fault}`);

    const inTree = known ? undefined : placeInTree(target, trees, dotfiles);
    const holdsNamed = named.some((one) => isWithin(one.target, target));
    if (!known && isFolder(target) && (inTree || holdsNamed)) {
      return filesUnder(target, (path) => /(^|\/)\.git$/.test(path) || isLink(`${target}/${path}`))
        .forEach((path) => add(`${target}/${path}`));
    }
    const name = shown(target).replace(/^~?\/\.?/, "");
    const source = known?.source ?? inTree ?? dotfiles.lastingPath(name);
    const parts = isFolder(target)
      ? filesUnder(target, () => false).map((path) => `/${path}`)
      : [""];
    if (parts.length === 0) throw new Error(`cannot add ${shown(target)}: it holds no file`);
    for (const part of exists(target) ? parts : []) {
      const copy = duplicate(target + part, source + part);
      const isTaken = copies.some(({ target }) => target === copy.target);
      if (!isTaken && isInPlace(copy)) continue;
      if (isTaken || (!known && exists(copy.target))) {
        throw new Error(`cannot add ${shown(target)}: ${shown(copy.target)} is there, and differs`);
      }
      if (isPrivateKey(copy.copy?.content ?? "")) {
        manager.dialog.warn(`${shown(target + part)} is a private key; do not commit it`);
      }
      copies.push(copy);
    }
    if (!known && !inTree) entries.set(shown(target), name);
    if (!known?.copy) links.push({ target, source, preview: target });
  };
  for (const path of new Set(paths.map((path) => resolve(absolutePath(expandHome(path)))))) {
    add(path);
  }

  const others = named.filter(({ target }) => !links.some((link) => link.target === target));
  const { faults } = checkPlacements([...others, ...links], dotfiles.folder, journal);
  for (const [link, fault] of faults.filter(([link]) => links.includes(link))) {
    throw new Error(`cannot add ${shown(link.target)}: ${fault}`);
  }
  const place = (all: Placement[]) => recordedTogether(planPlacing(all, new Map()), journal);
  const path = dotfiles.lastingPath(dotfiles.manifest);
  const text = entries.size > 0 && withLinks(readFile(dotfiles.previewPath(path)), entries);
  const modes = links.filter(({ target }) => isFolder(target));
  return [
    ...dotfiles.steps,
    ...place(copies),
    ...!text ? [] : [{
      verb: "write",
      object: `${[...entries.keys()].join(", ")} into ${shown(path)}`,
      apply() {
        for (const { target, source } of modes) changeMode(source, stat(target)!.mode);
        changeText(path, text, journal);
      },
    }],
    ...place(links),
  ];
}

function refusal(target: Bytes, known: Named | undefined, dotfiles: Dotfiles): Bytes | undefined {
  if (isWithin(physicalName(target), dotfiles.folder)) return "it is in the dotfile folder already";
  if (isWithin(dotfiles.folder, target)) return "it holds the dotfile folder";
  if (isKeyList(target) || target.endsWith("/.ssh")) {
    return "moving authorized_keys could lock you out; add single files, such as ~/.ssh/config";
  }
  if (known && known.target !== target) return `first add ${shown(known.target)}, which holds it`;
  if (known?.entry.method === "template") {
    return `it is made from ${shown(known.source)}; edit that`;
  }
  const kind = stat(target, { follow: false })?.kind;
  if (!kind) return known ? undefined : "there is no such file";
  if (kind !== "file" && kind !== "folder") return `it is a ${kind}, and not a file or a folder`;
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
    const isExcepted = lineage(name).some(exceptions(tree, dotfiles));
    if (!isWithin(dirname(target), targetOf(tree)) || withDots(tree, name) !== path || isExcepted) {
      return [];
    }
    const source = dotfiles.lastingPath(`${tree.from}/${name}`);
    return { source, missing: missingParents(dotfiles.previewPath(source)).length };
  }).sort((a, b) => a.missing - b.missing);
  return sources[0]?.missing === sources[1]?.missing ? undefined : sources[0].source;
}
