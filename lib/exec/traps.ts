// The code that `trap` has set for the shell's end, for a failed command and for signals.
import type { Bytes } from "../os/bytes.ts";
import type { SignalAction } from "../os/interrupt.ts";
import { Quit } from "../runtime/errors.ts";
import { catchEndingSignals, handleSignal } from "./signal_watcher.ts";

export type Condition = "EXIT" | "ERR" | number;

export interface Trap {
  /** Empty for a signal that is ignored. */
  readonly text: Bytes;
  /** Runs it with this `$?`, or with the present one. It reports its own errors. */
  run(status?: number): void;
}

/** `exit` in a trap ends the shell, even if the trap has run in the midst of a `$(…)`. */
export class TrapQuit extends Quit {
  constructor(status: number, readonly condition: Condition) {
    super(status);
  }
}

export class Traps {
  #traps = new Map<Condition, Trap>();
  readonly #running = new Set<Condition>();

  /** `asShell` runs code with the shell's own descriptors, whatever is being redirected. */
  constructor(private readonly asShell: (body: () => void) => void) {}

  all(): ReadonlyMap<Condition, Trap> {
    return this.#traps;
  }

  set(condition: Condition, trap: Trap | undefined): void {
    if (trap) this.#traps.set(condition, trap);
    else this.#traps.delete(condition);
    if (typeof condition === "number") handleSignal(condition, this.#actionFor(condition));
    else if (trap && condition === "EXIT") catchEndingSignals();
  }

  fire(condition: Condition, status?: number): void {
    const trap = this.#traps.get(condition);
    if (!trap || this.#running.has(condition)) return;
    this.#running.add(condition);
    try {
      this.asShell(() => trap.run(status));
    } catch (error) {
      throw error instanceof Quit ? new TrapQuit(error.status, condition) : error;
    } finally {
      this.#running.delete(condition);
    }
  }

  /** Runs the trap for the end of the shell or subshell, once. Gives the status to end with. */
  finish(status: number): number {
    const trap = this.#traps.get("EXIT");
    this.#traps.delete("EXIT");
    try {
      trap?.run(status);
      return status;
    } catch (error) {
      if (error instanceof Quit) return error.status;
      throw error;
    }
  }

  /** For a subshell, which starts without the trap for the end. Gives a way back to these traps. */
  snapshot(): () => void {
    const outer = this.#traps;
    this.#traps = new Map([...outer].filter(([condition]) => condition !== "EXIT"));
    return () => {
      const inner = this.#traps;
      this.#traps = outer;
      for (const [condition] of [...outer, ...inner]) {
        if (typeof condition !== "number" || inner.get(condition) === outer.get(condition)) {
          continue;
        }
        handleSignal(condition, this.#actionFor(condition));
      }
    };
  }

  #actionFor(signal: number): SignalAction {
    const trap = this.#traps.get(signal);
    return !trap ? "default" : trap.text === "" ? "ignore" : () => this.fire(signal);
  }
}
