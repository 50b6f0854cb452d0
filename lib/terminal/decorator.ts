// What is drawn with a line as it is typed: its colours, and a suggestion from the history.
import type { Match } from "../context/history.ts";
import { display } from "../library/format/display.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import { Interrupt } from "../os/interrupt.ts";
import type { Shell } from "../shell/shell.ts";
import type { Decorator } from "./editors/editor.ts";
import { Highlighter, type Role } from "./highlighter.ts";
import type { OpenBlock } from "./open_block.ts";
import { isDumb } from "./screen.ts";

/** A suggestion ends before the first character that could give the terminal orders. */
const UNSAFE = /(?:[^ -~\x80-\xff]|\xc2[\x80-\x9f])[^]*/;

/** Whatever is wrong with the context or a setting must not cost the user the line. */
function unlessFailing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Interrupt) throw error;
  }
}

/** Serves one line. */
export class LineDecorator implements Decorator {
  #highlighter: Highlighter | undefined;
  /** The latest search that ran to its end. It mostly answers for the next key too. */
  #searched: { readonly prefix: Bytes; readonly best: Match | undefined } | undefined;

  constructor(private readonly shell: Shell, private readonly block: OpenBlock) {}

  roles(line: Bytes): Role[] | undefined {
    return unlessFailing(() => {
      if (!this.#isOn("highlight")) return undefined;
      return (this.#highlighter ??= new Highlighter(this.shell)).roles(this.block.text, line);
    });
  }

  suggestion(line: Bytes, isOvertaken: () => boolean): Bytes {
    const best = unlessFailing(() =>
      this.#isOn("suggest") && !this.block.isVerbatim ? this.#best(line, isOvertaken) : undefined
    );
    return best?.text.slice(line.length).replace(UNSAFE, "") ?? "";
  }

  #isOn(setting: Bytes): boolean {
    if (isDumb() || getEnv("NO_COLOR")) return false;
    const value = lowerCase(display(this.shell.variables.named(setting).peek()));
    return !["", "0", "false", "no", "off"].includes(value);
  }

  #best(prefix: Bytes, isOvertaken: () => boolean): Match | undefined {
    const known = this.#searched;
    if (known && prefix.startsWith(known.prefix)) {
      const { best } = known;
      if (!best || (best.text !== prefix && best.text.startsWith(prefix))) return best;
    }
    let best: Match | undefined;
    for (best of this.shell.context.history.search(prefix, getEnv("PWD") ?? "")) {
      if (isOvertaken()) return undefined;
    }
    this.#searched = { prefix, best };
    return best;
  }
}
