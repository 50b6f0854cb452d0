import type { Bytes } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import { Interrupt } from "../os/interrupt.ts";
import { Signal } from "../os/signals.ts";
import { toString } from "../runtime/convert.ts";
import { toGbError } from "../runtime/handling.ts";
import { display } from "../library/format/display.ts";
import { DEFAULT_PROMPT } from "../variables/default_prompt.ts";
import type { Shell } from "../shell/shell.ts";
import { parseFormula } from "../syntax/parse.ts";
import { SourceError } from "../syntax/source.ts";
import { withMarkers, withoutColours, withoutEscapes, withoutTitle } from "./escapes.ts";
import { isDumb } from "./screen.ts";
import type { BashHooks } from "./bash_hooks.ts";

/** For when even the default fails. */
const LAST_RESORT = "gsh> ";

/** Leaves out what the terminal cannot show or the user does not want. */
function suited(prompt: Bytes): Bytes {
  if (isDumb()) return withoutEscapes(prompt);
  const coloured = getEnv("NO_COLOR") ? withoutColours(prompt) : prompt;
  const hasTitle = !/^(linux|vt\d)/.test(getEnv("TERM")!);
  return withMarkers(hasTitle ? coloured : withoutTitle(coloured));
}

/** Makes each prompt from `$prompt`, and from what bash's `PS1` puts round it or in its place. */
export class Prompt {
  /** The text of `$prompt` whose failure the user has been told of. */
  #reported: Bytes | undefined;

  constructor(private readonly shell: Shell, private readonly bash: Pick<BashHooks, "prompt">) {}

  next(): Bytes {
    const chosen = () => toString(this.shell.variables.named("prompt").get());
    const own = () => this.#attempt(chosen) ?? this.#attempt(() => DEFAULT_PROMPT) ?? LAST_RESORT;
    return suited(this.bash.prompt(own));
  }

  #attempt(expression: () => Bytes): Bytes | undefined {
    const { shell } = this;
    const { status } = shell;
    let text = "";
    try {
      text = expression();
      return display(shell.evaluate(text));
    } catch (error) {
      if (error instanceof SourceError && this.#isPlainText(text)) return text;
      // Ctrl-C in a slow prompt gives the default one.
      const isCancelled = error instanceof Interrupt && error.signal === Signal.INT;
      if (!isCancelled) this.#report(text, error);
    } finally {
      shell.status = status;
    }
  }

  /** `ready` and `[work]` parse as expressions, but nobody means them so. */
  #isPlainText(text: Bytes): boolean {
    if (!/["&]|\w\(/.test(text)) return true;
    try {
      parseFormula({ name: "$prompt", text }, this.shell.vocabulary);
      return false;
    } catch (error) {
      if (error instanceof SourceError) return true;
      throw error;
    }
  }

  #report(text: Bytes, error: unknown): void {
    if (text === this.#reported || text === DEFAULT_PROMPT) return;
    this.#reported = text;
    this.shell.warn(`$prompt: ${toGbError(error).message}; showing the default prompt instead`);
  }
}
