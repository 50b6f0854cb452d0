import type { Bytes } from "../../os/bytes.ts";
import { forEachPattern } from "./memo.ts";

const PLACEHOLDER = /(&&|&[1-9]|&\{[^}]*\}?)/;

/** Plain text, and the numbers of the placeholders. */
const partsOf = forEachPattern((template): (Bytes | number)[] =>
  template.split(PLACEHOLDER).map((part, i) => {
    if (i % 2 === 0) return part;
    return part === "&&" ? "&" : Number(/^&\{?(\d*)/.exec(part)![1]) || "";
  })
);

/** Replaces `&1` to `&9` and `&{10}` with what `valueOf` gives for the number, and `&&` with `&`. */
export function substitute(template: Bytes, valueOf: (number: number) => Bytes): Bytes {
  if (!template.includes("&")) return template;
  let text = "";
  for (const part of partsOf(template)) text += typeof part === "string" ? part : valueOf(part);
  return text;
}
