import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags, withDescriptor } from "../os/descriptors.ts";
import { getEnv, setEnv, unsetEnv } from "../os/environment.ts";
import { Access, canAccess } from "../os/files.ts";
import { enterDescriptor, getUmask, saveEnvironment, setUmask } from "../os/process.ts";

/** Gives a function, to call once, that brings back the directory, the environment and the umask. */
export function saveSurroundings(): () => void {
  const directory = canAccess(".", Access.execute) ? openFile(".", OpenFlags.path) : undefined;
  const [restoreEnvironment, umask] = [saveEnvironment(), getUmask()];
  return () => {
    restoreEnvironment();
    setUmask(umask);
    if (directory !== undefined) withDescriptor(directory, enterDescriptor);
  };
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
