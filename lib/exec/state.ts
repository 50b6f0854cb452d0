import type { Bytes } from "../os/bytes.ts";
import { Interrupt } from "../os/interrupt.ts";
import { Quit } from "../runtime/errors.ts";
import { CommandFailure } from "../runtime/plan.ts";
import type { ExecHost } from "./host.ts";
import type { JobControl } from "./jobs/job_control.ts";
import { Jobs } from "./jobs/jobs.ts";
import { StageProcesses } from "./jobs/stage_processes.ts";
import type { Limits } from "./limits.ts";
import { type Bindings, DescriptorTable } from "./streams/descriptor_table.ts";
import { saveSurroundings } from "./subshell.ts";
import { TrapQuit, Traps } from "./traps.ts";

export type ShellOption = "allexport" | "errexit" | "nounset" | "pipefail" | "xtrace";

/** What built-in commands set. A subshell or a child stage starts with it, and cannot change it. */
export interface Settings {
  readonly options: readonly ShellOption[];
  /** The folders that `pushd` has left, the latest first. */
  readonly folders: readonly Bytes[];
  /** The limits that programs get, where they are not those of this process. */
  readonly limits: Limits;
}

/** What is remembered of the last pipeline. */
export interface LastPipeline {
  /** `$PIPESTATUS` */
  readonly statuses: readonly number[];
  /** `$_` */
  readonly argument: Bytes;
}

/** What the jobs of one shell share. */
export class ExecState {
  readonly descriptors: DescriptorTable = new DescriptorTable();
  readonly jobs: Jobs = new Jobs();
  readonly stageProcesses: StageProcesses = new StageProcesses();
  readonly traps: Traps = new Traps((body) => {
    const { last } = this;
    this.descriptors.with(this.descriptors.outermost, body);
    this.last = last;
  });
  control: JobControl | undefined;
  settings: Settings = { options: [], folders: [], limits: {} };
  last: LastPipeline = { statuses: [0], argument: "" };
  #entangled = 0;
  #subshells = 0;

  constructor(readonly host: ExecHost) {}

  has(option: ShellOption): boolean {
    return this.settings.options.includes(option);
  }

  /** Whether a job that starts now could be stopped and left behind. */
  get canSuspend(): boolean {
    return this.control !== undefined && this.#entangled === 0;
  }

  /** Whether the running code is all that this process is doing, so that `exec` may replace it. */
  get isAlone(): boolean {
    return this.#entangled === 0 && this.#subshells === 0;
  }

  get isSubshell(): boolean {
    return this.#subshells > 0;
  }

  /** Runs code whose output something else is waiting for. */
  entangled<T>(body: () => T): T {
    this.#entangled++;
    try {
      return body();
    } finally {
      this.#entangled--;
    }
  }

  /** Runs `body` as if in a process of its own: `exit` ends only it, and what it changes is undone. */
  subshell(body: () => number): number {
    const { settings, last } = this;
    const restorers = [saveSurroundings(), this.traps.snapshot(), this.host.snapshot()];
    this.#subshells++;
    try {
      return this.descriptors.isolate(() => this.#toItsEnd(body));
    } finally {
      this.#subshells--;
      [this.settings, this.last] = [settings, last];
      for (const restore of restorers) restore();
    }
  }

  #toItsEnd(body: () => number): number {
    let status: number;
    try {
      status = body();
    } catch (error) {
      if (!(error instanceof Quit) || error instanceof TrapQuit) {
        this.traps.finish(statusOf(error));
        throw error;
      }
      status = error.status;
    }
    return this.traps.finish(status);
  }

  /** Writes a diagnostic to the error output of a stage. */
  warn(bindings: Bindings, message: string): void {
    this.descriptors.with(bindings, () => this.host.warn(message));
  }
}

function statusOf(thrown: unknown): number {
  if (thrown instanceof Interrupt) return 128 + thrown.signal;
  return thrown instanceof Quit
    ? thrown.status
    : thrown instanceof CommandFailure
    ? thrown.code
    : 1;
}
