// Asks bash for what only bash can tell. Git and hooks go through zx, which is slow to load.
import { type Bytes, fromBuffer, toBuffer, toText } from "../os/bytes.ts";
import { isExecutable } from "../os/files.ts";
import { findProgram } from "../os/programs.ts";

/** The bash on `PATH`, or else the system's. */
export function bashPath(): Bytes {
  const path = findProgram("bash") ?? "/bin/bash";
  if (!isExecutable(path)) throw new Error("bash is not installed");
  return path;
}

/** Deno and zx start no program from a directory that is gone, as an updated plugin's is. */
export function isDirectoryGone(): boolean {
  try {
    Deno.cwd();
    return false;
  } catch {
    return true;
  }
}

export interface BashOptions {
  readonly flags?: readonly string[];
  /** Gives bash the user's environment, directory and stderr. Otherwise it has none of them. */
  readonly asUser?: boolean;
}

/** Runs a script of any length, which bash reads on stdin, and gives what it prints. */
export async function runBash(
  script: Bytes,
  { flags = [], asUser = false }: BashOptions = {},
): Promise<{ stdout: Bytes; stderr: Bytes }> {
  const child = new Deno.Command(toText(bashPath()), {
    args: ["--norc", ...flags],
    stdin: "piped",
    stdout: "piped",
    stderr: asUser ? "inherit" : "piped",
    clearEnv: !asUser,
    ...asUser && !isDirectoryGone() ? {} : { cwd: "/" },
  }).spawn();
  // Bash may end before it has read all.
  const fed = new Blob([toBuffer(script)]).stream().pipeTo(child.stdin).catch(() => {});
  const [output] = await Promise.all([child.output(), fed]);
  return { stdout: fromBuffer(output.stdout), stderr: asUser ? "" : fromBuffer(output.stderr) };
}
