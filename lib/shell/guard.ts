// What happens to an error that nothing catches, and how the shell ends.
import { finishIo, flushAll, stderr } from "../library/files/standard.ts";
import type { Bytes } from "../os/bytes.ts";
import { Interrupt } from "../os/interrupt.ts";
import { dieOf, Signal } from "../os/signals.ts";
import { Quit } from "../runtime/errors.ts";
import { isStackOverflow, stackOverflow, toGbError } from "../runtime/handling.ts";
import { type Place, positionOf, SourceError } from "../syntax/source.ts";
import { describeError, describeSourceError } from "./report.ts";
import type { Executor } from "../exec/executor.ts";
import { TrapQuit } from "../exec/traps.ts";
import { CommandFailure } from "../runtime/plan.ts";
import type { Advice } from "./advice.ts";

/** How deep subs that are run as commands may nest. The stack must have room left to clean up. */
const MOST_NESTED = 1000;

export interface GuardHost {
  status: number;
  readonly options: { readonly interactive: boolean };
  readonly executor: Pick<Executor, "traps" | "endChildren" | "dismissIdle">;
  readonly advice: Advice;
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
  /** How many errors have reached the outermost guard. */
  uncaught = 0;
  readonly #exitActions: (() => void)[] = [];
  #depth = 0;
  /** The signal that is ending the shell. */
  #signal: number | undefined;

  constructor(private readonly shell: GuardHost) {}

  run(action: () => number): number {
    if (this.#depth >= MOST_NESTED) throw stackOverflow();
    const { shell } = this;
    this.#depth++;
    try {
      return action();
    } catch (error) {
      if (this.#depth === 1) this.uncaught++;
      if (error instanceof CommandFailure) return this.#report(error), shell.status = error.code;
      // These have to unwind everything that is running, down to the prompt.
      if (this.#depth > 1 && (error instanceof Interrupt || isStackOverflow(error))) throw error;
      if (error instanceof TrapQuit && typeof error.condition === "number") {
        this.#signal = error.condition;
      }
      if (!(error instanceof Interrupt)) return shell.status = this.#report(error);
      if (!shell.options.interactive) {
        const status = 128 + (this.#signal = error.signal);
        this.#end(status, (chosen) => chosen === status ? dieOf(error.signal) : Deno.exit(chosen));
      }
      if (error.signal === Signal.HUP) throw new Quit(128 + error.signal);
      return shell.status = 128 + error.signal;
    } finally {
      this.#depth--;
      // At a prompt they would hold their memory for hours.
      if (this.#depth === 0 && shell.options.interactive) shell.executor.dismissIdle();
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
    return this.#end(status, Deno.exit);
  }

  #report(thrown: unknown): number {
    if (thrown instanceof SourceError) {
      writeError(describeSourceError(thrown));
      this.#advise(thrown.place);
      return 2;
    }
    const error = toGbError(thrown);
    const located = describeError(error);
    if (located) writeError(located);
    else this.warn(error.explanation);
    this.#advise(located ? error.frames[0].place : this.shell.placeToName());
    return 1;
  }

  #advise(place: Place | undefined): void {
    const advice = place && this.shell.advice.afterError(place);
    if (advice) writeError(advice);
  }

  /** Every step is taken, whatever happens to the one before. A failure makes a status of 0 its own. */
  #end(status: number, leave: (status: number) => never): never {
    const { executor, context, options } = this.shell;
    // Background jobs outlast Ctrl-C, as in bash.
    const passed = options.interactive || this.#signal === Signal.INT ? undefined : this.#signal;
    const steps = [
      () => status = executor.traps.finish(status),
      () => executor.dismissIdle(),
      ...this.#exitActions.splice(0).reverse(),
      () => passed && executor.endChildren(passed === Signal.HUP ? passed : Signal.TERM),
      finishIo,
      () => context.close(),
    ];
    for (const step of steps) {
      try {
        step();
      } catch (error) {
        if (error instanceof Interrupt) continue;
        const failure = error instanceof Quit ? error.status : this.#report(error);
        status ||= failure;
      }
    }
    return leave(status);
  }
}
