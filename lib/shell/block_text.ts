import type { Bytes } from "../os/bytes.ts";
import type { Session } from "./session.ts";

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

/** Gathers lines until they make a block. */
export class BlockText {
  /** Each line with its newline. */
  text: Bytes = "";
  isComplete = false;
  #lineCount = 0;
  #closer: RegExp | undefined;

  constructor(private readonly shell: Session) {}

  get isLong(): boolean {
    return this.#lineCount > SHORT_BLOCK;
  }

  add(line: Bytes): void {
    this.text += `${line}\n`;
    this.#lineCount++;
    if (this.#closer && !this.#closer.test(line)) return;
    const open = this.shell.closersOf(this.text);
    this.isComplete = !open;
    this.#closer = this.isLong && open?.[0] ? patternFor(open[0]) : undefined;
  }
}
