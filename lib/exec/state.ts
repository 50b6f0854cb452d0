import { type Bindings, DescriptorTable } from "./streams/descriptor_table.ts";
import type { ExecHost } from "./host.ts";
import type { JobControl } from "./jobs/job_control.ts";
import { Jobs } from "./jobs/jobs.ts";
import { inSubshell } from "./subshell.ts";

/** What the jobs of one shell share. */
export class ExecState {
  readonly descriptors: DescriptorTable = new DescriptorTable();
  readonly jobs: Jobs = new Jobs();
  control: JobControl | undefined;
  #entangled = 0;
  #subshells = 0;

  constructor(readonly host: ExecHost) {}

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

  subshell(body: () => number): number {
    this.#subshells++;
    try {
      return inSubshell(() => this.descriptors.isolate(body));
    } finally {
      this.#subshells--;
    }
  }

  /** Writes a diagnostic to the error output of a stage. */
  warn(bindings: Bindings, message: string): void {
    this.descriptors.with(bindings, () => this.host.warn(message));
  }
}
