/** Element 0 holds the number of a signal that asked the running code to stop, or 0. */
export const pendingSignal: Int32Array<SharedArrayBuffer> = new Int32Array(
  new SharedArrayBuffer(4),
);

/** Unwinds to the prompt after Ctrl-C. `Try` and `Catch` do not stop it. */
export class Interrupt extends Error {
  constructor(readonly signal: number) {
    super("Interrupted");
  }
}

/** Throws if a signal is pending. Whatever can wait or loop for long calls this, after EINTR too. */
export function checkInterrupt(): void {
  if (pendingSignal[0] !== 0) throw new Interrupt(Atomics.exchange(pendingSignal, 0, 0));
}

/** How long the signal watcher may take to tell of a signal that has come, in milliseconds. */
const WATCHER_DELAY = 250;

/** Waits for the news of a signal that has probably come, and tells whether it has. */
export function awaitSignal(): boolean {
  return Atomics.wait(pendingSignal, 0, 0, WATCHER_DELAY) !== "timed-out";
}
