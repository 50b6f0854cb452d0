// Variables as `declare -p` prints them, and as bash takes them back.
import type { Bytes } from "../../os/bytes.ts";
import { unescapeC } from "../../syntax/c_escapes.ts";
import { quote, quoteAll } from "../quote.ts";

/** A scalar, an indexed array, or an associative array. */
export type BashValue = Bytes | readonly Bytes[] | { readonly associated: readonly Entry[] };

type Entry = readonly [key: Bytes, value: Bytes];

export interface Declaration {
  /** The command that makes it, with its attributes. */
  readonly text: Bytes;
  readonly flags: string;
  /** Undefined if it is declared but not set. */
  readonly value: BashValue | undefined;
}

const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|\$'[^'\\]*(?:\\[^][^'\\]*)*'|'[^']*'`;
const HEAD = /declare -(\S+) (\w+)(=?)/y;
const SCALAR = new RegExp(QUOTED, "y");
const ELEMENT = new RegExp(String.raw`\[(${QUOTED}|[^\]]*)\]=(${QUOTED}) ?`, "y");

export function unquote(word: Bytes): Bytes {
  if (word.startsWith("$'")) return unescapeC(word.slice(2, -1));
  if (word.startsWith("'")) return word.slice(1, -1).replaceAll("'\\''", "'");
  return word.startsWith('"') ? word.slice(1, -1).replace(/\\([$`"\\])/g, "$1") : word;
}

export function parseDeclarations(text: Bytes): Map<Bytes, Declaration> {
  const all = new Map<Bytes, Declaration>();
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  };
  const takeValue = (flags: string): BashValue | undefined => {
    if (text[at] !== "(") return unquote(take(SCALAR)?.[0] ?? "");
    const entries: Entry[] = [];
    at++;
    for (let found; (found = take(ELEMENT));) entries.push([unquote(found[1]), unquote(found[2])]);
    return flags.includes("A") ? { associated: entries } : entries.map(([, value]) => value);
  };
  while (at < text.length) {
    const start = at;
    const [, flags, name, assigned] = take(HEAD) ?? [];
    const value = assigned ? takeValue(flags!) : undefined;
    at = text.indexOf("\n", at) + 1 || text.length;
    if (name) all.set(name, { text: text.slice(start, at), flags: flags!, value });
  }
  return all;
}

export function declarationOf(name: Bytes, value: BashValue): Declaration {
  if (typeof value === "string") return { text: `${name}=${quote(value)}\n`, flags: "-", value };
  const [flags, words] = "associated" in value
    ? ["A", value.associated.map(([key, one]) => `[${quote(key)}]=${quote(one)}`).join(" ")]
    : ["a", quoteAll(value)];
  return { text: `declare -${flags} ${name}=(${words})\n`, flags, value };
}

/** The elements of any value: a scalar has one. */
export function elementsOf(value: BashValue | undefined): readonly Bytes[] {
  if (value === undefined) return [];
  if (typeof value === "string") return [value];
  return "associated" in value ? value.associated.map(([, one]) => one) : value;
}

export function isSameValue(a: BashValue | undefined, b: BashValue | undefined): boolean {
  const spelt = (value: BashValue | undefined) =>
    JSON.stringify(
      typeof value === "object" && "associated" in value ? value.associated.toSorted() : value,
    );
  return spelt(a) === spelt(b);
}
