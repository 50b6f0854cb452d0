import { type Bytes, toText } from "../../os/bytes.ts";
import { type Pattern, unprotect } from "./pattern.ts";

/** One character of UTF-8, or one byte that is not part of one. */
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;

const CLASSES: Readonly<Record<string, RegExp | undefined>> = {
  alnum: /[\p{L}\d]/u,
  alpha: /\p{L}/u,
  blank: /[ \t]/,
  cntrl: /\p{Cc}/u,
  digit: /\d/,
  graph: /[^\p{Cc}\s]/u,
  lower: /\p{Ll}/u,
  print: /\P{Cc}/u,
  punct: /[\p{P}\p{S}]/u,
  space: /\s/,
  upper: /\p{Lu}/u,
  word: /[\p{L}\w]/u,
  xdigit: /[\da-f]/i,
};

/** `*`, or a test of one character. */
type Token = "*" | ((character: Bytes) => boolean);

interface Character {
  readonly text: Bytes;
  /** The same, or "" if it was quoted. */
  readonly live: Bytes;
}

/** A test of names against one part of a path, or undefined if that has no wildcard. */
export function wildcardMatcher(pattern: Pattern): ((name: Bytes) => boolean) | undefined {
  if (!/[*?[]/.test(pattern)) return undefined;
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
  if (!isWild) return undefined;
  const showsHidden = characters[0].text === ".";
  return (name) => (showsHidden || name[0] !== ".") && matches(tokens, split(name));
}

function split(text: Bytes): ArrayLike<Bytes> {
  return /[\xc2-\xf4]/.test(text) ? text.match(CHARACTER)! : text;
}

function charactersOf(pattern: Pattern): Character[] {
  let at = 0;
  return Array.from(split(unprotect(pattern)), (text) => {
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
      const members = Object.hasOwn(CLASSES, named[1]) ? CLASSES[named[1]] : undefined;
      tests.push((one) => members?.test(toText(one)) ?? false);
      at += named[0].length - 1;
    } else if (live(at + 1) === "-" && at + 2 < characters.length && live(at + 2) !== "]") {
      // UTF-8 sorts bytewise in the order of its characters.
      const high = characters[at += 2].text;
      tests.push((one) => low <= one && one <= high);
    } else tests.push((one) => one === low);
  }
  return undefined;
}

/** Only the last `*` is ever tried again, so no pattern takes exponential time. */
function matches(tokens: readonly Token[], name: ArrayLike<Bytes>): boolean {
  let [next, star, resume] = [0, -1, 0];
  for (let at = 0; at < name.length;) {
    const token: Token | undefined = tokens[next];
    if (token === "*") [star, resume] = [next++, at];
    else if (token?.(name[at])) [next, at] = [next + 1, at + 1];
    else if (star >= 0) [next, at] = [star + 1, ++resume];
    else return false;
  }
  while (tokens[next] === "*") next++;
  return next === tokens.length;
}
