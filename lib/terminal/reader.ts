import type { Bytes } from "../os/bytes.ts";
import { flushAll } from "../library/files/standard.ts";
import type { Shell } from "../shell/shell.ts";
import type { LineEditor } from "./editors/editor.ts";
import { canOnlyBeFolder } from "./fallback.ts";
import { expandHistory, type Past } from "./history_expansion.ts";
import { OpenBlock } from "./open_block.ts";
import type { Prompt } from "./prompt.ts";
import type { Screen } from "./screen.ts";

const CONTINUATION = "> ";

/** Gathers what is typed, pasted or recalled into blocks. */
export class BlockReader {
  #block: OpenBlock;
  /** The lines of a paste that are still to run, last first. */
  #waiting: Bytes[] = [];

  constructor(
    private readonly shell: Shell,
    private readonly screen: Screen,
    private readonly editor: LineEditor,
    private readonly history: Past,
    private readonly prompt: Prompt,
  ) {
    this.#block = new OpenBlock(shell.vocabulary);
  }

  /** The lines before the one being typed. */
  get block(): OpenBlock {
    return this.#block;
  }

  /** Whether the next block comes from a paste, and so without a prompt. */
  get isWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** The next block, or undefined after Ctrl-D. Throws `Interrupt`. */
  read(): Bytes | undefined {
    const block = this.#block = new OpenBlock(this.shell.vocabulary);
    const first = this.#waiting.pop() ?? this.#readFirstLine();
    if (first === undefined) return undefined;
    const expanded = expandHistory(first, this.history);
    if (expanded !== first) this.screen.write(`${expanded}\n`);
    if (canOnlyBeFolder(expanded, this.shell.vocabulary)) return expanded;
    block.add(this.#takeFirstLine(expanded));
    if (block.mayStartFunction) {
      block.isComplete = this.isWaiting
        ? !/^\s*\{/.test(this.#waiting.at(-1)!)
        : !this.screen.hasInput;
    }
    while (!block.isComplete) {
      if (this.#waiting.length > 0) block.add(this.#waiting.pop()!);
      else if (!this.#readInto(block)) break;
    }
    return block.text.slice(0, -1);
  }

  /** Forgets the rest of a paste. */
  dropWaiting(): void {
    this.#waiting = [];
  }

  #readFirstLine(): Bytes | undefined {
    const prompt = this.prompt.next();
    flushAll();
    this.screen.freshLine();
    const text = this.editor.read(prompt);
    return text === undefined ? undefined : this.#takeFirstLine(text);
  }

  #readInto(block: OpenBlock): boolean {
    // Indenting parses the block anew for each line, which a long paste cannot afford.
    const indentation = block.isLong && this.screen.hasInput ? "" : block.indentation;
    const text = this.editor.read(CONTINUATION + indentation);
    if (text === undefined) return false;
    const line = block.indented(this.#takeFirstLine(text), indentation);
    block.add(line);
    const surplus = indentation.length + text.length - line.length;
    if (surplus > 0 && !text.includes("\n") && text !== "") {
      this.screen.cutRow(CONTINUATION + indentation + text, CONTINUATION.length, surplus);
    }
    return true;
  }

  #takeFirstLine(text: Bytes): Bytes {
    const [first, ...rest] = text.replace(/\r?\n$/, "").split(/\r?\n/);
    for (const line of rest.reverse()) this.#waiting.push(line);
    return first;
  }
}
