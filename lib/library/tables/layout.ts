// Text in columns that fit a terminal.
import type { Bytes } from "../../os/bytes.ts";
import { isTerminal } from "../../os/descriptors.ts";
import { terminalSize } from "../../os/terminal.ts";
import { charactersOf, characterWidth, textWidth } from "../../os/width.ts";
import { defaults, stdout } from "../files/standard.ts";

export interface TableOptions {
  readonly heading?: readonly Bytes[];
  /** Which columns hold numbers. Those stand at the right, and are never cut. */
  readonly isNumeric?: readonly boolean[];
}

const GAP = "  ";
const ELLIPSIS = "\xe2\x80\xa6";
const RULE = "\xe2\x94\x80";
const USUAL_COLUMNS = 80;

/** A column that would have to be narrower tells nothing, and is left out. */
const NARROWEST = 6;

/** The width of the terminal that `Print` writes to, or undefined if it writes elsewhere. */
export function outputColumns(): number | undefined {
  if (defaults.output.current !== stdout || !isTerminal(1)) return undefined;
  return terminalSize(1)?.columns ?? USUAL_COLUMNS;
}

/** Data must neither leave its row nor give the terminal orders. */
function harmless(text: Bytes): Bytes {
  return text.replace(/[^ -~\x80-\xff]|\xc2[\x80-\x9f]/g, (control) => {
    const code = control.charCodeAt(control.length - 1).toString(16).padStart(2, "0");
    return { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[control] ?? `\\x${code}`;
  });
}

function fitted(text: Bytes, width: number, atRight = false): Bytes {
  let room = width - textWidth(text);
  if (room >= 0) return atRight ? " ".repeat(room) + text : text + " ".repeat(room);
  let kept = "";
  room = width - 1;
  for (const character of charactersOf(text)) {
    if (characterWidth(character) > room) break;
    kept += character;
    room -= characterWidth(character);
  }
  return kept + ELLIPSIS + " ".repeat(room);
}

function widest(texts: readonly Bytes[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
}

/** The widths of the leading columns that fit. The widest give way first. */
function share(wanted: readonly number[], least: readonly number[], room: number): number[] {
  const total = (widths: readonly number[]) =>
    widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
  let count = wanted.length;
  while (count > 1 && total(least.slice(0, count)) > room) count--;
  const widths = wanted.slice(0, count).map((width) => Math.min(width, room));
  for (let excess = total(widths) - room; excess > 0; excess--) {
    const spare = widths.map((width, i) => width > least[i] ? width : 0);
    widths[spare.lastIndexOf(Math.max(...spare))]--;
  }
  return widths;
}

/** A line for each row, none wider than `room`. */
export function layOutTable(
  rows: readonly (readonly Bytes[])[],
  room: number,
  { heading, isNumeric = [] }: TableOptions = {},
): Bytes[] {
  const cells = (heading ? [heading, ...rows] : rows).map((row) => row.map(harmless));
  const wanted = cells[0]?.slice(0, room).map((_, i) => widest(cells.map((row) => row[i]))) ?? [];
  const least = wanted.map((width, i) => isNumeric[i] ? width : Math.min(width, NARROWEST));
  const widths = share(wanted, least, room);
  const lines = cells.map((row) =>
    widths.map((width, i) => fitted(row[i], width, isNumeric[i])).join(GAP).replace(/ +$/, "")
  );
  if (!heading) return lines;
  lines.splice(1, 0, widths.map((width) => RULE.repeat(width)).join(GAP));
  const hidden = cells[0].slice(widths.length);
  if (hidden.length === 0) return lines;
  const note = `${hidden.length} more ${hidden.length === 1 ? "column" : "columns"}`;
  return [...lines, fitted(`${note}: ${hidden.join(", ")}`, room).replace(/ +$/, "")];
}

/** Names down and then across, as `ls` sets them. */
export function layOutNames(names: readonly Bytes[], room: number): Bytes[] {
  const across = Math.floor((room + GAP.length) / (widest(names) + GAP.length));
  if (across < 2) return [...names];
  const down = Math.ceil(names.length / across);
  const row = (at: number) => Array.from({ length: across }, (_, i) => names[i * down + at] ?? "");
  return layOutTable(Array.from({ length: down }, (_, at) => row(at)), room);
}
