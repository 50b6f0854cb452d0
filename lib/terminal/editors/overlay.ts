// Draws over a line that the editor has drawn: the same characters in colour, and a suggestion
// after them. The editor's own picture of the screen stays true, and so do all its commands.
import type { Bytes } from "../../os/bytes.ts";
import type { TerminalSize } from "../../os/terminal.ts";
import { charactersOf, characterWidth } from "../../os/width.ts";
import type { Role } from "../highlighter.ts";
import { TAB_WIDTH } from "../screen.ts";
import type { Line } from "./editor.ts";

export type Style = Role | "suggestion" | "selection";

/** Only the terminal's own palette, which suits its background. */
const STYLES: Readonly<Record<Style, Bytes>> = {
  plain: "\x1b[m",
  command: "\x1b[0;32m",
  unknown: "\x1b[0;31m",
  keyword: "\x1b[0;1;35m",
  name: "\x1b[0;94m",
  variable: "\x1b[0;36m",
  number: "\x1b[0;35m",
  string: "\x1b[0;33m",
  comment: "\x1b[0;90m",
  error: "\x1b[0;4;31m",
  suggestion: "\x1b[0;2m",
  selection: "\x1b[0;7m",
};

/** A line as it stands on the screen. */
export interface View extends Line {
  /** What shows before it, without escape codes. */
  readonly prompt: Bytes;
  readonly size: TerminalSize;
}

interface Cell {
  readonly row: number;
  readonly column: number;
}

/** Relative, so that a prompt which is wider than libc thinks shifts nothing. */
function move(from: Cell, to: Cell): Bytes {
  const step = (count: number, back: string, forth: string) =>
    count === 0 ? "" : `\x1b[${Math.abs(count)}${count < 0 ? back : forth}`;
  return step(to.row - from.row, "A", "B") + step(to.column - from.column, "D", "C");
}

/** Lays text out in rows as readline does, and gathers the output that draws it. */
class Pen {
  row = 0;
  column = 0;
  #output: Bytes = "";
  #style: Style | undefined;
  /** After the last column a terminal moves on only with the next character. */
  #isAtMargin = false;

  constructor(private readonly columns: number) {}

  /** Where a character would go. A wide one does not start in the last column. */
  cellFor(character: Bytes = " "): Cell {
    const fits = this.column + characterWidth(character) <= this.columns;
    return fits ? { row: this.row, column: this.column } : { row: this.row + 1, column: 0 };
  }

  write(character: Bytes, style: Style = "plain"): void {
    if (style !== this.#style) this.#output += STYLES[this.#style = style];
    if (character === "\n") {
      this.#leaveMargin();
      this.#output += "\r\n";
      [this.row, this.column] = [this.row + 1, 0];
    } else if (character === "\t") {
      for (let left = TAB_WIDTH - this.column % TAB_WIDTH; left > 0; left--) this.#put(" ");
    } else if (character < " " || character === "\x7f") {
      this.#put("^");
      this.#put(String.fromCharCode(character.charCodeAt(0) ^ 0x40));
    } else {
      if (this.cellFor(character).row > this.row) this.#put(" ");
      this.#put(character);
    }
  }

  /** Gives the output so far, which leaves the cursor at this pen's cell. */
  take(): Bytes {
    this.#output += STYLES.plain;
    this.#leaveMargin();
    const output = this.#output;
    [this.#output, this.#style] = ["", undefined];
    return output;
  }

  #put(character: Bytes): void {
    const width = characterWidth(character);
    this.#output += character;
    this.column += width;
    if (width > 0) this.#isAtMargin = this.column >= this.columns;
    if (this.column >= this.columns) [this.row, this.column] = [this.row + 1, 0];
  }

  #leaveMargin(): void {
    if (this.#isAtMargin) this.#output += " \r";
    this.#isAtMargin = false;
  }
}

function penAfter(text: Bytes, { columns }: TerminalSize): Pen {
  const pen = new Pen(columns);
  for (const character of charactersOf(text)) pen.write(character);
  pen.take();
  return pen;
}

/** Output that gives each byte of the line its style, and leaves the cursor where it is. */
export function colouring({ prompt, line, point, size }: View, styles: readonly Style[]): Bytes {
  const pen = penAfter(prompt, size);
  const start = pen.cellFor();
  let cursor: Cell | undefined;
  let offset = 0;
  for (const character of charactersOf(line)) {
    if (offset >= point) cursor ??= pen.cellFor(character);
    pen.write(character, styles[offset]);
    offset += character.length;
  }
  cursor ??= pen.cellFor();
  // The cursor cannot go back to rows that have scrolled away.
  return pen.row >= size.rows ? "" : move(cursor, start) + pen.take() + move(pen, cursor);
}

/** Output that shows as much of a suggestion as fits the screen. The cursor is at the line's end. */
export function suggesting({ prompt, line, size }: View, suggestion: Bytes): Bytes {
  const pen = penAfter(prompt + line, size);
  const cursor = pen.cellFor();
  for (const character of charactersOf(suggestion)) {
    if (pen.row * size.columns + pen.column + 3 >= size.rows * size.columns) break;
    pen.write(character, "suggestion");
  }
  const back = move(pen, cursor);
  return back && pen.take() + back;
}
