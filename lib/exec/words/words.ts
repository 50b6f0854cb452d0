import type { Bytes } from "../../os/bytes.ts";
import { GbError } from "../../runtime/errors.ts";
import type { Part, Word } from "../../runtime/plan.ts";
import type { Signature } from "../../runtime/signature.ts";
import type { Variant } from "../../runtime/types.ts";
import { ArrayClass, GbArray, variants } from "../../library/arrays/array.ts";
import { display } from "../../library/format/display.ts";
import { alternatives, expand, type Expansion, listOf, parseBraces, product } from "./braces.ts";
import { glob } from "./glob.ts";
import { type Pattern, protect, unprotect } from "./pattern.ts";
import { expandTilde, expandTildesInList } from "./tilde.ts";

const DEEPEST_ARRAY = 100;

/** The arguments that words give. The limits on an expansion hold for all of them together. */
export function expandWords(words: readonly Word[], globstar: () => boolean): Bytes[] {
  if (words.every(isPlain)) return words.map((word) => textsOf(word[0])[0]);
  return expand(alternatives(words.flatMap(fieldsOf).map((word) => expansionOf(word, globstar))));
}

/** Most words are just their text. */
function isPlain(word: Word): boolean {
  return word.length === 1 && word[0].kind !== "value" && !hasBare(word, /[{~*?[\s]/);
}

/** Blanks that were typed without quotes part words, as they do in `${verbose:+-v -v}`. */
function fieldsOf(word: Word): Word[] {
  if (!hasBare(word, /[ \t\n]/)) return [word];
  const fields: Part[][] = [[]];
  for (const part of word) {
    if (part.kind !== "bare") fields.at(-1)!.push(part);
    else {
      for (const [i, text] of part.text.split(/[ \t\n]+/).entries()) {
        if (i > 0) fields.push([]);
        if (text !== "") fields.at(-1)!.push({ kind: "bare", text });
      }
    }
  }
  return fields;
}

/** Only what was typed without quotes is ever expanded. */
function expansionOf(word: Word, globstar: () => boolean): Expansion {
  refuseUnset(word);
  if (word.every((part) => part.kind === "value" && !part.quoted && part.unset)) return listOf([]);
  if (!hasBare(word, /[{~*?[]/)) return product(word.map((part) => listOf(textsOf(part))));
  const parts = word.map((part) => part.kind === "bare" ? [part.text] : textsOf(part).map(protect));
  const braces = alternatives(expand(product(parts.map(listOf))).map(parseBraces));
  const onlyBraces = word.length === 1 && !hasBare(word, /[~*?[]/);
  function items(): Bytes[] {
    const patterns = braces.items().filter((pattern) => pattern !== "");
    return onlyBraces ? patterns : patterns.flatMap((one) => glob(expandTilde(one), globstar));
  }
  return { ...braces, items };
}

/** A word as one text, without braces or globs: the value of `NAME=value`, or a here-string. */
export function wordText(word: Word): Bytes {
  refuseUnset(word);
  return hasBare(word, /~/) ? unprotect(wordPattern(word)) : word.map(joinedText).join("");
}

/** The same, with what was typed without quotes still live. */
export function wordPattern(word: Word): Pattern {
  const parts = word.map((part) => part.kind === "bare" ? part.text : protect(joinedText(part)));
  return expandTildesInList(parts.join(""));
}

function joinedText(part: Part): Bytes {
  return textsOf(part).join(" ");
}

/** The `NAME=value` words, or the names, in what `export $(…)` is given. A value keeps its blanks. */
export function splitSettings(text: Bytes): Bytes[] {
  const between = /^[\w\s]*$/.test(text) ? /\s+/ : /[ \t\r]*\n[ \t]*|[ \t]+(?=[A-Za-z_]\w*=)|\r$/;
  return text.split(between).filter((setting) => setting !== "");
}

/** Adds a word to the arguments of a sub or built-in command. A lone value keeps its type. */
export function addArguments(
  args: Variant[],
  word: Word,
  signature: Signature,
  globstar: () => boolean,
): void {
  const [part] = word;
  const type = signature.parameters[args.length]?.type;
  const takesArray = type === "Variant" || type === "Object" || type instanceof ArrayClass;
  if (word.length !== 1 || part.kind !== "value" || part.quoted || part.unset) {
    for (const text of expandWords([word], globstar)) args.push(text);
  } else if (takesArray) args.push(part.value);
  else for (const element of elementsOf(part.value)) args.push(element);
}

function hasBare(word: Word, characters: RegExp): boolean {
  return word.some((part) => part.kind === "bare" && characters.test(part.text));
}

function textsOf(part: Part): Bytes[] {
  if (part.kind !== "value") return [part.text];
  if (!(part.value instanceof GbArray)) return [display(part.value)];
  const texts = elementsOf(part.value).map(display);
  return part.quoted ? [texts.join(" ")] : texts;
}

export function elementsOf(value: Variant, depth = 0): Variant[] {
  if (!(value instanceof GbArray)) return [value];
  if (depth > DEEPEST_ARRAY) throw new GbError("An array that holds itself cannot give words");
  const elements = variants(value);
  const isNested = elements.some((element) => element instanceof GbArray);
  return isNested ? elements.flatMap((element) => elementsOf(element, depth + 1)) : elements;
}

/** What keeps `rm -rf $typo/*` harmless, and `rm -rf "$typo"/*` too. */
function refuseUnset(word: Word): void {
  if (word.length === 1) return;
  for (const [i, part] of word.entries()) {
    if (part.kind !== "value" || !part.unset) continue;
    const isRefused = part.quoted
      ? hasBare(word, /[*?]/) || hasBare(word.slice(i + 1), /^\//)
      : word.some((other) => other !== part && isUnquotedText(other));
    if (isRefused) throw unsetError(part.unset);
  }
}

export function unsetError(name: Bytes): GbError {
  return new GbError(`$${name} is not set, so the command was not run`);
}

function isUnquotedText(part: Part): boolean {
  return part.kind === "bare" || (part.kind === "value" && !part.quoted && !part.unset);
}
