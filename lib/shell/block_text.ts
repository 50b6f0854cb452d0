import type { Bytes } from "../os/bytes.ts";
import { parseBlock } from "../syntax/parse.ts";
import type { Vocabulary } from "../syntax/parser.ts";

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

/** What the parser says of text that is taken as it is typed, while that is open. */
const VERBATIM = /no closing quote|here-document/;

interface Openness {
  /** The words that would close what is open, or undefined if no more lines are needed. */
  readonly closers: readonly Bytes[] | undefined;
  /** Whether the next line is part of a quotation or a here-document. */
  readonly isVerbatim: boolean;
}

function opennessOf(text: Bytes, vocabulary: Vocabulary): Openness {
  // A `''` comment belongs to the sub below it, and a final backslash to the next line.
  if (/^(?:[ \t]*''.*\n?)+$/.test(text)) return { closers: [], isVerbatim: false };
  const { open, program, errors } = parseBlock({ name: "", text, mayGoOn: true }, vocabulary);
  const end = program.body.at(-1)?.end ?? 0;
  const goesOn = /(?<!\\)(?:\\\\)*\\\n?$/.test(text.slice(-100)) && !/['#]/.test(text.slice(end));
  const last = errors.at(-1);
  return {
    closers: open ?? (goesOn ? [] : undefined),
    isVerbatim: last?.incomplete === true && VERBATIM.test(last.message),
  };
}

/** Gathers lines until they make a block. */
export class BlockText {
  /** Each line with its newline. */
  text: Bytes = "";
  isComplete = false;
  #lineCount = 0;
  #closer: RegExp | undefined;
  #parsed: { text: Bytes; openness: Openness } | undefined;

  constructor(private readonly vocabulary: Vocabulary) {}

  get isLong(): boolean {
    return this.#lineCount > SHORT_BLOCK;
  }

  /** Whether it is only `name()`, which a next line `{` would make a bash function. */
  get mayStartFunction(): boolean {
    const name = /^[ \t]*([\w:.+-]+)[ \t]*\(\)\s*$/.exec(this.text)?.[1];
    const { isSub, isFunction, alias } = this.vocabulary;
    return name !== undefined && !(isSub(name) || isFunction(name) || alias(name));
  }

  add(line: Bytes): void {
    this.text += `${line}\n`;
    this.#lineCount++;
    if (this.#closer && !this.#closer.test(line)) return;
    const open = this.openness().closers;
    this.isComplete = !open;
    this.#closer = this.isLong && open?.[0] ? patternFor(open[0]) : undefined;
  }

  /** The latest answer is kept, so that a text is parsed once. */
  protected openness(text: Bytes = this.text): Openness {
    if (this.#parsed?.text !== text) {
      this.#parsed = { text, openness: opennessOf(text, this.vocabulary) };
    }
    return this.#parsed.openness;
  }
}
