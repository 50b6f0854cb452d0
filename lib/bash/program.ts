import type { Bytes } from "../os/bytes.ts";
import { isExecutable } from "../os/files.ts";
import { findProgram } from "../os/spawn.ts";

/** The bash on `PATH`, or else the system's. */
export function bashPath(): Bytes {
  const path = findProgram("bash") ?? "/bin/bash";
  if (!isExecutable(path)) throw new Error("bash is not installed");
  return path;
}
