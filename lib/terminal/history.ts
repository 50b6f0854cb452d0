import type { Bytes } from "../os/bytes.ts";
import { toInteger } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import type { Shell } from "../shell/shell.ts";
import type { HistoryNews } from "./editors/editor.ts";

const NO_LIMIT = 2 ** 31 - 1;

/** `!!` or `!$` at the start of a word, or else something to skip: a quotation, a comment or an escape. */
const PREVIOUS =
  /"(?:\\.|[^"\\])*"?|'[^']*'?|(?<![^ \t])#.*|\\.|(?<![^ \t;|&(`<>])![!$](?![^ \t;|&)`<>/.])/g;

/** A word with its quoting. */
const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^ \t\n;|&<>])+/g;

/** The history as one prompt uses it. */
export class History {
  /** This shell's own latest entry, which `!!` and Up give whatever other shells have run since. */
  #previous: Bytes | undefined;
  /** The latest entry that the line editor has been given. */
  #given: { readonly number: number; readonly time: number } | undefined;

  constructor(private readonly shell: Shell) {}

  keep(block: Bytes): void {
    if (block.startsWith(" ") || !/[^ \t\n]/.test(block)) return;
    const { history } = this.shell.context;
    this.#previous = block;
    if (history.recent(1)[0]?.text !== block) history.add(block, this.#limit);
  }

  /** Replaces `!!`, `!$` and `N!` in the first line of a block. */
  expand(line: Bytes): Bytes {
    if (!line.includes("!")) return line;
    const numbered = /^( *)(\d+)![ \t]*$/.exec(line);
    if (numbered) return numbered[1] + this.#entry(Number(numbered[2]));
    return line.replace(PREVIOUS, (found) => {
      if (found === "!$") return this.#latest().match(WORD)?.at(-1) ?? "";
      return found === "!!" ? this.#latest() : found;
    });
  }

  news(): HistoryNews {
    const { history } = this.shell.context;
    const given = this.#given;
    const cleared = given !== undefined && history.get(given.number)?.time !== given.time;
    const latest = this.#given = history.recent(1)[0];
    const entries = history.texts(given && !cleared ? given.number : 0, latest?.number ?? 0);
    const own = this.#previous === undefined ? -1 : entries.lastIndexOf(this.#previous);
    if (own !== -1) entries.push(...entries.splice(own, 1));
    return { cleared, entries, limit: this.#limit };
  }

  /** A `$maxhistory` that is negative or no number deletes nothing. */
  get #limit(): number {
    try {
      const limit = toInteger(this.shell.variables.named("maxhistory").peek());
      return limit < 0 ? NO_LIMIT : limit;
    } catch (error) {
      if (error instanceof GbError) return NO_LIMIT;
      throw error;
    }
  }

  #latest(): Bytes {
    const text = this.#previous ?? this.shell.context.history.recent(1)[0]?.text;
    if (text === undefined) throw new GbError("the history is empty");
    return text;
  }

  #entry(number: number): Bytes {
    const entry = this.shell.context.history.get(number);
    if (!entry) throw new GbError(`${number}!: the history has no such entry; 'hist' lists them`);
    return entry.text;
  }
}
