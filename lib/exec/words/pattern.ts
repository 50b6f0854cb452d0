import { type Bytes, fromBuffer } from "../../os/bytes.ts";

/**
 * A word on its way through expansion. A byte that was quoted, or came from a value, is raised by
 * 256, so that no step can mistake it for a brace, a tilde or a wildcard. Slashes stay as they are.
 */
export type Pattern = string;

const RAISED = 0x100;

/** Stands for `""`, which makes a word although it adds nothing to it. */
const EMPTY = "\u0200";

export function protect(text: Bytes): Pattern {
  if (text === "") return EMPTY;
  return text.replace(/[^/]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) + RAISED));
}

export function unprotect(pattern: Pattern): Bytes {
  if (!/[\u0100-\u0200]/.test(pattern)) return pattern;
  const text = withoutEmpties(pattern);
  // Storing a character as a byte drops what it was raised by.
  return fromBuffer(Uint8Array.from(text, (character) => character.charCodeAt(0)));
}

export function withoutEmpties(pattern: Pattern): Pattern {
  return pattern.replaceAll(EMPTY, "");
}
