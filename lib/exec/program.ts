// What becomes of a name that is left to PATH: the file to run, or why there is none.
import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags, readSome, withDescriptor } from "../os/descriptors.ts";
import { isExecutable, stat } from "../os/files.ts";
import { selfArgv } from "../os/launch.ts";
import { describeErrno, Errno, SystemError } from "../os/libc.ts";
import { findForbiddenProgram, findProgram, programNames } from "../os/programs.ts";
import { releaseFile } from "../library/files/file_channel.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import type { ExecHost } from "./host.ts";

const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;

const BRANCHING = "write If ... Then, Else If, Else and Endif";

/** What to use in place of bash's built-in commands. */
const BASH_HABITS = new Map([
  ["history", "use 'hist'"],
  ["local", "'Dim name As String' declares a variable"],
  ["logout", "use 'exit'"],
  ["then", BRANCHING],
  ["elif", BRANCHING],
  ["fi", BRANCHING],
]);

export class CannotRun extends Error {
  constructor(readonly status: number, message: Bytes) {
    super(message);
  }
}

export interface Program {
  readonly path: Bytes;
  readonly argv: readonly Bytes[];
}

/** Finds the file for a command line. Throws `CannotRun`. */
export function locate(argv: readonly Bytes[], host: ExecHost, searchPath?: Bytes): Program {
  const [name] = argv;
  if (name.includes("/")) return { path: name, argv };
  const path = findProgram(name, searchPath) ?? findForbiddenProgram(name, searchPath);
  if (path !== undefined) return { path, argv };
  const habit = name.startsWith("%") ? `write 'fg ${shortened(name)}'` : BASH_HABITS.get(name);
  const hint = habit || didYouMean(name, [...host.commandNames(), ...programNames().sort()]);
  throw new CannotRun(NOT_FOUND, withHint(`${shortened(name) || "''"}: command not found`, hint));
}

/** Throws the `CannotRun` that starting it would, as far as that can be told beforehand. */
export function refuseUnrunnable({ path }: Program): void {
  if (isExecutable(path)) return;
  throw explain(new SystemError(stat(path) ? Errno.EACCES : Errno.ENOENT, `run ${path}`), path);
}

/** Calls `start`, again with a shell if the file is a script without `#!`. Throws `CannotRun`. */
export function startProgram<T>(program: Program, start: (program: Program) => T): T {
  releaseFile(program.path);
  try {
    return start(program);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    const { path, argv } = program;
    if (error.errno !== Errno.ENOEXEC || firstLine(path).includes("\0")) throw explain(error, path);
    const shell = path.endsWith(".gsh") ? selfArgv() : ["/bin/sh"];
    return start({ path: shell[0], argv: [...shell, path, ...argv.slice(1)] });
  }
}

function explain(error: SystemError, path: Bytes): CannotRun {
  const kind = stat(path)?.kind;
  const name = shortened(path);
  if (error.errno === Errno.ENOENT && kind === "file") {
    const interpreter = /^#! *([^ \t]+)/.exec(firstLine(path))?.[1];
    const missing = interpreter?.endsWith("\r")
      ? "its #! line ends with a carriage return"
      : `its interpreter ${interpreter ? `${interpreter} ` : ""}does not exist`;
    return new CannotRun(NOT_FOUND, `${name}: ${missing}`);
  }
  const reason = error.action !== `run ${path}`
    ? error.message
    : describeErrno(kind === "folder" ? Errno.EISDIR : error.errno);
  const status = error.errno === Errno.ENOENT ? NOT_FOUND : NOT_EXECUTABLE;
  return new CannotRun(status, `${name}: ${reason}`);
}

function firstLine(path: Bytes): Bytes {
  try {
    return withDescriptor(openFile(path, OpenFlags.read), (fd) => readSome(fd, 256)).split("\n")[0];
  } catch (error) {
    if (error instanceof SystemError) return "";
    throw error;
  }
}

/** A message must fit in a pipe that nobody reads yet. */
function shortened(name: Bytes): Bytes {
  return name.length > 1000 ? `${name.slice(0, 1000)}...` : name;
}
