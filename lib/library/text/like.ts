// The patterns of `Like` and `Scan`.
import type { Bytes } from "../../os/bytes.ts";
import { GbError } from "../../runtime/errors.ts";

const SPACE = 32;

/** The `Like` operator. */
export function like(text: Bytes, pattern: Bytes): boolean {
  return new Matcher(text, pattern, undefined).matchesFrom(0, 0);
}

/** What each `*` of a `Like` pattern stands for, or nothing if the text does not match. */
export function scan(text: Bytes, pattern: Bytes): Bytes[] {
  const captures: Bytes[] = [];
  if (text !== "") new Matcher(text, pattern, captures).matchesFrom(0, 0);
  return captures.reverse();
}

function badPattern(reason: Bytes): never {
  throw new GbError(`Bad regular expression: ${reason}`, 50);
}

/** The code of an ASCII letter in lower case, and any other code as it is. */
export function foldCode(code: number): number {
  return code >= 65 && code <= 90 ? code + 32 : code;
}

class Matcher {
  /** For each `*`, the earliest place in the text from which it failed. It bounds the search. */
  private failures: number[] | undefined;
  /** The same for `{…}`: each pair of places is tried once. */
  private choicesTried: Set<number> | undefined;

  constructor(
    private readonly text: Bytes,
    private readonly pattern: Bytes,
    /** Filled from the last `*` to the first. */
    private readonly captures: Bytes[] | undefined,
  ) {}

  /** Whether the text from `at` matches the pattern from `next`. */
  matchesFrom(at: number, next: number): boolean {
    const { text, pattern } = this;
    while (next < pattern.length) {
      const symbol = pattern[next++];
      if (symbol === "*") return this.matchesStar(at, next);
      if (at >= text.length) return false;
      if (symbol === "{") return this.matchesChoice(at, next);
      const code = text.charCodeAt(at++);
      if (symbol === "[" && next < pattern.length) {
        next = this.afterSet(code, next);
        if (next < 0) return false;
      } else if (symbol === " ") {
        if (code > SPACE) return false;
        while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
        while (pattern[next] === " ") next++;
      } else if (symbol !== "?") {
        if (symbol === "\\" && next++ >= pattern.length) badPattern("Trailing backslash");
        if (foldCode(pattern.charCodeAt(next - 1)) !== foldCode(code)) return false;
      }
    }
    return at === text.length;
  }

  private matchesStar(start: number, next: number): boolean {
    const { text } = this;
    const limit = this.failures?.[next] ?? text.length + 1;
    for (let end = next === this.pattern.length ? text.length : start; end < limit; end++) {
      if (!this.matchesFrom(end, next)) continue;
      this.captures?.push(text.slice(start, end));
      return true;
    }
    (this.failures ??= [])[next] = Math.min(start, limit);
    return false;
  }

  /** `{one,two}`, whose words are plain text. */
  private matchesChoice(at: number, next: number): boolean {
    const end = this.pattern.indexOf("}", next);
    if (end < 0) badPattern("Missing '}'");
    const attempt = at * this.pattern.length + next;
    if (this.choicesTried?.has(attempt)) return false;
    (this.choicesTried ??= new Set()).add(attempt);
    return this.pattern.slice(next, end).split(",").some((word) =>
      this.hasWord(word, at) && this.matchesFrom(at + word.length, end + 1)
    );
  }

  private hasWord(word: Bytes, at: number): boolean {
    for (let i = 0; i < word.length; i++) {
      if (foldCode(word.charCodeAt(i)) !== foldCode(this.text.charCodeAt(at + i))) return false;
    }
    return true;
  }

  /** Where the pattern goes on after `[…]`, or -1 if the set lacks `code`. Sets heed case. */
  private afterSet(code: number, next: number): number {
    const { pattern } = this;
    const negated = pattern[next] === "^";
    const first = negated ? next + 1 : next;
    const end = pattern.indexOf("]", first + 1);
    if (end < 0) badPattern("Missing ']'");
    let found = false;
    for (let i = first; i < end && !found; i++) {
      const low = pattern.charCodeAt(i);
      if (pattern[i + 1] === "-" && pattern[i] !== "-" && i + 2 < end) i += 2;
      found = code === low || (code >= low && code <= pattern.charCodeAt(i));
    }
    return found !== negated ? end + 1 : -1;
  }
}
