// Gives readline the history at the first key that could use it, so that a long one delays neither
// the prompt nor the editing of a line.
import { type Bytes, toCString } from "../../os/bytes.ts";
import { addHistory, intAt, isIn, meaningOf, type Readline, State } from "../../os/readline.ts";
import type { HistoryNews } from "./editor.ts";

/** The everyday commands that have no use for the history. */
const EVERYDAY = [
  ...["self-insert", "backward-delete-char", "delete-char", "complete"],
  ...["backward-char", "backward-word", "beginning-of-line"],
];

export class ReadlineHistory {
  readonly #everyday: ReadonlySet<bigint>;
  /** The keys of a command that is not yet whole. */
  #keys: Bytes = "";
  #isCurrent = false;

  constructor(
    private readonly rl: Readline,
    private readonly news: () => HistoryNews,
    moreEveryday: readonly Deno.PointerValue[],
  ) {
    const named = EVERYDAY.map((name) => rl.rl_named_function(toCString(name)));
    this.#everyday = new Set([...named, ...moreEveryday].map(Deno.UnsafePointer.value));
  }

  startLine(): void {
    this.#isCurrent = false;
  }

  beforeKey(key: number): void {
    if (this.#isCurrent) return;
    const keys = (isIn(this.rl, State.readingCommand) ? "" : this.#keys) + String.fromCharCode(key);
    const meaning = meaningOf(this.rl, keys);
    this.#keys = meaning === "prefix" ? keys : "";
    if (meaning !== "prefix" && !this.#everyday.has(meaning)) this.#update();
  }

  #update(): void {
    const { rl } = this;
    this.#isCurrent = true;
    const wasAtEnd = rl.where_history() === intAt(rl.history_length)[0];
    const { cleared, entries, limit } = this.news();
    if (cleared) rl.rl_clear_history();
    rl.stifle_history(limit);
    addHistory(rl, entries);
    if (wasAtEnd || cleared) rl.using_history();
  }
}
