import type { Bytes } from "../os/bytes.ts";
import { stdin } from "../library/files/standard.ts";
import { MAX_SOURCE_BYTES, tooLarge } from "../syntax/decode.ts";
import { SourceError } from "../syntax/source.ts";
import { BlockText } from "./block_text.ts";
import { isRemark, runTyped } from "../builtins/editing/last_block.ts";
import type { Shell } from "./shell.ts";

const NAME = "stdin";

class BlockReader {
  #lineCount = 0;
  /** A line that has been read, and has turned out to start the next block. */
  #held: Bytes | undefined;

  constructor(private readonly shell: Shell) {}

  /** Undefined at the end of the input. */
  next(): { name: Bytes; text: Bytes; firstLine: number } | undefined {
    const firstLine = this.#lineCount + (this.#held === undefined ? 1 : 0);
    const block = new BlockText(this.shell.vocabulary);
    for (let line; !block.isComplete && (line = this.#readLine()) !== undefined;) {
      if (block.text.length + line.length >= MAX_SOURCE_BYTES) throw tooLarge(NAME);
      block.add(line);
      if (block.mayStartFunction) {
        block.isComplete = !/^\s*\{/.test((this.#held = this.#readLine()) ?? "");
      }
    }
    return block.text === "" ? undefined : { name: NAME, text: block.text, firstLine };
  }

  #readLine(): Bytes | undefined {
    const held = this.#held;
    this.#held = undefined;
    if (held !== undefined) return held;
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
export function runPiped(shell: Shell): number {
  const reader = new BlockReader(shell);
  for (let status = 0;;) {
    let block: ReturnType<BlockReader["next"]>;
    const failure = shell.guard(() => (block = reader.next(), 0));
    if (!block) return failure || status;
    const errors = shell.uncaughtErrors;
    const result = runTyped(shell, block);
    if (!isRemark(block.text)) status = result;
    const stops = shell.executor.settings.options.includes("errexit");
    if (stops && shell.uncaughtErrors > errors) return status;
  }
}
