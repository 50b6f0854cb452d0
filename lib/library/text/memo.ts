// Functions of a text that keep their results.
import type { Bytes } from "../../os/bytes.ts";

const KEPT_PATTERNS = 64;
const LONG_TEXT = 64;

/** For patterns and templates, of which a program has few. */
export function forEachPattern<T extends object>(
  parse: (pattern: Bytes) => T,
): (pattern: Bytes) => T {
  const known = new Map<Bytes, T>();
  return (pattern) => {
    let parsed = known.get(pattern);
    if (parsed) return parsed;
    if (known.size >= KEPT_PATTERNS) known.clear();
    known.set(pattern, parsed = parse(pattern));
    return parsed;
  };
}

/** Keeps the result for the last long text, so that a loop along that text takes linear time. */
export function forLastText<T>(compute: (text: Bytes) => T): (text: Bytes) => T {
  let last: { text: Bytes; result: T } | undefined;
  return (text) => {
    if (text.length < LONG_TEXT) return compute(text);
    if (last?.text !== text) last = { text, result: compute(text) };
    // An equal copy is kept in its place, since comparing the same string takes no time.
    last.text = text;
    return last.result;
  };
}
