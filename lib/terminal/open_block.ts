import type { Bytes } from "../os/bytes.ts";
import { BlockText } from "../shell/block_text.ts";

const INDENT = "  ";

/** Lines that stand at the level of their block's first line without ending it. */
const DIVIDER = /^(else|elseif|case|default|catch|finally)\b/i;

/** The lines of a block so far, and how the next is to be indented. */
export class OpenBlock extends BlockText {
  /** Whether the next line is part of a quotation or a here-document. */
  get isVerbatim(): boolean {
    return this.openness().isVerbatim;
  }

  /** What belongs before the next typed line. */
  get indentation(): Bytes {
    return this.isVerbatim ? "" : INDENT.repeat(this.#depthOf(this.text));
  }

  /** A typed line in its place. One with indentation of its own keeps that. */
  indented(line: Bytes, indentation: Bytes): Bytes {
    if (indentation === "" || !/^[^ \t]/.test(line)) return line;
    const depth = indentation.length / INDENT.length;
    const after = DIVIDER.test(line) ? depth - 1 : this.#depthOf(`${this.text}${line}\n`);
    return INDENT.repeat(Math.min(depth, after)) + line;
  }

  #depthOf(text: Bytes): number {
    return this.openness(text).closers?.length ?? 0;
  }
}
