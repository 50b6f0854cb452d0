// Follows what Stow would read: .stowrc, and each package's list of names to ignore.
import { basename } from "node:path";
import { readIfPresent } from "../../context/user_files.ts";
import type { Bytes } from "../../os/bytes.ts";
import { filesUnder } from "../files/placement.ts";
import { literalPattern } from "../manifest/patterns.ts";
import type { Draft } from "./draft.ts";

export const IGNORE_FILE = ".stow-local-ignore";

/** What Stow ignores in a package that has no such file. */
const USUALLY_IGNORED = String.raw`RCS CVS _darcs \.(git|gitignore|gitmodules|hg|svn|cvsignore)
  .+,v .+~ \.#.+ #.*# ^/(README.*|LICENSE.*|COPYING)`.split(/\s+/);

export interface StowOptions {
  /** Undefined for the home folder. */
  readonly target?: Bytes;
  readonly ignore: Bytes[];
}

export function readStowrc(folder: Bytes): StowOptions {
  const text = (readIfPresent(`${folder}/.stowrc`) ?? "").replace(/^[ \t]*#.*|["']/gm, "");
  const values = (option: RegExp) => [...text.matchAll(option)].map(([, value]) => value);
  const target = values(/(?:--target[= ]|-t )\s*(\S+)/g).at(-1)
    ?.replace(/^(\$\{?HOME\}?|\/(home|Users)\/[^/]+|\.\.(\/\.\.)*)/, "~").replace(/(?<=.)\/$/, "");
  return { target: target === "~" ? undefined : target, ignore: values(/--ignore[= ](\S+)/g) };
}

/** Adds the tree for one package. Its `except` lists what Stow's regular expressions match now. */
export function carryPackage(draft: Draft, folder: Bytes, from: Bytes, options: StowOptions): void {
  const listed = readIfPresent(`${folder}/${from}/${IGNORE_FILE}`)?.replace(/^\xef\xbb\xbf/, "")
    .split("\n").map((line) => line.replace(/(^|\s)#.*/s, "").trim()).filter(Boolean);
  const compile = (pattern: Bytes, whole: Bytes) => {
    try {
      return new RegExp(whole);
    } catch {
      return draft.omit(`${from}: ${pattern}`, "only Perl reads this pattern; add it to except") ??
        [];
    }
  };
  const patterns = [
    ...(listed ?? USUALLY_IGNORED).flatMap((pattern) =>
      compile(
        pattern,
        pattern.includes("/") ? `(^|/)(${pattern})(/|$)` : `/(?=[^/]*$)(${pattern})$`,
      )
    ),
    ...options.ignore.flatMap((pattern) => compile(pattern, `(${pattern.replace(/^\^/, "^/")})$`)),
  ];

  const except: Bytes[] = [];
  const kept = filesUnder(`${folder}/${from}`, (path) => {
    if (basename(path) === ".git") return true;
    const isIgnored = [IGNORE_FILE, ".stowrc"].includes(path) ||
      patterns.some((pattern) => pattern.test(`/${path}`));
    if (isIgnored) except.push(literalPattern(path));
    return isIgnored;
  });
  draft.trees.push({
    from,
    to: options.target,
    dot: kept.some((path) => /(^|\/)dot-/.test(path)) ? "dot-" : undefined,
    except,
  });
}
