// A child gsh takes as long to start as a hundred programs, so one that has run a stage of a
// foreground job waits for another. It gets each over a socket, and answers with the status.
import type { Bytes } from "../../os/bytes.ts";
import {
  closeDescriptor,
  duplicate,
  duplicateTo,
  isReadable,
  openFile,
  OpenFlags,
  readAll,
  withDescriptor,
} from "../../os/descriptors.ts";
import { changeDirectory } from "../../os/directory.ts";
import { allEnv, environmentChanges, setEnv, unsetEnv } from "../../os/environment.ts";
import { checkInterrupt } from "../../os/interrupt.ts";
import { receiveByte, receiveNow, sendNow, socketPair } from "../../os/local_socket.ts";
import { enterDescriptor, getUmask, setUmask } from "../../os/process.ts";
import { type ProcessChange, spawn, waitFor, type WaitOptions } from "../../os/spawn.ts";
import type { Plumbing } from "../streams/plumbing.ts";
import type { Detached } from "../../runtime/plan.ts";

const MOST_IDLE = 4;

/** The environment as JSON, and the count of its changes then. */
const known = { text: "", changes: -1 };

function environmentText(more: ReadonlyMap<Bytes, Bytes>): Bytes {
  if (more.size > 0) return JSON.stringify([...allEnv(), ...more]);
  if (known.changes !== environmentChanges.count) known.text = JSON.stringify([...allEnv()]);
  known.changes = environmentChanges.count;
  return known.text;
}

function takeEnvironment(text: Bytes): void {
  if (text === environmentText(new Map())) return;
  const [old, wanted] = [allEnv(), new Map<Bytes, Bytes>(JSON.parse(text))];
  for (const name of old.keys()) if (!wanted.has(name)) unsetEnv(name);
  for (const [name, value] of wanted) if (old.get(name) !== value) setEnv(name, value);
}

/** The descriptors that carry a stage. `standard` are its 0, 1 and 2. */
export function describeStage(
  payload: Uint8Array,
  standard: readonly number[],
  environment: ReadonlyMap<Bytes, Bytes>,
  plumbing: Plumbing,
): number[] {
  const surroundings = `${getUmask()} ${environmentText(environment)}`;
  const folder = plumbing.hold(openFile(".", OpenFlags.path));
  return [plumbing.text(payload), plumbing.text(surroundings), folder, ...standard];
}

export class StageProcess {
  constructor(
    readonly pid: number,
    readonly socket: number,
    private readonly idle: StageProcess[],
  ) {}

  /** As `waitFor`. A process that cannot take another stage gives its status by ending. */
  wait({ block = true, onSignal = checkInterrupt }: WaitOptions): ProcessChange | undefined {
    const status = receiveByte(this.socket, block, onSignal);
    if (status === undefined) return undefined;
    if (status === "end") return this.end();
    if (this.idle.push(this) > MOST_IDLE) this.idle.shift()!.end();
    return { state: "exited", signal: 0, status };
  }

  end(): ProcessChange {
    closeDescriptor(this.socket);
    return waitFor(this.pid, { onSignal() {} });
  }
}

export class StageProcesses {
  readonly #idle: StageProcess[] = [];

  /** Gives a stage to an idle process, or else to a new one, which says at `errors` if it cannot start. */
  run(stage: readonly number[], detached: Detached, errors: number): StageProcess {
    const offer = ({ socket }: StageProcess) => sendNow(socket, new Uint8Array(1), stage);
    for (let process; (process = this.#idle.pop()); process.end()) {
      if (offer(process)) return process;
    }
    const { argv } = detached;
    const [ours, theirs] = socketPair();
    // Deno keeps copies of its first descriptors for good, so those must not be a stage's pipes.
    const nothing = openFile("/dev/null", OpenFlags.readWrite);
    try {
      const descriptors = new Map([[0, nothing], [1, nothing], [2, errors], [theirs, theirs]]);
      const pid = spawn({ path: argv[0], argv: [...argv, "--more", String(theirs)], descriptors });
      const process = new StageProcess(pid, duplicate(ours), this.#idle);
      offer(process);
      return process;
    } finally {
      [ours, theirs, nothing].forEach(closeDescriptor);
    }
  }

  /** Ends the idle ones: at the end, or when a new child would inherit something that they have not. */
  dismiss(): void {
    for (const process of this.#idle.splice(0)) process.end();
  }
}

/** In the child: lets go of what a stage has used, and tells its status. */
export function endStage(socket: number, status: number): void {
  withDescriptor(openFile("/dev/null", OpenFlags.readWrite), (nothing) => {
    for (const fd of [0, 1, 2]) duplicateTo(nothing, fd);
  });
  changeDirectory("/");
  sendNow(socket, Uint8Array.of(status), []);
}

/** In the child: waits for a stage and takes its place. Gives its payload's descriptor. */
export function nextStage(socket: number): number | undefined {
  const descriptors: number[] = [];
  isReadable(socket, -1);
  if (!receiveNow(socket, new Uint8Array(1), descriptors)) return undefined;
  const [payload, described, folder, ...standard] = descriptors;
  standard.forEach((from, fd) => withDescriptor(from, () => duplicateTo(from, fd)));
  withDescriptor(folder, enterDescriptor);
  const surroundings = withDescriptor(described, readAll);
  setUmask(parseInt(surroundings));
  takeEnvironment(surroundings.slice(surroundings.indexOf(" ") + 1));
  return payload;
}
