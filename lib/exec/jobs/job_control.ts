import { closeDescriptor, duplicate, isTerminal, setBlocking } from "../../os/descriptors.ts";
import { sendSignal, setDisposition, Signal, STOP_SIGNALS } from "../../os/signals.ts";
import {
  foregroundGroup,
  joinProcessGroup,
  processGroup,
  setForegroundGroup,
  setTerminalModes,
  type TerminalModes,
  terminalModes,
} from "../../os/terminal.ts";
import type { Job } from "./job.ts";

/** An orphaned group is never stopped, so asking for the terminal must not go on for ever. */
const MOST_REQUESTS = 100;

/** The terminal of an interactive shell, which it lends to one job at a time. */
export class JobControl {
  /** The modes to go back to after a job that had no chance to restore them. */
  #modes: TerminalModes | undefined;

  private constructor(readonly terminal: number, readonly firstGroup: number) {}

  /** Makes the shell a process group in the foreground. Undefined if there is no terminal for it. */
  static take(): JobControl | undefined {
    const fd = [0, 2].find((fd) => foregroundGroup(fd) !== undefined);
    if (fd === undefined) return undefined;
    // Started in the background, it waits to be brought forward.
    setDisposition(Signal.TTIN, "default");
    for (let requests = 0; foregroundGroup(fd) !== processGroup(); requests++) {
      if (requests === MOST_REQUESTS) return undefined;
      sendSignal(0, Signal.TTIN);
    }
    for (const signal of STOP_SIGNALS) setDisposition(signal, "ignore");
    const control = new JobControl(duplicate(fd), processGroup());
    joinProcessGroup(Deno.pid);
    setForegroundGroup(fd, Deno.pid);
    return control;
  }

  /** Before a job starts or goes on in the foreground. */
  saveModes(): void {
    this.#modes = terminalModes(this.terminal);
  }

  lendTo(job: Job): void {
    if (job.modes) setTerminalModes(this.terminal, job.modes);
    if (job.group !== undefined) setForegroundGroup(this.terminal, job.group);
  }

  /** The modes that a job leaves are kept, as `stty` needs, unless it was killed or stopped. */
  takeBack(job: Job): void {
    setForegroundGroup(this.terminal, Deno.pid);
    // A program may have left it non-blocking, and the next reader would take that for the end.
    for (const fd of [this.terminal, 0, 1, 2]) if (isTerminal(fd)) setBlocking(fd, true);
    const isStopped = job.state === "stopped";
    job.modes = isStopped ? terminalModes(this.terminal) : undefined;
    if (this.#modes && (isStopped || job.wasKilled())) setTerminalModes(this.terminal, this.#modes);
  }

  /** Gives the terminal back to whoever started the shell. */
  release(): void {
    setForegroundGroup(this.terminal, this.firstGroup);
    joinProcessGroup(this.firstGroup);
    closeDescriptor(this.terminal);
    for (const signal of STOP_SIGNALS) setDisposition(signal, "default");
  }
}
