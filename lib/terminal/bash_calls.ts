import { enterDirectory } from "../exec/directory.ts";
import type { InternalCommand } from "../exec/host.ts";
import { quoteAll } from "../bash/quote.ts";
import type { Bytes } from "../os/bytes.ts";
import {
  memoryFile,
  openFile,
  OpenFlags,
  readAll,
  seek,
  withDescriptor,
} from "../os/descriptors.ts";
import { embeddedPath } from "../os/embedded.ts";
import { allEnv, setEnv, unsetEnv } from "../os/environment.ts";
import { findProgram } from "../os/programs.ts";
import { sendSignal, Signal } from "../os/signals.ts";
import { spawn, waitFor } from "../os/spawn.ts";
import { display } from "../library/format/display.ts";
import type { Variant } from "../runtime/types.ts";
import type { Shell } from "../shell/shell.ts";

/** What is bash's own business, and the directory, which is more than a variable. */
const NOT_CARRIED = /^(_|SHLVL|PWD|OLDPWD|PROMPT_COMMAND|PS[0-4])$/;

/** The start of a command line that runs one of the scripts in plugins/bash. */
export function bashScript(name: string, flags: readonly Bytes[] = []): Bytes[] {
  const bash = findProgram("bash") ?? "/bin/bash";
  return [bash, "--norc", ...flags, embeddedPath(`bash/${name}.bash`)];
}

function runAside(argv: readonly Bytes[], answer: number): Bytes {
  const pid = withDescriptor(openFile("/dev/null", OpenFlags.readWrite), (nothing) => {
    const descriptors = new Map([[0, nothing], [1, answer], [2, nothing]]);
    // An interactive bash would cut the user's history file short.
    const environment = new Map([...allEnv(), ["HISTFILE", "/dev/null"]]);
    return spawn({ path: argv[0], argv, descriptors, environment, newSession: true });
  });
  try {
    waitFor(pid);
  } catch (error) {
    sendSignal(-pid, Signal.KILL);
    waitFor(pid, { onSignal() {} });
    throw error;
  }
  seek(answer, 0);
  return readAll(answer);
}

/**
 * Runs bash away from the terminal, where it could only spoil the line. Gives the texts that it
 * prints after zero bytes. What comes before the first is not ours: `$BASH_ENV` may print.
 */
export function askBash(argv: readonly Bytes[]): Bytes[] {
  return withDescriptor(memoryFile("answer"), (answer) => runAside(argv, answer))
    .split("\0").slice(1);
}

function variablesIn(list: Bytes): Map<Bytes, Bytes> {
  const pairs = list.split("\0").map((entry) => /^([^=]*)=?(.*)$/s.exec(entry)!);
  return new Map(pairs.map(([, name, value]) => [name, value]));
}

type Variables = ReadonlyMap<Bytes, Bytes>;

/** Makes the changes that lead from one list of variables to another. */
export function changeEnvironment(before: Variables, after: Variables): void {
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const value = after.get(name);
    if (value === before.get(name) || NOT_CARRIED.test(name)) continue;
    if (value === undefined) unsetEnv(name);
    else setEnv(name, value);
  }
}

/** A report has no second list if the code has ended its bash. */
function carryBack(report: Bytes): void {
  const [before, after] = report.split("\0\0").slice(0, -1).map(variablesIn);
  if (!after) return;
  changeEnvironment(before, after);
  const folder = after.get("PWD");
  if (folder && folder !== before.get("PWD")) enterDirectory(folder, false);
}

/**
 * Has `run` start a bash for `code`, and gives its status. Its changes to the directory and the
 * environment are made here too, but not those of `preparation`, which runs silently before it.
 */
export function callBash(preparation: Bytes, code: Bytes, run: (argv: Bytes[]) => number): number {
  return withDescriptor(memoryFile("report"), (report) => {
    const status = run([
      ...bashScript("call"),
      preparation,
      `/proc/${Deno.pid}/fd/${report}`,
      code,
    ]);
    carryBack(readAll(report));
    return status;
  });
}

/** As a job that Ctrl-Z can stop, since a function may well start an editor. */
function runAsJob(shell: Shell, argv: readonly Bytes[], text: Bytes): number {
  const words = argv.map((text) => [{ kind: "quoted", text } as const]);
  const plan = {
    kind: "command",
    environment: [],
    words,
    external: true,
    redirections: [],
  } as const;
  return shell.executor.run(plan, text);
}

/** A bash function or alias as a command of gsh. */
export function bashCommand(shell: Shell, preparation: Bytes, name: Bytes): InternalCommand {
  // A quoted name would not be taken for an alias.
  const code = (args: Variant[]) => `${name} ${quoteAll(args.map(display))}`.trimEnd();
  return {
    kind: "plugin",
    signature: { parameters: [], variadic: true, type: "Integer" },
    run: (args) => callBash(preparation, code(args), (argv) => runAsJob(shell, argv, code(args))),
    detach: (args) => ({
      argv: [...bashScript("call"), preparation, "/dev/null", code(args)],
      payload: new Uint8Array(),
    }),
  };
}
