import { type Bytes, toCString } from "./bytes.ts";
import { closeDescriptor, duplicate, duplicateTo, OpenFlags, toCPath } from "./descriptors.ts";
import { environmentPointer } from "./environment.ts";
import { checkInterrupt, noteWait } from "./interrupt.ts";
import { Errno, errno, libc, SystemError } from "./libc.ts";
import { dispositionOf, setDisposition, Signal, STOP_SIGNALS } from "./signals.ts";

export { findProgram, programNames } from "./programs.ts";

const starting = libc({
  posix_spawn: {
    parameters: ["buffer", "buffer", "buffer", "buffer", "buffer", "pointer"],
    result: "i32",
  },
  posix_spawnattr_setflags: { parameters: ["buffer", "i16"], result: "i32" },
  posix_spawnattr_setsigdefault: { parameters: ["buffer", "buffer"], result: "i32" },
  waitpid: { parameters: ["i32", "buffer", "i32"], result: "i32" },
});
const arranging = libc({
  posix_spawn_file_actions_adddup2: { parameters: ["buffer", "i32", "i32"], result: "i32" },
  posix_spawn_file_actions_addclose: { parameters: ["buffer", "i32"], result: "i32" },
  posix_spawn_file_actions_destroy: { parameters: ["buffer"], result: "i32" },
});
const grouping = libc({
  posix_spawn_file_actions_addopen: {
    parameters: ["buffer", "i32", "buffer", "i32", "u32"],
    result: "i32",
  },
  posix_spawnattr_setpgroup: { parameters: ["buffer", "i32"], result: "i32" },
  // Since glibc 2.35.
  posix_spawn_file_actions_addtcsetpgrp_np: {
    parameters: ["buffer", "i32"],
    result: "i32",
    optional: true,
  },
});
const replacing = libc({ execv: { parameters: ["buffer", "buffer"], result: "i32" } });

/** In `descriptors`: the program starts with this descriptor closed. */
export const CLOSED = -1;

export interface SpawnOptions {
  readonly path: Bytes;
  readonly argv: readonly Bytes[];
  /** The whole environment. By default, this process's. */
  readonly environment?: ReadonlyMap<Bytes, Bytes>;
  /**
   * From the program's descriptor to ours, or to `CLOSED`. It also inherits those that gsh itself
   * inherited, 0, 1 and 2 among them.
   */
  readonly descriptors?: ReadonlyMap<number, number>;
  /** A group to join, or 0 for a new one. By default, this process's. */
  readonly processGroup?: number;
  /** A terminal to give to that group, where libc can do so before the program runs. */
  readonly terminal?: number;
  /** Starts a session of its own, without a terminal. */
  readonly newSession?: boolean;
  /** Starts a session of its own, whose controlling terminal has this path. */
  readonly sessionTerminal?: Bytes;
}

const SPAWN = { setGroup: 0x02, setDefaults: 0x04, setMask: 0x08, setSession: 0x80 } as const;

/** Deno ignores SIGPIPE, and `posix_spawn` would ignore the two signals that libc keeps. */
const ALWAYS_DEFAULT = [Signal.PIPE, 32, 33];

/** glibc's `posix_spawnattr_t` and `posix_spawn_file_actions_t` start out as zeros. */
let scratch: Record<"attributes" | "actions" | "defaults" | "result", Int32Array<ArrayBuffer>>;

function prepare(): typeof scratch {
  if (scratch) return scratch;
  // If gsh's caller left SIGCHLD ignored, no child's status could be had.
  if (dispositionOf(Signal.CHLD) === "ignore") setDisposition(Signal.CHLD, "default");
  const words = (count: number) => new Int32Array(new ArrayBuffer(count * 4));
  return scratch = {
    attributes: words(84),
    actions: words(20),
    defaults: words(32),
    result: words(1),
  };
}

/** Starts a program and gives its process id. Throws a `SystemError` if it cannot be run. */
export function spawn(options: SpawnOptions): number {
  const { attributes, actions, result } = prepare();
  const { path, argv, environment, descriptors, terminal, sessionTerminal } = options;
  const file = toCPath(path);
  const variables = environment && stringTable([...environment].map((pair) => pair.join("=")));
  const copies: number[] = [];
  try {
    setAttributes(options);
    if (terminal !== undefined) {
      grouping().posix_spawn_file_actions_addtcsetpgrp_np?.(actions, terminal);
    }
    if (sessionTerminal !== undefined) acquireTerminal(sessionTerminal, copies);
    if (descriptors?.size) arrange(descriptors, copies);
    const table = variables ? Deno.UnsafePointer.of(variables) : environmentPointer();
    const failure = starting()
      .posix_spawn(result, file, actions, attributes, stringTable(argv), table);
    // Only its address was passed, which would not have kept the table alive.
    variables?.fill(0);
    if (failure !== 0) throw new SystemError(failure, `run ${path}`);
    return result[0];
  } finally {
    if (actions[0] !== 0) arranging().posix_spawn_file_actions_destroy(actions);
    actions.fill(0);
    copies.forEach(closeDescriptor);
  }
}

/** A session's leader gets its terminal by opening it. A spare number keeps that out of the way. */
function acquireTerminal(path: Bytes, copies: number[]): void {
  const spare = duplicate(0);
  copies.push(spare);
  const { actions } = scratch;
  grouping().posix_spawn_file_actions_addopen(
    actions,
    spare,
    toCPath(path),
    OpenFlags.readWrite,
    0,
  );
  arranging().posix_spawn_file_actions_addclose(actions, spare);
}

