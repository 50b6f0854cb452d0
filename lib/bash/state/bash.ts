import { enterDirectory } from "../../exec/directory.ts";
import type { Executor } from "../../exec/executor.ts";
import type { Bytes } from "../../os/bytes.ts";
import {
  memoryFile,
  openFile,
  OpenFlags,
  readAll,
  seek,
  withDescriptor,
  writeAll,
} from "../../os/descriptors.ts";
import { allEnv, environmentChanges, getEnv, setEnv, unsetEnv } from "../../os/environment.ts";
import { stat } from "../../os/files.ts";
import { setUmask } from "../../os/process.ts";
import { sendSignal, Signal } from "../../os/signals.ts";
import { spawn, waitFor } from "../../os/spawn.ts";
import { bashArgv, type Call, renderRequest, REQUEST_DESCRIPTOR } from "./call.ts";
import { type BashValue, declarationOf } from "./declarations.ts";
import { BEFORE_EXEC, isCarried, parseReport, type Report } from "./report.ts";
import { type BashState, EMPTY_STATE, PROMPT_VARIABLES } from "./state.ts";

export interface BashHost {
  readonly executor: Pick<Executor, "runProgram">;
  /** Told after each change of the state. */
  onBashChange(earlier: BashState, changes: Changes): void;
}

export interface Outcome {
  readonly status: number;
  /** Undefined if bash was killed or has called `exit`. */
  readonly report: Report | undefined;
}

/** What a call has changed. */
export type Changes = Pick<
  Report,
  "state" | "environment" | "directory" | "umask" | "limits" | "keys"
>;

/** Set for the bash of a start-up file, to this process's id. */
export const INSIDE_START_UP = "GSH_INSIDE_BASH";

/** A shell's bash state. Each call starts a new bash with it, and gets the next state back. */
export class Bash {
  state: BashState = EMPTY_STATE;
  /** Those of the shell that started this one, which are not meant for this one. */
  readonly #inherited = PROMPT_VARIABLES.map(getEnv);

  constructor(private readonly host: BashHost) {}

  /**
   * Runs a call as a program in the foreground, and changes nothing here. With a `title`, Ctrl-Z
   * makes it a job. `startingUp` keeps what it has done before an `exec`.
   */
  run(call: Call, { title, startingUp }: { title?: Bytes; startingUp?: boolean } = {}): Outcome {
    const environment = new Map(startingUp ? [[INSIDE_START_UP, String(Deno.pid)]] : []);
    return this.#withRequest(
      call,
      startingUp ?? false,
      (fd) =>
        this.host.executor.runProgram(bashArgv(), {
          descriptors: new Map([[REQUEST_DESCRIPTOR, fd]]),
          environment,
          title,
        }),
    );
  }

  /** Runs a call away from the terminal, where it could only spoil the line being edited. */
  runAside(call: Call): Outcome {
    return this.#withRequest(call, false, (fd) => {
      const argv = bashArgv();
      const pid = withDescriptor(openFile("/dev/null", OpenFlags.readWrite), (nothing) => {
        const descriptors = new Map([[0, nothing], [1, nothing], [2, nothing], [
          REQUEST_DESCRIPTOR,
          fd,
        ]]);
        return spawn({ path: argv[0], argv, descriptors, newSession: true });
      });
      try {
        return waitFor(pid)!.status;
      } catch (error) {
        sendSignal(-pid, Signal.KILL);
        waitFor(pid, { onSignal() {} });
        throw error;
      }
    });
  }

  /** Makes a call's changes here. */
  adopt(changes: Changes): void {
    const { state, environment, directory, umask } = changes;
    const isElsewhere = directory !== undefined && directory !== getEnv("PWD");
    if (isElsewhere && stat(directory)?.kind === "folder") enterDirectory(directory, false);
    const before = allEnv();
    for (const [name, value] of environment) if (before.get(name) !== value) setEnv(name, value);
    for (const name of before.keys()) {
      const isKnown = !name.startsWith("BASH_FUNC_") || this.state.origins.has(name.slice(10, -2));
      if (isCarried(name) && isKnown && !environment.has(name)) unsetEnv(name);
    }
    setUmask(umask);
    const earlier = this.state;
    this.replace(state);
    this.host.onBashChange(earlier, changes);
  }

  replace(state: BashState): void {
    this.state = state;
    // `$name` may mean something else now.
    environmentChanges.count++;
  }

  /** A variable of the state. */
  value(name: Bytes): BashValue | undefined {
    return (PROMPT_VARIABLES.includes(name) ? this.#current() : this.state).variables.get(name)
      ?.value;
  }

  /** Sets or removes a variable of the state. */
  assign(name: Bytes, value: BashValue | undefined): void {
    const variables = new Map(this.state.variables);
    if (value === undefined) variables.delete(name);
    else variables.set(name, declarationOf(name, value));
    this.replace({ ...this.state, variables });
  }

  forgetAlias(name: Bytes): void {
    const aliases = new Map(this.state.aliases);
    if (aliases.delete(name)) this.state = { ...this.state, aliases };
  }

  /** `PS1=…` in gsh sets the environment, and belongs in the state. */
  #current(): BashState {
    PROMPT_VARIABLES.forEach((name, i) => {
      const value = getEnv(name);
      if (value === undefined || value === this.#inherited[i]) return;
      this.assign(name, value);
      unsetEnv(name);
    });
    return this.state;
  }

  /** The request and the report share a file in memory, which no other process can name. */
  #withRequest(call: Call, startingUp: boolean, start: (fd: number) => number): Outcome {
    const state = this.#current();
    return withDescriptor(memoryFile("bash-state"), (fd) => {
      const watchExec =
        `gsh__snapshot=/proc/${Deno.pid}/fd/${fd}; builtin alias exec='exec${BEFORE_EXEC}'`;
      const setUp = [call.setUp, startingUp && watchExec].filter(Boolean).join("; ");
      const request = renderRequest(state, { ...call, setUp });
      writeAll(fd, request);
      const status = start(fd);
      seek(fd, request.length);
      return { status, report: parseReport(readAll(fd), state, call.subs?.names ?? []) };
    });
  }
}
