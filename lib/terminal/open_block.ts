import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../shell/shell.ts";

const INDENT = "  ";

/** Lines that stand at the level of their block's first line without ending it. */
const DIVIDER = /^(else|elseif|case|default|catch|finally)\b/i;

/** The lines of a block so far. */
export class OpenBlock {
  readonly #lines: Bytes[] = [];
  /** How many blocks are open, or undefined once the text is ready to run. */
  #depth: number | undefined = 0;

  constructor(private readonly shell: Shell) {}

  get text(): Bytes {
    return this.#lines.join("\n");
  }

  get isComplete(): boolean {
    return this.#depth === undefined;
  }

  /** What belongs before the next typed line: nothing inside a quotation or a here-document. */
  get indentation(): Bytes {
    if (!this.#depth) return "";
    const isVerbatim = this.shell.openBlocks(`${this.text}\nDo`) === this.#depth;
    return isVerbatim ? "" : INDENT.repeat(this.#depth);
  }

  /** Adds a line, indented unless it has its own indentation, and gives it as it was added. */
  add(line: Bytes, indentation: Bytes = ""): Bytes {
    const before = this.#depth ?? 0;
    this.#depth = this.shell.openBlocks([...this.#lines, line].join("\n"));
    const steps = DIVIDER.test(line) ? 1 : Math.max(0, before - (this.#depth ?? 0));
    const added = /^[^ \t]/.test(line) ? indentation.slice(steps * INDENT.length) + line : line;
    this.#lines.push(added);
    return added;
  }
}