function setAttributes(options: SpawnOptions): void {
  const { processGroup, sessionTerminal, newSession = sessionTerminal !== undefined } = options;
  const { attributes, defaults } = scratch;
  const ownGroup = processGroup !== undefined;
  // In the group of a shell that ignores Ctrl-Z, a program must ignore it too.
  const signals = ownGroup || newSession ? [...ALWAYS_DEFAULT, ...STOP_SIGNALS] : ALWAYS_DEFAULT;
  defaults.fill(0);
  for (const signal of signals) defaults[(signal - 1) >> 5] |= 1 << (signal - 1);
  starting().posix_spawnattr_setsigdefault(attributes, defaults);
  if (ownGroup) grouping().posix_spawnattr_setpgroup(attributes, processGroup);
  const placing = newSession ? SPAWN.setSession : ownGroup ? SPAWN.setGroup : 0;
  starting().posix_spawnattr_setflags(attributes, SPAWN.setDefaults | SPAWN.setMask | placing);
}

/** A source whose own number is also a target is first copied out of the way, into `copies`. */
function withoutClashes(descriptors: ReadonlyMap<number, number>, copies: number[]) {
  return [...descriptors].map(([target, source]) => {
    while (descriptors.has(source)) copies.push(source = duplicate(source));
    return [target, source];
  });
}

function arrange(descriptors: ReadonlyMap<number, number>, copies: number[]): void {
  const { actions } = scratch;
  const add = arranging();
  for (const [target, source] of withoutClashes(descriptors, copies)) {
    const failure = source === CLOSED
      ? add.posix_spawn_file_actions_addclose(actions, target)
      : add.posix_spawn_file_actions_adddup2(actions, source, target);
    if (failure !== 0) throw new SystemError(failure, `use descriptor ${target}`);
  }
}

/** A C array of strings in one buffer: the addresses, a null, then the bytes. */
function stringTable(strings: readonly Bytes[]): Uint8Array<ArrayBuffer> {
  const start = (strings.length + 1) * 8;
  const text = toCString(strings.join("\0"));
  const buffer = new ArrayBuffer(start + text.length);
  const table = new Uint8Array(buffer);
  table.set(text, start);
  const addresses = new BigUint64Array(buffer, 0, strings.length);
  let address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(table)) + BigInt(start);
  strings.forEach((string, i) => {
    if (string.includes("\0")) throw new SystemError(Errno.EINVAL, "pass a zero byte to a program");
    addresses[i] = address;
    address += BigInt(string.length + 1);
  });
  return table;
}

/** Gives this process a program's descriptors. They may replace Deno's own, so it cannot go on. */
export function rearrange(descriptors: ReadonlyMap<number, number>): void {
  for (const [target, source] of withoutClashes(descriptors, [])) {
    if (source === CLOSED) closeDescriptor(target);
    else duplicateTo(source, target);
  }
}

/** Turns this process into a program, or throws a `SystemError`. Nothing is allocated after `last`. */
export function replaceProcess(
  { path, argv }: Pick<SpawnOptions, "path" | "argv">,
  last?: () => void,
): never {
  const [file, table, { execv }] = [toCPath(path), stringTable(argv), replacing()];
  setDisposition(Signal.PIPE, "default");
  last?.();
  execv(file, table);
  const failure = errno();
  setDisposition(Signal.PIPE, "ignore");
  throw new SystemError(failure, `run ${path}`);
}

/** What has become of a child. */
export interface ProcessChange {
  readonly state: "exited" | "killed" | "stopped" | "running";
  /** The signal that killed or stopped it, or 0. */
  readonly signal: number;
  /** As a shell gives it: the exit code, or 128 plus the signal. */
  readonly status: number;
}

export interface WaitOptions {
  /** False gives undefined at once if nothing has happened. */
  readonly block?: boolean;
  /** Also tells when the child stops or goes on. */
  readonly stops?: boolean;
  /** Called when a signal breaks the wait. By default, Ctrl-C throws. */
  readonly onSignal?: () => void;
}

const WNOHANG = 1;
const WUNTRACED_WCONTINUED = 2 | 8;

/** Waits for a child to end, and reaps it. */
export function waitFor(pid: number, options?: WaitOptions & { block?: true }): ProcessChange;
export function waitFor(pid: number, options: WaitOptions): ProcessChange | undefined;
export function waitFor(pid: number, options: WaitOptions = {}): ProcessChange | undefined {
  const { block = true, stops = false, onSignal = checkInterrupt } = options;
  if (block) noteWait();
  const { result } = prepare();
  const flags = (block ? 0 : WNOHANG) | (stops ? WUNTRACED_WCONTINUED : 0);
  for (;;) {
    const found = starting().waitpid(pid, result, flags);
    if (found >= 0) return found === 0 ? undefined : decodeChange(result[0]);
    if (errno() !== Errno.EINTR) throw new SystemError(errno(), `wait for process ${pid}`);
    onSignal();
  }
}

function decodeChange(word: number): ProcessChange {
  const [low, high] = [word & 0x7f, (word >> 8) & 0xff];
  if (word === 0xffff) return { state: "running", signal: 0, status: 0 };
  if (low === 0) return { state: "exited", signal: 0, status: high };
  if (low === 0x7f) return { state: "stopped", signal: high, status: 128 + high };
  return { state: "killed", signal: low, status: 128 + low };
}
