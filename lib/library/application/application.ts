// The classes Application, Args and Env.
import type { Bytes } from "../../os/bytes.ts";
import { currentDirectory } from "../../os/directory.ts";
import { allEnv, getEnv, setEnv } from "../../os/environment.ts";
import { realPath, stat } from "../../os/files.ts";
import { priority, setPriority } from "../../os/machine.ts";
import { type GbClass, NativeClass } from "../../runtime/classes.ts";
import { badArgument, GbError } from "../../runtime/errors.ts";
import type { Detached } from "../../runtime/plan.ts";
import type { Variant } from "../../runtime/types.ts";
import { stringArray } from "../arrays/array.ts";
import { attempt } from "../streams/failures.ts";
import { nameOf, splitPath } from "../files/paths.ts";
import type { Callable } from "../../runtime/callable.ts";

/** What `Args` lists: the script's name, then its arguments. */
export const programArguments: { values: readonly Bytes[] } = { values: [] };

/** Runs `action` with other values for `$0`, `$1`… */
export function withArguments<T>(args: readonly Bytes[], action: () => T): T {
  const outer = programArguments.values;
  programArguments.values = args;
  try {
    return action();
  } finally {
    programArguments.values = outer;
  }
}

/** What only the shell knows about the running code. The shell fills it in. */
export const runningProgram: {
  /** A class written in gsh, by its name. */
  findClass(name: Bytes): GbClass | undefined;
  /** A sub of the running code, or a stored one. */
  findSub(name: Bytes): Callable | undefined;
  /** The class of the script's own subs and variables. */
  startup: GbClass | null;
  /** A child process that calls `runTask` with copies of these values. */
  detachTask?(values: Variant[]): Detached;
  isTask: boolean;
  /** It is a Gambas program whose own code notices when it drops an object. */
  tracksObjects?: boolean;
} = { findClass: () => undefined, findSub: () => undefined, startup: null, isTask: false };

/** The members of a class that is a list of strings. */
const LIST_MEMBERS = [
  "Static Copy() As String[]",
  "Static _next() As String",
  "Static Read Count As Integer",
  "Static Read Max As Integer",
];

function allArguments(): Bytes[] {
  return programArguments.values.map((_, index) => argument(index));
}

/** A `Sub Main` file sees its name without the folder, as it does under `gbs3`. */
function argument(index: number): Bytes {
  const value = programArguments.values[index] ?? "";
  return index === 0 && runningProgram.startup ? nameOf(value) : value;
}

export const ARGS: NativeClass = new NativeClass({
  name: "Args",
  help: "The script's name, at index 0, and its arguments.",
  members: [
    ...LIST_MEMBERS,
    "Static _get(Index As Integer) As String",
    "Static Read All As String[]",
  ],
  statics: {
    _get: (index: number) => index < 0 ? badArgument() : argument(index),
    [Symbol.iterator]: () => allArguments().values(),
    Copy: () => stringArray(allArguments()),
    get All() {
      return stringArray(allArguments());
    },
    get Count() {
      return programArguments.values.length;
    },
    get Max() {
      return programArguments.values.length - 1;
    },
  },
});

function setVariable(value: Bytes, name: Bytes): void {
  if (/^$|[=\0]/.test(name)) {
    throw new GbError("Bad argument", 20, `"${name}" cannot name an environment variable`);
  }
  setEnv(name, value);
}

export const ENV: NativeClass = new NativeClass({
  name: "Env",
  help: "The environment, by name. For Each gives the names, and Copy() NAME=value strings.",
  members: [
    ...LIST_MEMBERS,
    "Static _get(Key As String) As String",
    "Static _put(Value As String, Key As String)",
  ],
  statics: {
    _get: (name: Bytes) => getEnv(name) ?? "",
    _put: setVariable,
    [Symbol.iterator]: () => allEnv().keys(),
    Copy: () => stringArray([...allEnv()].map((pair) => pair.join("="))),
    get Count() {
      return allEnv().size;
    },
    get Max() {
      return allEnv().size - 1;
    },
  },
});

function scriptPath(): Bytes {
  return programArguments.values[0] ?? "gsh";
}

/** The script's folder, or the current one for code that has no file. */
function scriptFolder(): Bytes {
  const path = scriptPath();
  const isFile = stat(path)?.kind === "file";
  return attempt(() => isFile ? splitPath(realPath(path)).folder : currentDirectory());
}

export const APPLICATION: NativeClass = new NativeClass({
  name: "Application",
  help: "The running script and its process.",
  members: [
    "Static Daemon As Boolean",
    "Static Priority As Integer",
    "Static Read Args As Object",
    "Static Read Dir As String",
    "Static Read Env As Object",
    "Static Read Handle As Integer",
    "Static Read Id As Integer",
    "Static Read Name As String",
    "Static Read ParentHandle As Integer",
    "Static Read Path As String",
    "Static Read Startup As Class",
    "Static Read Task As Boolean",
    "Static Read Title As String",
    "Static Read Version As String",
  ],
  statics: {
    Args: ARGS,
    Env: ENV,
    Handle: Deno.pid,
    Id: Deno.pid,
    // What Gambas gives every script.
    Title: "Gambas Script",
    Version: "0.0.1",
    get Daemon() {
      return false;
    },
    set Daemon(daemon: boolean) {
      if (!daemon) return;
      const hint = "start the script with setsid or nohup";
      throw new GbError("Application.Daemon is not supported by gsh", -1, hint);
    },
    get Priority() {
      return priority();
    },
    set Priority(nice: number) {
      attempt(() => setPriority(nice));
    },
    get Dir() {
      return attempt(currentDirectory);
    },
    get Name() {
      return splitPath(scriptPath()).base || nameOf(scriptPath());
    },
    get ParentHandle() {
      return Deno.ppid;
    },
    get Path() {
      return scriptFolder();
    },
    get Startup() {
      return runningProgram.startup;
    },
    get Task() {
      return runningProgram.isTask;
    },
  },
});
