// Lines that an earlier gsh shipped in its profile, and that must stop acting in an edited one too.
import type { Bytes } from "../os/bytes.ts";

/** The first breaks `ps aux`, and the second only hides the ordinary `pwd`. */
const RETIRED: readonly Bytes[] = ["alias ps='ps -l'", "alias pwd='/bin/pwd'"];

function linesOf(text: Bytes): Bytes[] {
  return text.split("\n").map((line) => line.trim());
}

/**
 * Those that a profile has from an earlier gsh. One that is changed, or taken out and put back
 * later, is the user's own. `before` is what was applied last; a new context has only the text to go by.
 */
export function retiredLines(
  text: Bytes,
  before?: { shipped: Bytes; skipped?: readonly Bytes[] },
): Bytes[] {
  const present = RETIRED.filter((line) => linesOf(text).includes(line));
  if (!before) return present.length === RETIRED.length ? present : [];
  const inherited = [...linesOf(before.shipped), ...before.skipped ?? []];
  return present.filter((line) => inherited.includes(line));
}

/** Leaves the lines empty, so that the others keep their numbers. */
export function withoutLines(text: Bytes, skipped: readonly Bytes[]): Bytes {
  return text.split("\n").map((line) => skipped.includes(line.trim()) ? "" : line).join("\n");
}
