// Fills in a template. Values are never read as templates themselves.
import type { Bytes } from "../../os/bytes.ts";
import { didYouMean, withHint } from "../../syntax/suggest.ts";
import { fact, FACTS } from "../manifest/facts.ts";

/** `{{name}}`, or `{{"text"}}`. Other braces belong to the file, as in vim's `{{{1`. */
const FIELD = /\{\{[ \t]*(?:([A-Za-z_\x80-\xff][\w.\x80-\xff-]*)|"([^"\n]*)")[ \t]*\}\}/g;

/** Throws for an unknown name. Messages call the template `file`. */
export function fillTemplate(text: Bytes, file: Bytes, values: ReadonlyMap<Bytes, Bytes>): Bytes {
  if (text.includes("\0")) throw new Error(`${file} is not UTF-8 text, so it is no template`);
  const faults = new Map<Bytes, Bytes>();
  const filled = text.replace(FIELD, (_, name: Bytes, literal: Bytes | undefined, at: number) => {
    const value = literal ?? values.get(name) ?? fact(name);
    if (value === undefined && !faults.has(name)) {
      const hint = didYouMean(name, [...values.keys(), ...FACTS.keys()]);
      const line = text.slice(0, at).split("\n").length;
      faults.set(name, withHint(`${file}:${line}: unknown name '${name}'`, hint));
    }
    return value ?? "";
  });
  if (faults.size > 0) throw new Error([...faults.values()].join("; "));
  return filled;
}
