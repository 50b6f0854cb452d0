// `!!`, `^old^new` and their kin.
import { expandTilde } from "../exec/words/tilde.ts";
import type { Bytes } from "../os/bytes.ts";
import { findProgram } from "../os/programs.ts";
import { GbError } from "../runtime/errors.ts";

/** The blocks that a line can name. */
export interface Past {
  numbered(number: number): Bytes | undefined;
  /** 1 is the previous block. */
  back(count: number): Bytes | undefined;
  /** The latest that does. */
  startingWith(prefix: Bytes): Bytes | undefined;
}

const SKIPPED = /"(?:\\.|[^"\\])*"?|'[^']*'?|(?<![^ \t])#.*|\\./;
const REFERENCE =
  /(?<![^ \t;|&(`<>])!(?:([!$*^]|-?\d+)(?![^ \t;|&)`<>/.])|([A-Za-z_./~][^ \t;|&()`<>'"\\$]*))/;

/** A reference at the start of a word, or else a quotation, a comment or an escape. */
const CANDIDATE = new RegExp(`${SKIPPED.source}|${REFERENCE.source}`, "g");

const NUMBERED = /^( *)(\d+)![ \t]*$/;
const SUBSTITUTION = /^\^([^^]+)\^([^^]*)\^?(.*)$/s;

/** A word with its quoting. */
const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^ \t\n;|&<>])+/g;

function missing(reference: Bytes): never {
  throw new GbError(`${reference}: the history has no such entry; 'hist' lists them`);
}

function previous(past: Past): Bytes {
  const text = past.back(1);
  if (text === undefined) throw new GbError("the history is empty");
  return text;
}

function referredTo(past: Past, sign: Bytes): Bytes {
  if (/\d/.test(sign)) {
    const number = Number(sign);
    return (number < 0 ? past.back(-number) : past.numbered(number)) ?? missing(`!${sign}`);
  }
  const text = previous(past);
  if (sign === "!") return text;
  const words = [...text.matchAll(WORD)];
  if (sign === "$") return words.at(-1)?.[0] ?? "";
  if (sign === "*") {
    return words[0] ? text.slice(words[0].index + words[0][0].length).replace(/^[ \t]+/, "") : "";
  }
  if (words.length < 2) throw new GbError("!^: the previous block has no argument");
  return words[1][0];
}

function substitute(past: Past, [, old, fresh, rest]: RegExpExecArray): Bytes {
  const text = previous(past);
  if (!text.includes(old)) throw new GbError(`the previous block has no '${old}' to replace`);
  return text.replace(old, () => fresh) + rest;
}

/** Replaces the references in the first line of a block. */
export function expandHistory(line: Bytes, past: Past): Bytes {
  const substitution = SUBSTITUTION.exec(line);
  if (substitution) return substitute(past, substitution);
  const [, blanks, number] = NUMBERED.exec(line) ?? [];
  if (number) return blanks + (past.numbered(Number(number)) ?? missing(`${number}!`));
  if (!line.includes("!")) return line;
  return line.replace(CANDIDATE, (found, sign: Bytes, word: Bytes, at: number) => {
    if (!word) return sign ? referredTo(past, sign) : found;
    // `!rm old.txt` has always named the program, and must not become an earlier `rm` with more.
    const isName = /(?:^|[;|&(`])[ \t]*(?:time[ \t]+|\w+=[^ \t]*[ \t]+)*$/.test(line.slice(0, at));
    const hasArguments = !/^[ \t]*(?:[;|&)`#]|\d*[<>]|$)/.test(line.slice(at + found.length));
    const namesProgram = isName && (hasArguments || at > 0) &&
      findProgram(expandTilde(word)) !== undefined;
    return namesProgram ? found : past.startingWith(word) ?? found;
  });
}
