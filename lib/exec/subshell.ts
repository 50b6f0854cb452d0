import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags } from "../os/descriptors.ts";
import { environmentChanges, getEnv, setEnv, unsetEnv } from "../os/environment.ts";
import { Access, canAccess } from "../os/files.ts";
import { enterDescriptor, getUmask, saveEnvironment, setUmask } from "../os/process.ts";
import { Quit } from "../runtime/errors.ts";

/** Runs `body` as if in a process of its own: `exit` ends only it, and what it changes is undone. */
export function inSubshell(body: () => number): number {
  const directory = canAccess(".", Access.execute) ? openFile(".", OpenFlags.path) : undefined;
  const [restoreEnvironment, umask] = [saveEnvironment(), getUmask()];
  try {
    return body();
  } catch (error) {
    if (error instanceof Quit) return error.status;
    throw error;
  } finally {
    restoreEnvironment();
    environmentChanges.count++;
    setUmask(umask);
    if (directory !== undefined) {
      enterDescriptor(directory);
      closeDescriptor(directory);
    }
  }
}

/** Runs `body` with some environment variables set. */
export function withEnvironment<T>(variables: ReadonlyMap<Bytes, Bytes>, body: () => T): T {
  const saved = [...variables.keys()].map((name) => [name, getEnv(name)] as const);
  try {
    for (const [name, value] of variables) setEnv(name, value);
    return body();
  } finally {
    for (const [name, value] of saved) value === undefined ? unsetEnv(name) : setEnv(name, value);
  }
}
