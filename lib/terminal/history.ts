import { historyLimit } from "../builtins/history.ts";
import type { Outcome, Run } from "../context/history.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import type { Shell } from "../shell/shell.ts";
import type { HistoryNews } from "./editors/editor.ts";
import type { Past } from "./history_expansion.ts";

/** How many of its own blocks a shell tells from those of other shells. */
const MOST_OWN = 100;

/** The history as one shell uses it. Its own blocks come first, whatever others have run since. */
export class History implements Past {
  /** Oldest first. */
  #own: Run[] = [];
  /** The latest entry that the line editor has been given, and the history's revision then. */
  #given: { readonly number: number; readonly time: number; readonly revision: number } | undefined;

  constructor(private readonly shell: Pick<Shell, "context" | "variables">) {}

  /** Gives the way to record how the block ends, if it is kept. */
  keep(block: Bytes): ((outcome: Outcome) => void) | undefined {
    if (block.startsWith(" ") || !/[^ \t\n]/.test(block)) return undefined;
    const { history } = this.shell.context;
    const [latest] = history.recent(1);
    const folder = getEnv("PWD") ?? null;
    const run = latest?.text === block
      ? { ...latest, folder }
      : history.add(block, historyLimit(this.shell), folder);
    if (this.#own.at(-1)?.text === block) this.#own.pop();
    this.#own = [...this.#own.slice(1 - MOST_OWN), run];
    return (outcome) => history.finish(run, outcome);
  }

  numbered(number: number): Bytes | undefined {
    return this.shell.context.history.get(number)?.text;
  }

  back(count: number): Bytes | undefined {
    const own = this.#undeleted();
    if (count <= own.length) return own.at(-count)!.text;
    const before = own[0]?.number ? { last: own[0].number - 1 } : {};
    const further = count - own.length;
    return this.shell.context.history.recent(further, before).at(-further)?.text;
  }

  startingWith(prefix: Bytes): Bytes | undefined {
    const own = this.#undeleted().findLast(({ text }) => text.startsWith(prefix));
    return (own ?? this.shell.context.history.recent(1, { prefix }).at(0))?.text;
  }

  news(): HistoryNews {
    const { history } = this.shell.context;
    const { revision } = history;
    const given = this.#given;
    const cleared = given !== undefined &&
      (revision !== given.revision || history.get(given.number)?.time !== given.time);
    const [latest] = history.recent(1);
    this.#given = latest && { ...latest, revision };
    const entries = history.texts(given && !cleared ? given.number : 0, latest?.number ?? 0);
    const own = this.#own.length === 0 ? -1 : entries.lastIndexOf(this.#own.at(-1)!.text);
    if (own !== -1) entries.push(...entries.splice(own, 1));
    return { cleared, entries, limit: historyLimit(this.shell) };
  }

  /** The previous block counts in any case, so that `!!` needs no history. */
  #undeleted(): Run[] {
    const { history } = this.shell.context;
    return this.#own.filter(({ number, time }, i, all) =>
      i === all.length - 1 || number === 0 || history.get(number)?.time === time
    );
  }
}
