// Turns `[links]` and `[[tree]]` into single links and copies.
import { isAbsolute, resolve } from "node:path";
import { expandHome } from "../../context/user_files.ts";
import type { Bytes } from "../../os/bytes.ts";
import { readFile, stat, statOrThrow } from "../../os/files.ts";
import { isFolder } from "../../sources/paths.ts";
import type { Dotfiles } from "../dotfiles.ts";
import { LOCK } from "../lock.ts";
import type { FileEntry, Manifest, TreeEntry } from "../manifest/manifest.ts";
import { type Matcher, pathMatcher } from "../manifest/patterns.ts";
import type { Complaints } from "../manifest/toml.ts";
import { isPrivate, lineage, shown } from "../paths.ts";
import { filesUnder, type Placement } from "./placement.ts";
import { fillTemplate } from "./template.ts";

/** A placement that the manifest asks for. */
export interface Named extends Placement {
  readonly entry: FileEntry;
}

export function targetOf({ to }: FileEntry): Bytes {
  return resolve(expandHome(to));
}

/** Where a tree puts one of its files, relative to its `to`. */
export function withDots({ dot }: TreeEntry, path: Bytes): Bytes {
  if (dot === "dot-") return path.replace(/(^|\/)dot-(?!\.?(\/|$))/g, "$1.");
  return dot && path[0] !== "." ? `.${path}` : path;
}

/** Tells which paths under its `from` a tree leaves out. */
export function exceptions({ from, except }: TreeEntry, dotfiles: Dotfiles): Matcher {
  const own = dotfiles.lastingPath(from) === dotfiles.folder ? [dotfiles.manifest, LOCK] : [];
  const matchers = except.map(pathMatcher);
  return (path) =>
    /(^|\/)\.git$/.test(path) || own.includes(path) || matchers.some((matches) => matches(path));
}

/** The more particular entry wins a target: `[links]`, then a tree with `when`, then one without. */
export function namedFiles(manifest: Manifest, dotfiles: Dotfiles, file: Complaints): Named[] {
  const named: Named[] = [];
  const pair = (target: Bytes, source: Bytes) => `${target}\0${source}`;
  // A tree must not bring in a file whose own entry has a `when` that fails.
  const withheld = new Set(
    manifest.links.filter(({ applies }) => !applies)
      .map((entry) => pair(targetOf(entry), dotfiles.lastingPath(entry.from))),
  );
  const add = <Entry extends FileEntry>(entries: Entry[], list: (entry: Entry) => Placement[]) => {
    const taken = new Set(named.map(({ target }) => target));
    const isTaken = ({ target }: Placement) =>
      taken.size > 0 && lineage(target).some((path) => taken.has(path));
    for (const entry of entries.filter(({ applies }) => applies)) {
      try {
        for (const link of list(entry).filter((link) => !isTaken(link))) {
          named.push(asEntrySays(link, entry, manifest));
        }
      } catch (error) {
        file.complain(entry.key, (error as Error).message);
      }
    }
  };
  const listTree = (tree: TreeEntry) =>
    treeFiles(tree, dotfiles, (target, source) => withheld.has(pair(target, source)));

  add(manifest.links, (entry) => linkFiles(entry, dotfiles));
  add(manifest.trees.filter((tree) => tree.isConditional), listTree);
  add(manifest.trees.filter((tree) => !tree.isConditional), listTree);
  return named;
}

function rootOf(entry: FileEntry, dotfiles: Dotfiles, whenRelative: string): Placement {
  if (!isAbsolute(expandHome(entry.to))) throw new Error(whenRelative);
  const [source, preview] = [dotfiles.lastingPath(entry.from), dotfiles.previewPath(entry.from)];
  if (!stat(preview)) throw new Error(`the source ${shown(source)} does not exist`);
  return { target: targetOf(entry), source, preview };
}

function below({ target, source, preview }: Placement, from: Bytes, to = from): Placement {
  const folder = target === "/" ? "" : target;
  return { target: `${folder}/${to}`, source: `${source}/${from}`, preview: `${preview}/${from}` };
}

/** A folder is linked whole, but copied file by file. */
function linkFiles(entry: FileEntry, dotfiles: Dotfiles): Placement[] {
  const advice = 'the target, on the left, must start with ~/ or /, as in "~/.vimrc" = "vimrc"';
  const root = rootOf(entry, dotfiles, advice);
  if (entry.method === "link" || !isFolder(root.preview)) return [root];
  return filesUnder(root.preview, pathMatcher(".git")).map((path) => below(root, path));
}

function treeFiles(
  tree: TreeEntry,
  dotfiles: Dotfiles,
  isWithheld: (target: Bytes, source: Bytes) => boolean,
): Placement[] {
  const root = rootOf(tree, dotfiles, 'to must start with ~ or /, as in to = "~/.config"');
  if (!isFolder(root.preview)) throw new Error(`${shown(root.source)} is not a folder`);
  const isExcepted = exceptions(tree, dotfiles);
  const place = (path: Bytes) => below(root, path, withDots(tree, path));
  const skip = (path: Bytes) => {
    const { target, source } = place(path);
    return isExcepted(path) || isWithheld(target, source);
  };
  return filesUnder(root.preview, skip).map(place);
}

function asEntrySays(link: Placement, entry: FileEntry, { values }: Manifest): Named {
  if (entry.method === "link") return { ...link, entry };
  const { kind, mode } = statOrThrow(link.preview);
  if (kind !== "file") throw new Error(`${shown(link.source)} is not a file, so it is not copied`);
  const text = readFile(link.preview);
  const content = entry.method === "copy" ? text : fillTemplate(text, shown(link.source), values);
  const usual = mode & (isPrivate(link.target) ? 0o700 : 0o777);
  return { ...link, entry, copy: { content, mode: entry.mode ?? usual } };
}
