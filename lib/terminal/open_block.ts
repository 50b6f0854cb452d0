import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../shell/shell.ts";
import { SourceError } from "../syntax/source.ts";

const INDENT = "  ";

/** Lines that stand at the level of their block's first line without ending it. */
const DIVIDER = /^(else|elseif|case|default|catch|finally)\b/i;
const CLOSER = /^((end|endif|next|wend|loop|until|done)\b|\})/i;

/** The lines of a block so far. */
export class OpenBlock {
  text: Bytes = "";
  /** How many blocks are open, or undefined once the text is ready to run. */
  #depth: number | undefined = 0;
  #isEmpty = true;
  /** The text without its wrong lines, so that a slip does not end the block in the middle. */
  #sound: Bytes = "";

  constructor(private readonly shell: Shell) {}

  get isEmpty(): boolean {
    return this.#isEmpty;
  }

  get isComplete(): boolean {
    return this.#depth === undefined;
  }

  /** What belongs before the next typed line: nothing inside a quotation or a here-document. */
  get indentation(): Bytes {
    if (!this.#depth) return "";
    const isVerbatim = this.shell.openBlocks(`${this.#sound}\nDo`) === this.#depth;
    return isVerbatim ? "" : INDENT.repeat(this.#depth);
  }

  /** Adds a line, indented unless it has its own indentation, and gives it as it was added. */
  add(line: Bytes, indentation: Bytes = ""): Bytes {
    const before = this.#depth ?? 0;
    this.#follow(line);
    const steps = DIVIDER.test(line) ? 1 : Math.max(0, before - (this.#depth ?? 0));
    const added = /^[^ \t]/.test(line) ? indentation.slice(steps * INDENT.length) + line : line;
    this.text += this.#isEmpty ? added : `\n${added}`;
    this.#isEmpty = false;
    return added;
  }

  #follow(line: Bytes): void {
    const sound = this.#isEmpty ? line : `${this.#sound}\n${line}`;
    const depth = this.shell.openBlocks(sound);
    const isSlip = depth === undefined && this.#depth !== 0 && !this.#parses(sound);
    if (isSlip && !this.#endsWrongly(line)) return;
    this.#sound = sound;
    this.#depth = depth;
  }

  /** A closing line is wrong through no fault of its own if its opening line was left out. */
  #endsWrongly(line: Bytes): boolean {
    const hasSlips = this.#sound.split("\n").length < this.text.split("\n").length;
    return CLOSER.test(line.replace(/^[ \t]+/, "")) && !hasSlips;
  }

  #parses(text: Bytes): boolean {
    try {
      this.shell.outline({ name: "block", text });
      return true;
    } catch (error) {
      if (error instanceof SourceError) return false;
      throw error;
    }
  }
}
