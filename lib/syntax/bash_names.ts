// The names that a piece of bash may use. Finding too many does no harm.
import type { Bytes } from "../os/bytes.ts";

const NAME = /(?<![\w$])[A-Za-z_]\w*/g;

function groups(text: Bytes, pattern: RegExp): Bytes[] {
  return Array.from(text.matchAll(pattern), (found) => found.slice(1).find(Boolean) ?? "");
}

/** The variables that it reads: after a `$`, in arithmetic, or to add to them. */
export function variablesRead(text: Bytes): Bytes[] {
  const arithmetic = groups(
    text,
    /\(\((.*)\)\)|\blet (.*)|(\w+)\+=|\[([^\s\]]+)\]|(\S+ -[egln][eqt] \S+)/g,
  );
  return [
    ...new Set([
      ...groups(text, /\$(?:\{[#!]?)?([A-Za-z_]\w*)/g),
      ...arithmetic.join(" ").match(NAME) ?? [],
    ]),
  ];
}

/** The variables that it assigns with `=` or `read`. */
export function variablesAssigned(text: Bytes): Bytes[] {
  const read = groups(text, /\bread ([^;|&<\n]*)/g).join(" ").match(/(?<= |^)[A-Za-z_]\w*/g);
  return [...groups(text, /(?<![\w$-])([A-Za-z_]\w*)=/g), ...read ?? []];
}

/** The variables of its loops, which nobody means to outlast them. */
export function loopVariables(text: Bytes): Bytes[] {
  const lists = groups(text, /\b(?:for|select)[ (]+(\w+)|\bwhile .*?\bread ([^;|&<\n]*)/g);
  return lists.join(" ").match(NAME) ?? [];
}

/** The words that may be commands. */
export function wordsOf(text: Bytes): Set<Bytes> {
  return new Set(text.match(/(?<![\w$:./-])[\w:][\w:.-]*(?![\w:.=/-])/g));
}
