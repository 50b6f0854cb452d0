import type { Bytes } from "../os/bytes.ts";
import type { Session } from "../shell/session.ts";
import { parseBlock } from "../syntax/parse.ts";

const INDENT = "  ";

/** Lines that stand at the level of their block's first line without ending it. */
const DIVIDER = /^(else|elseif|case|default|catch|finally)\b/i;

/** What the parser says of text that is taken as it is typed, while that is open. */
const VERBATIM = /no closing quote|here-document/;

/** The lines of a block so far. */
export class OpenBlock {
  readonly #lines: Bytes[] = [];
  /** How many blocks are open, or undefined once the text is ready to run. */
  #depth: number | undefined = 0;

  constructor(private readonly shell: Session) {}

  get text(): Bytes {
    return this.#lines.join("\n");
  }

  get isComplete(): boolean {
    return this.#depth === undefined;
  }

  /** Whether the next line is part of a quotation or a here-document. */
  get isVerbatim(): boolean {
    const text = `${this.text}\n`;
    const last = parseBlock({ name: "", text }, this.shell.vocabulary).errors.at(-1);
    return last?.incomplete === true && VERBATIM.test(last.message);
  }

  /** What belongs before the next typed line. */
  get indentation(): Bytes {
    return !this.#depth || this.isVerbatim ? "" : INDENT.repeat(this.#depth);
  }

  /** Adds a line, indented unless it has its own indentation, and gives it as it was added. */
  add(line: Bytes, indentation: Bytes = ""): Bytes {
    const before = this.#depth ?? 0;
    this.#depth = this.shell.openBlocks([...this.#lines, line, ""].join("\n"));
    const steps = DIVIDER.test(line) ? 1 : Math.max(0, before - (this.#depth ?? 0));
    const added = /^[^ \t]/.test(line) ? indentation.slice(steps * INDENT.length) + line : line;
    this.#lines.push(added);
    return added;
  }
}
