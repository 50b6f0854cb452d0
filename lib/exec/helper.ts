// `gsh --helper FD`: a process that does the waiting that the shell's own thread must not do.
import type { Bytes } from "../os/bytes.ts";
import { openFile, readAll, withDescriptor, writeAll } from "../os/descriptors.ts";
import { SystemError } from "../os/libc.ts";
import { rearrange, replaceProcess } from "../os/spawn.ts";
import { CannotRun, type Program, startProgram } from "./program.ts";
import type { Fifo } from "./streams/redirect.ts";
import { Relay, type RelayEnds, serve } from "./streams/relay.ts";
import { type Limits, setLimits } from "./limits.ts";

export type HelperTask =
  /** Serves relays, on descriptors that it inherits. */
  | { readonly relays: readonly RelayEnds[] }
  /** Opens named pipes onto descriptors, takes limits, and then becomes a program. */
  | {
    readonly fifos: readonly (readonly [Fifo, number[]])[];
    readonly limits: Limits;
    readonly program: Program;
  };

/** Reads its task, as JSON, from a descriptor. */
export function serveHelper(fd: number): never {
  const task: HelperTask = JSON.parse(withDescriptor(fd, readAll));
  if ("relays" in task) {
    const relays = task.relays.map((ends) => new Relay(ends));
    serve(relays);
    const failure = relays.find((relay) => relay.failure)?.failure;
    return failure ? fail(failure, 1) : Deno.exit(0);
  }
  try {
    const descriptors = new Map(task.fifos.flatMap(([{ path, flags }, targets]) => {
      const opened = openFile(path, flags);
      return targets.map((target) => [target, opened] as const);
    }));
    rearrange(descriptors);
    return startProgram(
      task.program,
      (program) => replaceProcess(program, () => setLimits(task.limits)),
    );
  } catch (error) {
    if (!(error instanceof CannotRun || error instanceof SystemError)) throw error;
    fail(error.message, error instanceof CannotRun ? error.status : 1);
  }
}

function fail(message: Bytes, status: number): never {
  writeAll(2, `gsh: ${message}\n`);
  Deno.exit(status);
}
