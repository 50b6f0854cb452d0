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

/** What runs when a signal comes, in place of an `Interrupt`: the code of `trap`, or a component's. */
export const signalHandlers = new Map<number, () => void>();

export type SignalAction = (() => void) | "ignore" | "default";

/** How the library asks for signals to be caught. A shell fills it in. */
export const signalCatching: {
  isInteractive: boolean;
  handle(signal: number, action: SignalAction): void;
  /** The process is about to have a file or a child that must not outlast it. */
  needCleanUp(): void;
} = { isInteractive: false, handle() {}, needCleanUp() {} };

/** Acts on a pending signal. Whatever can wait or loop for long calls this, after EINTR too. */
export function checkInterrupt(): void {
  if (pendingSignal[0] === 0) return;
  const signal = Atomics.exchange(pendingSignal, 0, 0);
  const handler = signalHandlers.get(signal);
  if (!handler) throw new Interrupt(signal);
  handler();
}

/** How long the signal watcher may take to tell of a signal that has come, in milliseconds. */
const WATCHER_DELAY = 250;

/** Waits for the news of a signal that has probably come, and tells whether it has. */
export function awaitSignal(): boolean {
  return Atomics.wait(pendingSignal, 0, 0, WATCHER_DELAY) !== "timed-out";
}

/** Only by waiting does a process learn what others have done, so it need not look in between. */
export const waits = { count: 0 };

/** Whatever waits for input, a process or the clock calls this. */
export function noteWait(): void {
  waits.count = (waits.count + 1) & 0x3fff_ffff;
}
