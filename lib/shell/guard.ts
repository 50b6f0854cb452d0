// What happens to an error that nothing catches, and how the shell ends.
import { finishIo, flushAll, stderr } from "../library/files/standard.ts";
import type { Bytes } from "../os/bytes.ts";
import { Interrupt } from "../os/interrupt.ts";
import { dieOf, Signal } from "../os/signals.ts";
import { Quit } from "../runtime/errors.ts";
import { isStackOverflow, stackOverflow, toGbError } from "../runtime/handling.ts";
import { type Place, positionOf, SourceError } from "../syntax/source.ts";
import { describeError, describeSourceError } from "./report.ts";

/** How deep subs that are run as commands may nest. The stack must have room left to clean up. */
const MOST_NESTED = 1000;

export interface GuardHost {
  status: number;
  readonly options: { readonly interactive: boolean };
  readonly context: { close(): void };
  /** Where the running command stands, unless it was just typed. */
  placeToName(): Place | undefined;
}

/** After what has been printed so far. If that cannot be written, this must still be. */
function writeError(text: Bytes): void {
  for (const step of [flushAll, () => stderr.write(text), () => stderr.flush()]) {
    try {
      step();
    } catch (error) {
      if (error instanceof Interrupt) throw error;
    }
  }
}

export class Guard {
  readonly #exitActions: (() => void)[] = [];
  #depth = 0;

  constructor(private readonly shell: GuardHost) {}

  run(action: () => number): number {
    if (this.#depth >= MOST_NESTED) throw stackOverflow();
    const { shell } = this;
    this.#depth++;
    try {
      return action();
    } catch (error) {
      // These have to unwind everything that is running, down to the prompt.
      if (this.#depth > 1 && (error instanceof Interrupt || isStackOverflow(error))) throw error;
      if (!(error instanceof Interrupt)) return shell.status = this.#report(error);
      if (!shell.options.interactive) this.#end(() => dieOf(error.signal));
      if (error.signal === Signal.HUP) throw new Quit(128 + error.signal);
      return shell.status = 128 + error.signal;
    } finally {
      this.#depth--;
    }
  }

  warn(message: Bytes): void {
    const place = this.shell.placeToName();
    const where = place ? `${place.source.name}:${positionOf(place).line}: ` : "";
    writeError(`gsh: ${where}${message}\n`);
  }

  atExit(action: () => void): void {
    this.#exitActions.push(action);
  }

  exit(status: number): never {
    return this.#end((failure) => Deno.exit(status || failure));
  }

  #report(thrown: unknown): number {
    if (thrown instanceof SourceError) {
      writeError(describeSourceError(thrown));
      return 2;
    }
    const error = toGbError(thrown);
    const located = describeError(error);
    if (located) writeError(located);
    else this.warn(error.explanation);
    return 1;
  }

  /** Every step is taken, whatever happens to the one before. `leave` learns of any failure. */
  #end(leave: (failure: number) => never): never {
    let failure = 0;
    const close = () => this.shell.context.close();
    for (const step of [...this.#exitActions.splice(0).reverse(), finishIo, close]) {
      try {
        step();
      } catch (error) {
        if (error instanceof Quit) failure ||= error.status;
        else if (!(error instanceof Interrupt)) failure = this.#report(error);
      }
    }
    return leave(failure);
  }
}
