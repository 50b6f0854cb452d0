import { type Bytes, lowerCase } from "../os/bytes.ts";
import { listFolder } from "../os/directory.ts";
import { embeddedPath } from "../os/embedded.ts";
import { Access, canAccess, type FileInfo, stat } from "../os/files.ts";
import type { DefinitionKind } from "../syntax/outline.ts";
import type { Source } from "../syntax/source.ts";
import type { Variables } from "../variables/resolution.ts";
import { expandHome } from "../context/user_files.ts";

export type CatalogKind = DefinitionKind | "script";

/** For each kind, its folder under `~/vars` and in the binary, and the variable with its path. */
export const SEARCH_FOLDERS: Readonly<Record<CatalogKind, { folder: Bytes; variable: Bytes }>> = {
  sub: { folder: "subs", variable: "subspath" },
  class: { folder: "class", variable: "classpath" },
  struct: { folder: "struct", variable: "structpath" },
  script: { folder: "scripts", variable: "scriptpath" },
};

/** A folder that changed this recently may change again without its time moving, in milliseconds. */
const CLOCK_TICK = 2000;

export interface CatalogFile {
  readonly path: Bytes;
  readonly info: FileInfo;
  readonly isEmbedded: boolean;
}

/** File names by the name, in lower case, that they are found under. */
type Listing = ReadonlyMap<Bytes, readonly Bytes[]>;

export function withoutEnding(file: Bytes): Bytes {
  return file.replace(/\.(?:gsh|sub|class|struct)$/i, "");
}

/** A file's whole name wins over another's name without its ending. */
function listingOf(folder: Bytes): Listing {
  const files = canAccess(folder, Access.read) ? listFolder(folder).sort() : [];
  const listing = new Map<Bytes, Bytes[]>();
  for (const nameOf of [(file: Bytes) => file, withoutEnding]) {
    for (const file of files) {
      const name = lowerCase(nameOf(file));
      listing.set(name, [...listing.get(name) ?? [], file]);
    }
  }
  return listing;
}

/** Finds files by name, ignoring case, on the four search paths and then inside the binary. */
export class SearchPaths {
  readonly #listings = new Map<Bytes, { changed: number; listing: Listing }>();

  constructor(private readonly variables: Variables) {}

  find(kind: CatalogKind, name: Bytes): CatalogFile | undefined {
    const folders = this.#folders(kind);
    for (const folder of folders) {
      const found = this.findIn(folder, name);
      if (found) return { ...found, isEmbedded: folder === folders.at(-1) };
    }
  }

  findIn(folder: Bytes, name: Bytes): { path: Bytes; info: FileInfo } | undefined {
    for (const file of this.#listing(folder)?.get(lowerCase(name)) ?? []) {
      const info = stat(`${folder}/${file}`);
      if (info?.kind === "file") return { path: `${folder}/${file}`, info };
    }
  }

  names(kind: CatalogKind): Bytes[] {
    const valid = kind === "script" ? /^[^.].*[^~]$|^\w$/ : /^[A-Za-z_]\w*$/;
    return this.#folders(kind)
      .flatMap((folder) =>
        [...new Set([...this.#listing(folder)?.values() ?? []].flat())]
          .filter((file) => stat(`${folder}/${file}`)?.kind === "file")
      )
      .map(withoutEnding)
      .filter((name) => valid.test(name));
  }

  #folders(kind: CatalogKind): Bytes[] {
    const { folder, variable } = SEARCH_FOLDERS[kind];
    const path = this.variables.named(variable).peek();
    const folders = typeof path === "string" ? path.split(/[ \t]*;[ \t]*/).filter(Boolean) : [];
    return [...folders.map(expandHome), embeddedPath(folder)];
  }

  #listing(folder: Bytes): Listing | undefined {
    const info = stat(folder);
    if (info?.kind !== "folder") return undefined;
    const known = this.#listings.get(folder);
    if (known?.changed === info.changed) return known.listing;
    const listing = listingOf(folder);
    if (Date.now() - info.changed > CLOCK_TICK) {
      this.#listings.set(folder, { changed: info.changed, listing });
    }
    return listing;
  }
}

/** Whether a source is one of the subs inside the binary. */
export function isShippedSub({ name }: Source): boolean {
  return name.startsWith(embeddedPath("subs/"));
}
