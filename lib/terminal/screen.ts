import { awaitWatcher } from "../exec/signal_watcher.ts";
import type { EventSource } from "../library/streams/event_loop.ts";
import type { Bytes } from "../os/bytes.ts";
import { duplicate, isTerminal, readInto, writeAll } from "../os/descriptors.ts";
import { getEnv } from "../os/environment.ts";
import { checkInterrupt, Interrupt, pendingSignal } from "../os/interrupt.ts";
import { SystemError } from "../os/libc.ts";
import { awaitInput } from "../os/readline.ts";
import { Signal } from "../os/signals.ts";
import { isEchoing, terminalSize } from "../os/terminal.ts";

/** Above the descriptors that redirections name. */
const PRIVATE_DESCRIPTORS = 100;

/** Only a safeguard, in milliseconds: a signal ends a wait at once. */
const LONGEST_WAIT = 1000;

export const TAB_WIDTH = 8;

/** No attributes, a visible cursor, wrapping, plain arrow and keypad keys, and no mouse or focus reports. */
const ORDINARY_MODES = "\x1b[m\x1b[?25;7h\x1b>\x1b[?1;1000;1002;1003;1004;1006l";

/** Whether the terminal understands no escape codes. */
export function isDumb(): boolean {
  return ["", "dumb", "unknown"].includes(getEnv("TERM") ?? "");
}

/** What else can end the wait for a key. */
export type Alarm = Pick<EventSource, "requests" | "deadline">;

function awaitKey(alarm: Alarm | undefined): boolean {
  const others = alarm?.requests();
  const left = Math.ceil((alarm?.deadline() ?? Infinity) - performance.now());
  return awaitInput(0, Math.max(0, Math.min(left, LONGEST_WAIT)), others);
}

/** The terminal of an interactive shell. Prompts reach it even after `exec > log`. */
export class Screen {
  readonly fd: number = duplicate(isTerminal(1) && !isTerminal(2) ? 1 : 2, PRIVATE_DESCRIPTORS);
  readonly #key = new Uint8Array(1);

  /** 0 if the terminal does not tell. */
  get columns(): number {
    return terminalSize(this.fd)?.columns ?? 0;
  }

  get echoes(): boolean {
    return isEchoing(0);
  }

  /** Whether keys have been typed ahead or pasted. */
  get hasInput(): boolean {
    return awaitInput(0, 0);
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

  /** Deletes from the row above the cursor, if its text cannot have wrapped. The colours stay. */
  cutRow(text: Bytes, column: number, count: number): void {
    const fits = text.replaceAll("\t", " ".repeat(TAB_WIDTH)).length < this.columns;
    if (fits && !isDumb()) this.write(`\x1b[A\r\x1b[${column}C\x1b[${count}P\n`);
  }

  /** Switches off what a full-screen program leaves on when it is killed. */
  tidy(): void {
    if (this.columns > 0 && !isDumb()) this.write(ORDINARY_MODES);
  }

  /**
   * Waits for one byte, and no more, so that what is typed ahead reaches the next command.
   * `woken` is called after each signal that does not interrupt, and when `alarm` goes off.
   */
  readKey(woken?: () => void, alarm?: Alarm): number {
    // The first prompt is on the screen by now, and nothing that Ctrl-C must stop has begun.
    awaitWatcher();
    for (checkInterrupt(); !awaitKey(alarm); checkInterrupt()) woken?.();
    try {
      if (readInto(0, this.#key) === 1) return this.#key[0];
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
    }
    // The signal of a hang-up is still on its way, and would otherwise break off `onexit`.
    Atomics.wait(pendingSignal, 0, 0, LONGEST_WAIT);
    checkInterrupt();
    throw new Interrupt(Signal.HUP);
  }
}
