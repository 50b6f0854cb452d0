import type { Bytes } from "../os/bytes.ts";
import { duplicate, isTerminal, readInto, writeAll } from "../os/descriptors.ts";
import { getEnv } from "../os/environment.ts";
import { checkInterrupt, Interrupt } from "../os/interrupt.ts";
import { SystemError } from "../os/libc.ts";
import { awaitInput } from "../os/readline.ts";
import { Signal } from "../os/signals.ts";
import { terminalSize } from "../os/terminal.ts";

/** Above the descriptors that redirections name. */
const PRIVATE_DESCRIPTORS = 100;

/** Only a safeguard, in milliseconds: a signal ends a wait at once. */
const LONGEST_WAIT = 1000;

/** Whether the terminal understands no escape codes. */
export function isDumb(): boolean {
  return ["", "dumb", "unknown"].includes(getEnv("TERM") ?? "");
}

/** The terminal of an interactive shell. Prompts reach it even after `exec > log`. */
export class Screen {
  readonly fd: number = duplicate(isTerminal(1) && !isTerminal(2) ? 1 : 2, PRIVATE_DESCRIPTORS);
  readonly #key = new Uint8Array(1);

  /** 0 if the terminal does not tell. */
  get columns(): number {
    return terminalSize(this.fd)?.columns ?? 0;
  }

  write(text: Bytes): void {
    try {
      writeAll(this.fd, text);
    } catch (error) {
      // The terminal is gone, which the next read will find.
      if (!(error instanceof SystemError)) throw error;
    }
  }

  /** Moves to a new row unless the cursor is at the start of one, where a row of blanks just fits. */
  freshLine(): void {
    const { columns } = this;
    if (columns > 0 && !isDumb()) this.write(`${" ".repeat(columns)}\r\x1b[K`);
  }

  /** Writes over the row above the cursor, if a line of that length cannot have wrapped. */
  rewriteRow(oldLength: number, text: Bytes): void {
    if (oldLength < this.columns && !isDumb()) this.write(`\x1b[A\r${text}\x1b[K\n`);
  }

  /**
   * Waits for one byte, and no more, so that what is typed ahead reaches the next command.
   * `woken` is called after each signal that does not interrupt.
   */
  readKey(woken?: () => void): number {
    for (checkInterrupt(); !awaitInput(0, LONGEST_WAIT); checkInterrupt()) woken?.();
    try {
      if (readInto(0, this.#key) === 1) return this.#key[0];
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
    }
    throw new Interrupt(Signal.HUP);
  }
}
