// Errors as a user sees them: the place, the cause, and the source line with the span marked.
import { type Bytes, toText } from "../os/bytes.ts";
import type { Frame, GbError } from "../runtime/errors.ts";
import { type Place, positionOf, type SourceError } from "../syntax/source.ts";
import { isShippedSub } from "../linking/search_path.ts";

/** How much of a long line is shown before and after the start of the span. */
const CONTEXT_BYTES = { before: 60, after: 100 };
const MOST_CALLERS = 5;

function locationOf(place: Place): Bytes {
  const { line, column } = positionOf(place);
  return `${place.source.name}:${line}:${column}`;
}

function characterStart(text: Bytes, offset: number): number {
  while ((text.charCodeAt(offset) & 0xc0) === 0x80 && offset > 0) offset--;
  return offset;
}

/** A blank for each character, keeping tabs so that the marks line up. */
function blanks(text: Bytes): Bytes {
  return toText(text).replace(/[^\t]/gu, " ");
}

function excerpt(place: Place): Bytes {
  const { text } = place.source;
  const { line, lineStart } = positionOf(place);
  const newline = text.indexOf("\n", lineStart);
  const lineEnd = newline === -1 ? text.length : newline;
  if (lineEnd === lineStart) return "";
  const start = Math.min(place.start, lineEnd);
  const from = Math.max(lineStart, characterStart(text, start - CONTEXT_BYTES.before));
  const to = Math.min(lineEnd, characterStart(text, start + CONTEXT_BYTES.after));
  const [opening, closing] = [from > lineStart ? "..." : "", to < lineEnd ? "..." : ""];
  const shown = text.slice(from, to).replace(/[^\t -~\x80-\xff]/g, "?");
  const marks = "^".repeat(blanks(text.slice(start, Math.min(place.end, to))).length || 1);
  const number = String(line).padStart(4);
  return `${number} | ${opening}${shown}${closing}\n` +
    `${blanks(number)} | ${blanks(opening + text.slice(from, start))}${marks}\n`;
}

export function describeSourceError({ message, place }: SourceError): Bytes {
  return `${locationOf(place)}: ${message}\n${excerpt(place)}`;
}

/** One line for each sub that the error passed through. A stage adds frames to its own sub. */
function callers(frames: readonly Frame[]): Bytes[] {
  const lines = frames.flatMap((frame, i) => {
    const inner = frames[i - 1];
    const isSame = !inner ||
      (inner.name === frame.name && inner.place.source === frame.place.source);
    return isSame || inner.name === ""
      ? []
      : [`  in ${inner.name}, called at ${locationOf(frame.place)}\n`];
  });
  return [...new Set(lines)].slice(0, MOST_CALLERS);
}

/** Undefined if the error has no place in any source. */
export function describeError({ explanation, frames: all }: GbError): Bytes | undefined {
  // The subs inside the binary fail as built-in commands do.
  const frames = all.filter(({ place }) => !isShippedSub(place.source));
  if (frames.length === 0) return undefined;
  const { place } = frames[0];
  return `${locationOf(place)}: ${explanation}\n${excerpt(place)}${callers(frames).join("")}`;
}
