import type { Bytes } from "../os/bytes.ts";
import { stdin } from "../runtime/io/standard.ts";
import { MAX_SOURCE_BYTES, tooLarge } from "../syntax/decode.ts";
import { SourceError } from "../syntax/source.ts";
import { isRemark, runTyped } from "./blocks.ts";
import type { Session } from "./session.ts";

const NAME = "stdin";

/** Past this many lines a block is parsed again only at a line that could be its last. */
const SHORT_BLOCK = 50;

/** Finds the closer as a word, with or without blanks inside it: `End If` and `Endif`. */
function patternFor(closer: Bytes): RegExp {
  if (closer === "End") return /\bend(?![ \t]*(?:if|select|with))/i;
  const spellings = closer.split(" or ").map((words) => {
    const letters = [...words.replaceAll(" ", "")].map((letter) => RegExp.escape(letter));
    return /^\w+(?: \w+)*$/.test(words) ? `\\b${letters.join("[ \\t]*")}\\b` : RegExp.escape(words);
  });
  return new RegExp(spellings.join("|"), "i");
}

class BlockReader {
  #lineCount = 0;

  constructor(private readonly shell: Session) {}

  /** Undefined at the end of the input. */
  next(): { name: Bytes; text: Bytes; firstLine: number } | undefined {
    const firstLine = this.#lineCount + 1;
    let text = "";
    let closer: RegExp | undefined;
    for (let line; (line = this.#readLine()) !== undefined;) {
      text += `${line}\n`;
      if (text.length > MAX_SOURCE_BYTES) throw tooLarge(NAME);
      if (closer && !closer.test(line)) continue;
      const open = this.shell.closersOf(text);
      if (!open) break;
      const isLong = this.#lineCount - firstLine > SHORT_BLOCK;
      closer = isLong && open.length > 0 ? patternFor(open[0]) : undefined;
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
