import type { Bytes } from "../os/bytes.ts";
import { BlockText } from "../shell/block_text.ts";
import type { Session } from "../shell/session.ts";
import { parseBlock } from "../syntax/parse.ts";

const INDENT = "  ";

/** Lines that stand at the level of their block's first line without ending it. */
const DIVIDER = /^(else|elseif|case|default|catch|finally)\b/i;

/** What the parser says of text that is taken as it is typed, while that is open. */
const VERBATIM = /no closing quote|here-document/;

/** The lines of a block so far, and how the next is to be indented. */
export class OpenBlock extends BlockText {
  constructor(private readonly session: Session) {
    super(session);
  }

  /** Whether the next line is part of a quotation or a here-document. */
  get isVerbatim(): boolean {
    const last = parseBlock({ name: "", text: this.text }, this.session.vocabulary).errors.at(-1);
    return last?.incomplete === true && VERBATIM.test(last.message);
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
    return this.session.closersOf(text)?.length ?? 0;
  }
}
