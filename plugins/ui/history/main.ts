import { BasePlugin, type LineEdit } from "gsh";
import { matching, pick } from "./picker.ts";

/** bash exports `READLINE_LINE` to what a key runs, and keeps its history in a file. */
function bashHistory(): string[] {
  if (!Deno.env.has("READLINE_LINE")) return [];
  try {
    const file = Deno.env.get("HISTFILE") ?? `${Deno.env.get("HOME")}/.bash_history`;
    return Deno.readTextFileSync(file).split("\n").filter((line) => !/^(#\d+)?$/.test(line));
  } catch {
    return [];
  }
}

export class XYZPlugin extends BasePlugin {
  NAME = "history";
  NAMESPACE = "ui";
  AUTHOR = "The gsh authors";
  VERSION = "1";
  BRIEF_DESCRIPTION = "Picks an entry of the history as you type";
  FULL_DESCRIPTION = "Lists the entries that hold every word typed, the newest first.";
  DOC = `In gsh:  bind '\\C-r' :ui:history:pick
Keys:    Up and Down or Ctrl-P and Ctrl-N move, Enter or Tab picks, Escape gives up.
Options: rows is the height of the list (10);
         entries is how many of the last entries are searched (10000).`;

  override prepare(): void {
    this.public.pick = (line = ""): LineEdit =>
      pick(this.#entries(), line, Number(this.conf.rows) || 10);
    this.public.search = (...words: string[]) => matching(this.#entries(), words.join(" "));
  }

  /** The newest first, and each only once. */
  #entries(): string[] {
    const count = Number(this.conf.entries) || 10_000;
    const own = this.xyz.pm.load(":sys:history").recent(count);
    return [...new Set([...own, ...bashHistory().slice(-count)].reverse())];
  }
}
