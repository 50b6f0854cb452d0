// The statements `Exec` and `Shell`.
import type { Bytes } from "../../os/bytes.ts";
import { openFile, OpenFlags, poll, withDescriptor } from "../../os/descriptors.ts";
import { changeDirectory, enterFolder } from "../../os/directory.ts";
import { allEnv } from "../../os/environment.ts";
import { Access, canAccess, stat } from "../../os/files.ts";
import { checkInterrupt, pendingSignal, signalCatching } from "../../os/interrupt.ts";
import { describeErrno, Errno, SystemError } from "../../os/libc.ts";
import { Signal } from "../../os/signals.ts";
import { findProgram, waitFor } from "../../os/spawn.ts";
import { ProcessMode } from "../../syntax/modes.ts";
import type { Operations } from "../../runtime/builtin.ts";
import type { GbObject } from "../../runtime/classes.ts";
import { GbError, nullObject } from "../../runtime/errors.ts";
import { attach } from "../../runtime/events.ts";
import { type GbArray, variants } from "../arrays/array.ts";
import { systemFailure } from "../streams/failures.ts";
import { Process } from "./process.ts";
import { ProcessChannel } from "./process_channel.ts";
import { ON_TERMINAL, Wiring } from "./wiring.ts";

/** `System.Shell` */
export const systemShell: { path: Bytes } = { path: "/bin/sh" };

const CONNECTED = ProcessMode.read | ProcessMode.write | ON_TERMINAL;

interface Launch {
  readonly argv: readonly Bytes[];
  /** `NAME=value` strings. */
  readonly environment: GbArray | null;
  readonly mode: number;
  /** Whether `Kill` should reach the program's own children too. */
  readonly isShell: boolean;
}

/** Processes without events that were not waited for. Nothing else would ever reap them. */
const unattended = new Set<Process>();

function reapUnattended(): void {
  for (const process of unattended) {
    if (!process.child!.ending) process.child!.dispatch();
    if (process.child!.ending) unattended.delete(process);
  }
}

function stringsOf(array: GbArray | null): Bytes[] {
  return array ? variants(array).map((item) => item as Bytes) : [];
}

function parseSettings(environment: GbArray | null): Map<Bytes, Bytes | undefined> {
  return new Map(
    stringsOf(environment).map((setting) => {
      const equals = setting.indexOf("=");
      if (equals < 0) return [setting, undefined];
      return [setting.slice(0, equals), setting.slice(equals + 1)];
    }),
  );
}

/** This process's environment with changes. A name without a value is removed. */
function environmentWith(settings: Map<Bytes, Bytes | undefined>): Map<Bytes, Bytes> | undefined {
  if (settings.size === 0) return undefined;
  const all = allEnv();
  for (const [name, value] of settings) {
    if (value === undefined) all.delete(name);
    else all.set(name, value);
  }
  return all;
}

/** Gambas starts a child in the folder that its `PWD` setting names, if there is one. */
function inFolder<T>(folder: Bytes | undefined, action: () => T): T {
  if (folder === undefined || stat(folder)?.kind !== "folder") return action();
  return withDescriptor(openFile(".", OpenFlags.path), (here) => {
    changeDirectory(folder);
    try {
      return action();
    } finally {
      enterFolder(here);
    }
  });
}

function locate(name: Bytes): Bytes {
  const path = name.includes("/") && canAccess(name, Access.execute) ? name : findProgram(name);
  if (path === undefined) throw systemFailure(Errno.ENOENT, `no program is called ${name}`);
  return path;
}

function start({ argv, environment, mode, isShell }: Launch): Process {
  if (argv.length === 0) return new Process(new ProcessChannel({}));
  reapUnattended();
  const path = locate(argv[0]);
  const settings = parseSettings(environment);
  // One that gsh waits for stays in its group, so that it gets the keyboard and Ctrl-C.
  const leadsGroup = isShell && !(mode & (ProcessMode.wait | ProcessMode.to));
  const processGroup = leadsGroup ? 0 : undefined;
  try {
    const options = { path, argv, environment: environmentWith(settings), processGroup };
    const { pid, channel } = inFolder(settings.get("PWD"), () => new Wiring().start(mode, options));
    return new Process(channel, pid, leadsGroup);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    const reason = describeErrno(error.errno);
    throw new GbError(`Cannot run child process: cannot run executable: ${reason}`, 68, path);
  }
}

/** As for a command, Ctrl-C is the program's to take: an editor or a pager goes on after it. */
function waitInForeground({ child }: Process): void {
  if (!child) return;
  const isCtrlC = () => signalCatching.isInteractive && pendingSignal[0] === Signal.INT;
  const ending = waitFor(child.pid, { onSignal: () => isCtrlC() || checkInterrupt() });
  if (ending.state === "exited" && isCtrlC()) {
    Atomics.compareExchange(pendingSignal, 0, Signal.INT, 0);
  }
  child.finish(ending);
}

function run(launch: Launch, owner: GbObject | null, name: Bytes): Process {
  const process = start(launch);
  if (owner && name !== "") {
    attach(process, owner, name);
    process.Blocking = false;
  }
  if (launch.mode & ProcessMode.wait) {
    if (launch.mode & CONNECTED) process.Wait();
    else waitInForeground(process);
  } else if (process.child && name === "" && !(launch.mode & CONNECTED)) unattended.add(process);
  return process;
}

/** All that the program writes to its output. As in Gambas, its error output is dropped. */
function capture(launch: Launch): Bytes {
  const process = start({ ...launch, mode: launch.mode | ProcessMode.to });
  const pipes = process.channel as ProcessChannel;
  try {
    pipes.closeInput();
    for (; pipes.output.fd !== undefined; pipes.pull()) {
      checkInterrupt();
      poll(pipes.requests());
    }
    const output = pipes.output.take();
    process.Wait();
    return output;
  } finally {
    pipes.close();
    process.child?.abandon();
  }
}

function exec(command: GbArray | null, environment: GbArray | null, mode: number): Launch {
  return { argv: stringsOf(command ?? nullObject()), environment, mode, isShell: false };
}

function shell(command: Bytes, environment: GbArray | null, mode: number): Launch {
  const argv = command === "" ? [] : [systemShell.path, "-c", command];
  return { argv, environment, mode, isShell: true };
}

function statements<C>(
  name: string,
  type: string,
  describe: (command: C, environment: GbArray | null, mode: number) => Launch,
): Operations {
  const parameters = `Command As ${type}, Environment As String[], Mode As Integer`;
  return {
    [name]: {
      [`(${parameters}, Owner As Object, Name As String) As Process`]: (
        command: C,
        environment: GbArray | null,
        mode: number,
        owner: GbObject | null,
        eventName: Bytes,
      ) => run(describe(command, environment, mode), owner, eventName),
    },
    [`${name}To`]: {
      [`(${parameters}) As String`]: (command: C, environment: GbArray | null, mode: number) =>
        capture(describe(command, environment, mode)),
    },
  };
}

export const PROCESS_OPERATIONS: Operations = {
  ...statements("Exec", "String[]", exec),
  ...statements("Shell", "String", shell),
};
