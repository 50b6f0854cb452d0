import type { Bytes } from "../os/bytes.ts";
import { stdin } from "../runtime/io/standard.ts";
import { MAX_SOURCE_BYTES, tooLarge } from "../syntax/decode.ts";
import { SourceError } from "../syntax/source.ts";
import { isRemark, runTyped } from "./blocks.ts";
import type { Session } from "./session.ts";

const NAME = "stdin";

/** Past this many lines a block is parsed again only at a line that could be its last. */
const SHORT_BLOCK = 50;

function mayClose(line: Bytes, closer: Bytes): boolean {
  const words = line.toLowerCase().replace(/[ \t]/g, "");
  if (closer === "End") return /end(?!if|select|with)/.test(words);
  return closer.toLowerCase().split(" or ").some((word) =>
    words.includes(word.replace(/[ \t]/g, ""))
  );
}

class BlockReader {
  #lineCount = 0;

  constructor(private readonly shell: Session) {}

  /** Undefined at the end of the input. */
  next(): { name: Bytes; text: Bytes; firstLine: number } | undefined {
    const firstLine = this.#lineCount + 1;
    let text = "";
    let closer: Bytes | undefined;
    for (let line; (line = this.#readLine()) !== undefined;) {
      text += `${line}\n`;
      if (text.length > MAX_SOURCE_BYTES) throw tooLarge(NAME);
      if (closer && this.#lineCount - firstLine > SHORT_BLOCK && !mayClose(line, closer)) continue;
      const open = this.shell.closersOf(text);
      if (!open) break;
      closer = open[0];
    }
    return text === "" ? undefined : { name: NAME, text, firstLine };
  }

  #readLine(): Bytes | undefined {
    const line = stdin.readLine()?.replace(/\r$/, "");
    if (line === undefined || this.#lineCount++ > 0) return line;
    if (line.includes("\0")) {
      const place = { source: { name: NAME, text: "" }, start: 0, end: 0 };
      throw new SourceError("Piped input must be UTF-8; run a file in UTF-16 as 'gsh FILE'", place);
    }
    return line.replace(/^\xef\xbb\xbf/, "");
  }
}

/** Runs standard input block by block, as if it were typed. Gives the last block's status. */
export function runPiped(shell: Session): number {
  const reader = new BlockReader(shell);
  for (let status = 0;;) {
    let block: ReturnType<BlockReader["next"]>;
    const failure = shell.guard(() => (block = reader.next(), 0));
    if (!block) return failure || status;
    const result = runTyped(shell, block);
    if (!isRemark(block.text)) status = result;
  }
}
