// The wildcards of `except` and `when`. Unlike a command line's, `*` matches a leading dot too.
import { protect, unprotect } from "../../exec/words/pattern.ts";
import { wildcardMatcher } from "../../exec/words/wildcard.ts";
import type { Bytes } from "../../os/bytes.ts";

export type Matcher = (text: Bytes) => boolean;

export function nameMatcher(written: Bytes): Matcher {
  const pattern = written.replace(/\\(.)/gs, (_, character) => protect(character));
  const matches = wildcardMatcher(`/${pattern}`);
  return (name) => matches ? matches(`/${name}`) : name === unprotect(pattern);
}

/** As in .gitignore: a pattern without a slash matches a name at any depth. */
export function pathMatcher(written: Bytes): Matcher {
  const pattern = written.replace(/\/+$/, "");
  const parts = (pattern.includes("/") ? pattern.split("/") : ["**", pattern])
    .filter((part) => part !== "" && part !== ".")
    .map((part) => part === "**" ? undefined : nameMatcher(part));
  return (path) => {
    // The numbers of names that the parts so far can have used up.
    let used = [0];
    const names = path.split("/");
    for (const matches of parts) {
      used = matches
        ? used.filter((at) => at < names.length && matches(names[at])).map((at) => at + 1)
        : [...names.keys(), names.length].filter((at) => at >= used[0]);
    }
    return used.includes(names.length);
  };
}

/** The pattern that matches only this path. */
export function literalPattern(path: Bytes): Bytes {
  return `/${path.replace(/[*?[\\]/g, "\\$&")}`;
}
