import type { Bytes } from "../../os/bytes.ts";

const PLACEHOLDER = /&(?:(&)|([1-9])|\{(\d*)[^}]*\}?)/g;

/** Replaces `&1` to `&9` and `&{10}` with what `valueOf` gives for the number, and `&&` with `&`. */
export function substitute(template: Bytes, valueOf: (number: number) => Bytes): Bytes {
  if (!template.includes("&")) return template;
  return template.replace(PLACEHOLDER, (_, ampersand?: Bytes, digit?: Bytes, digits?: Bytes) => {
    const number = Number(digit ?? digits);
    return ampersand ?? (number > 0 ? valueOf(number) : "");
  });
}
