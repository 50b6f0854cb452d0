// Where a folder comes from, as users write it.
import type { Bytes } from "../os/bytes.ts";
import { realPath } from "../os/files.ts";
import { absolutePath, exists, isFolder } from "./paths.ts";

export interface Source {
  readonly method: "local" | "git";
  /** A folder, or anything that git can clone. */
  readonly location: Bytes;
  /** The branch, tag or commit to pin a clone to. */
  readonly ref?: Bytes | undefined;
}

/** Splits `URL#REF`. */
export function splitRef(word: Bytes): [Bytes, Bytes | undefined] {
  const at = word.lastIndexOf("#");
  return at < 0 ? [word, undefined] : [word.slice(0, at), word.slice(at + 1)];
}

/** As git tells them apart: a URL, or scp's `host:path`, has a colon before any slash. */
export function isUrl(location: Bytes): boolean {
  return /^[^/]+:/.test(location);
}

/** The URL that `OWNER/REPO` stands for, if the word has that form. */
export function githubUrl(word: Bytes): Bytes | undefined {
  return /^[A-Za-z\d][\w-]*\/(?!\.\.?$)[\w.-]+$/.test(word)
    ? `https://github.com/${word}`
    : undefined;
}

function gitSource(word: Bytes): Source {
  const [given, ref] = exists(word) ? [word] : splitRef(word);
  // Git does not always start in the user's directory.
  const location = exists(given) ? absolutePath(given) : githubUrl(given) ?? given;
  return { method: "git", location, ref };
}

function isBareRepository(folder: Bytes): boolean {
  return exists(`${folder}/HEAD`) && isFolder(`${folder}/objects`);
}

/** Reads `DIR`, `URL#REF` or `OWNER/REPO#REF`. Without a method, a folder is copied. */
export function sourceOf(word: Bytes, method?: Source["method"]): Source {
  const isCloned = isFolder(word)
    ? isBareRepository(word)
    : isUrl(word) || word.includes("#") || githubUrl(word) !== undefined;
  return (method ? method === "git" : isCloned)
    ? gitSource(word)
    : { method: "local", location: word };
}

/** The name that `git clone` would give the folder, less the dots that would hide it. */
export function sourceName(location: Bytes): Bytes {
  const path = /(^|\/)\.\.?\/*$/.test(location) && exists(location) ? realPath(location) : location;
  return path.replace(/\/*(\.git)?\/*$/, "").replace(/^(.*[/:])?\.*/s, "");
}

/** The first digits of a commit or a digest. A version stays whole. */
export function shortRevision(revision: Bytes): Bytes {
  return revision.replace(/^([0-9a-f]{7})[0-9a-f]{33,}$/, "$1");
}
