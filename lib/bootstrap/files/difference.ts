// Shows what a copy would change.
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import type { Copy } from "./placement.ts";

const MOST_LINES = 40;

/** Past this many changed lines, the search for the shortest difference takes too long. */
const MOST_EDITS = 2000;

export async function describeDifference(old: Copy | undefined, copy: Copy): Promise<Bytes[]> {
  if (!old) return [];
  const [from, to] = [old, copy].map(({ mode }) => mode.toString(8));
  const modes = from === to ? [] : [`mode ${from} becomes ${to}`];
  if (old.content === copy.content) return modes;

  const { structuredPatch } = await import("diff");
  const options = { context: 1, maxEditLength: MOST_EDITS };
  const patch = (old.content + copy.content).includes("\0")
    ? undefined
    : structuredPatch("", "", old.content, copy.content, "", "", options);
  const lines = patch?.hunks.flatMap((hunk) => [`@@ line ${hunk.oldStart}`, ...hunk.lines]) ??
    ["the contents differ"];
  const more = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more lines`] : [];
  return [...modes, ...lines.slice(0, MOST_LINES).map(withoutControls), ...more];
}

function withoutControls(line: Bytes): Bytes {
  return fromText(toText(line).replace(/(?!\t)\p{Cc}/gu, "?"));
}
