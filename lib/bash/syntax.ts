// Has bash itself judge the syntax of texts, none of which it runs.
import type { Bytes } from "../os/bytes.ts";
import { runBash } from "./program.ts";
import { quote } from "./quote.ts";

/**
 * Prints a dot for each sound text, and ends at the first that is not. `eval` parses the whole
 * list before it runs any of it, and then `return` comes first. A text that closes one kind of
 * bracket to break out fails within the other.
 */
const JUDGE = `parses() { eval "return 0; $1 :
$2

$3"; }
judge() { parses '{' "$1" '}' && parses '(' "$1" ')' && printf . || exit; }
`;

const EXTENDED_PATTERNS = ["-O", "extglob"];

async function describeFault(text: Bytes): Promise<Bytes> {
  const { stderr } = await runBash(text, { flags: [...EXTENDED_PATTERNS, "-n"] });
  return /line \d+: [^\n]*/.exec(stderr)?.[0] ?? "syntax error";
}

/** The fault of each text that has one, as `line N: cause`. One bash serves all sound texts. */
export async function syntaxFaults(texts: Iterable<Bytes>): Promise<Map<Bytes, Bytes>> {
  const faults = new Map<Bytes, Bytes>();
  for (let left = [...new Set(texts)]; left.length > 0;) {
    const script = JUDGE + left.map((text) => `judge ${quote(text)}\n`).join("");
    const sound = (await runBash(script, { flags: EXTENDED_PATTERNS })).stdout.length;
    if (sound < left.length) faults.set(left[sound], await describeFault(left[sound]));
    left = left.slice(sound + 1);
  }
  return faults;
}
