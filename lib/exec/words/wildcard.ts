import { type Bytes, toText } from "../../os/bytes.ts";
import { type Pattern, unprotect, withoutEmpties } from "./pattern.ts";

/** One character of UTF-8, or one byte that is not part of one. */
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;

/** Not literals, which V8 would check at every start. */
const CLASSES: Readonly<Record<string, string>> = {
  alnum: "[\\p{L}\\d]",
  alpha: "\\p{L}",
  blank: "[ \\t]",
  cntrl: "\\p{Cc}",
  digit: "\\d",
  graph: "[^\\p{Cc}\\s]",
  lower: "\\p{Ll}",
  print: "\\P{Cc}",
  punct: "[\\p{P}\\p{S}]",
  space: "\\s",
  upper: "\\p{Lu}",
  word: "[\\p{L}\\w]",
  xdigit: "[\\dA-Fa-f]",
};

/** `*`, or a test of one character. */
type Token = "*" | ((character: Bytes) => boolean);

interface Character {
  readonly text: Bytes;
  /** The same, or "" if it was quoted. */
  readonly live: Bytes;
}

function tokensOf(pattern: Pattern): { tokens: Token[]; isWild: boolean } {
  const characters = charactersOf(pattern);
  const tokens: Token[] = [];
  let isWild = false;
  for (let at = 0; at < characters.length; at++) {
    const { text, live } = characters[at];
    const set = live === "[" ? parseSet(characters, at + 1) : undefined;
    isWild ||= set !== undefined || live === "*" || live === "?";
    if (set) at = set.end;
    tokens.push(set?.test ?? (live === "*" ? "*" : (other) => live === "?" || other === text));
  }
  return { tokens, isWild };
}

/** A test of names against one part of a path, or undefined if that has no wildcard. */
export function wildcardMatcher(pattern: Pattern): ((name: Bytes) => boolean) | undefined {
  if (!/[*?[]/.test(pattern)) return undefined;
  const { tokens, isWild } = tokensOf(pattern);
  if (!isWild) return undefined;
  const showsHidden = unprotect(pattern)[0] === ".";
  return (name) => (showsHidden || name[0] !== ".") && matches(tokens, name);
}

type Replacement = (found: Bytes) => Bytes;

/** A pattern of `${…}`, to which a slash or a dot is a character like any other. */
export class TextPattern {
  readonly #tokens: Token[];

  constructor(pattern: Pattern) {
    this.#tokens = tokensOf(withoutEmpties(pattern)).tokens;
  }

  matches(text: Bytes): boolean {
    return matches(this.#tokens, text);
  }

  /** Replaces the shortest or the longest match at the start of a text, or `atEnd`. */
  replaceEnd(text: Bytes, atEnd: boolean, longest: boolean, replace: Replacement): Bytes {
    const all = Array.from(splitCharacters(text));
    const length = atEnd
      ? matchEnd(this.#tokens.toReversed(), all.toReversed(), 0, longest)
      : matchEnd(this.#tokens, all, 0, longest);
    if (length === undefined) return text;
    const cut = all.slice(0, atEnd ? all.length - length : length).join("").length;
    const [head, tail] = [text.slice(0, cut), text.slice(cut)];
    return atEnd ? head + replace(tail) : replace(head) + tail;
  }

  /** Replaces the first longest match, or `each`. */
  replace(text: Bytes, each: boolean, replace: Replacement): Bytes {
    const tokens = this.#tokens;
    if (tokens.length === 0) return text;
    if (text === "") return this.matches("") ? replace("") : "";
    const all = Array.from(splitCharacters(text));
    let [result, at] = ["", 0];
    // Asking first whether any match is left keeps a search that fails from taking quadratic time.
    while (at < all.length && matchEnd(["*", ...tokens], all, at, false) !== undefined) {
      let end: number | undefined;
      while ((end = matchEnd(tokens, all, at, true)) === undefined) result += all[at++];
      result += replace(all.slice(at, end).join(""));
      at = end;
      if (!each) break;
    }
    return result + all.slice(at).join("");
  }
}

export function splitCharacters(text: Bytes): ArrayLike<Bytes> {
  return /[\xc2-\xf4]/.test(text) ? text.match(CHARACTER)! : text;
}

function charactersOf(pattern: Pattern): Character[] {
  let at = 0;
  return Array.from(splitCharacters(unprotect(pattern)), (text) => {
    const live = pattern[at] === text ? text : "";
    at += text.length;
    return { text, live };
  });
}

/** Reads from after `[` to its `]`, whose index is `end`. */
function parseSet(characters: readonly Character[], start: number) {
  const live = (at: number) => characters[at]?.live;
  const negated = live(start) === "!" || live(start) === "^";
  const first = negated ? start + 1 : start;
  const tests: ((character: Bytes) => boolean)[] = [];
  for (let at = first; at < characters.length; at++) {
    if (live(at) === "]" && at > first) {
      return { end: at, test: (one: Bytes) => tests.some((test) => test(one)) !== negated };
    }
    const named = live(at) === "[" &&
      /^\[:(\w+):\]/.exec(characters.slice(at, at + 12).map(({ text }) => text).join(""));
    const low = characters[at].text;
    if (named) {
      const members = Object.hasOwn(CLASSES, named[1]) && new RegExp(CLASSES[named[1]], "u");
      tests.push((one) => members && members.test(toText(one)));
      at += named[0].length - 1;
    } else if (live(at + 1) === "-" && at + 2 < characters.length && live(at + 2) !== "]") {
      // UTF-8 sorts bytewise in the order of its characters.
      const high = characters[at += 2].text;
      tests.push((one) => low <= one && one <= high);
    } else tests.push((one) => one === low);
  }
  return undefined;
}

function matches(tokens: readonly Token[], text: Bytes): boolean {
  const characters = splitCharacters(text);
  return matchEnd(tokens, characters, 0, true) === characters.length;
}

/**
 * Where the shortest or the longest match from `start` ends. Only the last `*` is ever tried again,
 * so no pattern takes exponential time.
 */
function matchEnd(
  tokens: readonly Token[],
  text: ArrayLike<Bytes>,
  start: number,
  longest: boolean,
): number | undefined {
  let [next, star, resume] = [0, -1, 0];
  let end: number | undefined;
  for (let at = start;;) {
    const token: Token | undefined = tokens[next];
    if (token === undefined) end = at;
    if (token === undefined && !longest) return end;
    if (token === "*") [star, resume] = [next++, at];
    else if (at < text.length && token?.(text[at])) [next, at] = [next + 1, at + 1];
    else if (star >= 0 && resume < text.length) [next, at] = [star + 1, ++resume];
    else return end;
  }
}
