// The kernel frees these locks when their holder dies, so none is ever left behind.
import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags } from "../os/descriptors.ts";
import { makeFolders } from "../os/files.ts";
import { tryLock } from "../os/locks.ts";
import { stateFolder } from "./layout.ts";

const RETRY_MILLISECONDS = 15;

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Locks a file, which it makes, unless someone holds it. */
export function lockIfFree(path: Bytes): Disposable | undefined {
  const fd = openFile(path, OpenFlags.readWrite | OpenFlags.create);
  if (tryLock(fd, "exclusive")) return { [Symbol.dispose]: () => closeDescriptor(fd) };
  closeDescriptor(fd);
  return undefined;
}

/** Waits for the lock of a name. `onWait` is called once, if it has to wait. */
export async function takeLock(name: Bytes, onWait?: () => void): Promise<Disposable> {
  makeFolders(stateFolder("locks"));
  for (let tries = 0;; tries++) {
    const lock = lockIfFree(`${stateFolder("locks")}/${name}`);
    if (lock) return lock;
    if (tries === 0) onWait?.();
    await sleep(RETRY_MILLISECONDS);
  }
}

/**
 * Guards moving plugins and writing the loader. It is never held over a hook, a question or the
 * network, because a starting bash may be waiting for it. No plugin's name starts with a dot.
 */
export function lockStore(): Promise<Disposable> {
  return takeLock(".store");
}
