import { type Bytes, upperCase } from "./bytes.ts";
import { Errno, errno, fromCString, libc, SystemError } from "./libc.ts";

const actions = libc({
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  // Any function that ignores its argument and changes nothing can serve as an empty handler.
  getpid: { type: "pointer" },
});
const sending = libc({
  kill: { parameters: ["i32", "i32"], result: "i32" },
  strsignal: { parameters: ["i32"], result: "pointer" },
});

/** Signal numbers, which x86-64 and arm64 share. */
export const Signal = {
  HUP: 1,
  INT: 2,
  QUIT: 3,
  ILL: 4,
  TRAP: 5,
  ABRT: 6,
  BUS: 7,
  FPE: 8,
  KILL: 9,
  USR1: 10,
  SEGV: 11,
  USR2: 12,
  PIPE: 13,
  ALRM: 14,
  TERM: 15,
  STKFLT: 16,
  CHLD: 17,
  CONT: 18,
  STOP: 19,
  TSTP: 20,
  TTIN: 21,
  TTOU: 22,
  URG: 23,
  XCPU: 24,
  XFSZ: 25,
  VTALRM: 26,
  PROF: 27,
  WINCH: 28,
  IO: 29,
  PWR: 30,
  SYS: 31,
} as const;

const LAST_SIGNAL = 64;

/** The signals with which a terminal stops a process. */
export const STOP_SIGNALS: readonly number[] = [Signal.TSTP, Signal.TTIN, Signal.TTOU];

/** The number for `TERM`, `sigterm` or `15`. */
export function signalNamed(name: Bytes): number | undefined {
  if (/^\d+$/.test(name)) return Number(name) <= LAST_SIGNAL ? Number(name) : undefined;
  const wanted = upperCase(name).replace(/^SIG/, "");
  return Object.entries(Signal).find(([known]) => known === wanted)?.[1];
}

export function signalName(signal: number): Bytes | undefined {
  return Object.entries(Signal).find(([, number]) => number === signal)?.[0];
}

/** "Terminated", "Segmentation fault"… */
export function describeSignal(signal: number): Bytes {
  return fromCString(sending().strsignal(signal));
}

/** Signals a process, or the group `-pid`. Gives false if there is none. */
export function sendSignal(pid: number, signal: number): boolean {
  if (sending().kill(pid, signal) === 0) return true;
  if (errno() === Errno.ESRCH) return false;
  throw new SystemError(errno(), `signal process ${pid}`);
}

/** What a process does with a signal. Programs that it starts keep only "ignore". */
export type Disposition =
  | "default"
  | "ignore"
  /** Nothing happens. */
  | "absorb"
  /** A blocking call of the thread that receives it fails with EINTR. */
  | "wake"
  /** As "wake", and then the disposition becomes "default", which tells that the signal came. */
  | "wakeOnce";

/** `struct sigaction` in 8-byte words: the handler, a mask of 16 words, the flags, a spare. */
const ACTION = { words: 19, handler: 0, flags: 17 } as const;
const SIG_DFL = 0n;
const SIG_IGN = 1n;
const SA_SIGINFO = 4n;
const HANDLER_FLAGS = { absorb: 0x1000_0000n, wake: 0n, wakeOnce: 0x8000_0000n } as const;

let action: BigUint64Array<ArrayBuffer> | undefined;

export function setDisposition(signal: number, disposition: Disposition): void {
  (action ??= new BigUint64Array(ACTION.words)).fill(0n);
  if (disposition === "ignore") action[ACTION.handler] = SIG_IGN;
  else if (disposition !== "default") {
    action[ACTION.handler] = emptyHandler();
    action[ACTION.flags] = HANDLER_FLAGS[disposition];
  }
  actions().sigaction(signal, action, null);
}

/** `handler` is the address of a C function, which is given the signal's `siginfo_t`. */
export function setNativeHandler(signal: number, handler: bigint): void {
  (action ??= new BigUint64Array(ACTION.words)).fill(0n);
  action[ACTION.handler] = handler;
  action[ACTION.flags] = SA_SIGINFO;
  actions().sigaction(signal, action, null);
}

/** The low halves of two actions, read without the cost of a bigint. */
let deferral: { noting: Uint32Array<ArrayBuffer>; old: Uint32Array<ArrayBuffer> } | undefined;

/** Puts off a Ctrl-Z until `body` has ended. SIGSTOP cannot be put off. */
export function withoutStopping<T>(body: () => T): T {
  if (!deferral) {
    const noting = new BigUint64Array(ACTION.words);
    noting[ACTION.handler] = emptyHandler();
    noting[ACTION.flags] = HANDLER_FLAGS.wakeOnce | HANDLER_FLAGS.absorb;
    deferral = { noting: new Uint32Array(noting.buffer), old: new Uint32Array(ACTION.words * 2) };
  }
  const { noting, old } = deferral;
  const isDefault = () => old[0] === 0 && old[1] === 0;
  actions().sigaction(Signal.TSTP, noting, old);
  if (!isDefault()) return actions().sigaction(Signal.TSTP, old, null), body();
  try {
    return body();
  } finally {
    actions().sigaction(Signal.TSTP, old.fill(0), old);
    if (isDefault()) sendSignal(Deno.pid, Signal.TSTP);
  }
}

export function dispositionOf(signal: number): "default" | "ignore" | "handled" {
  actions().sigaction(signal, null, action ??= new BigUint64Array(ACTION.words));
  const handler = action[ACTION.handler];
  return handler === SIG_DFL ? "default" : handler === SIG_IGN ? "ignore" : "handled";
}

function emptyHandler(): bigint {
  return Deno.UnsafePointer.value(actions().getpid);
}

/** Gives a function that makes a signal's disposition what it is now. */
export function saveDisposition(signal: number): () => void {
  const saved = new BigUint64Array(ACTION.words);
  actions().sigaction(signal, null, saved);
  return () => void actions().sigaction(signal, saved, null);
}

/** Calls `body` with some signals ignored, so that the programs it starts ignore them too. */
export function whileIgnoring<T>(signals: readonly number[], body: () => T): T {
  const restorers = signals.map(saveDisposition);
  for (const signal of signals) setDisposition(signal, "ignore");
  try {
    return body();
  } finally {
    for (const restore of restorers) restore();
  }
}

/** Ends this process by a signal, so that its parent can tell that from an exit status. */
export function dieOf(signal: number): never {
  setDisposition(signal, "default");
  if (!STOP_SIGNALS.includes(signal)) sendSignal(Deno.pid, signal);
  Deno.exit(128 + signal);
}
