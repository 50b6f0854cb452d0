import {
  closeDescriptor,
  duplicate,
  memoryFile,
  openFile,
  OpenFlags,
  readAll,
  seek,
  withDescriptor,
} from "../os/descriptors.ts";
import { allEnv } from "../os/environment.ts";
import { statDescriptor } from "../os/files.ts";
import { checkInterrupt } from "../os/interrupt.ts";
import { selfArgv } from "../os/launch.ts";
import { socketPair } from "../os/local_socket.ts";
import { describeSignal, sendSignal, Signal } from "../os/signals.ts";
import { spawn, waitFor } from "../os/spawn.ts";
import { setTerminalModes, terminalModes } from "../os/terminal.ts";
import { GbError } from "../runtime/errors.ts";
import { Channel, Hangup } from "./channel.ts";
import {
  type Answer,
  type Failure,
  HOST_OPTION,
  HOST_SOCKET,
  type Outcome,
  type Request,
  type RequestMessage,
  type Surroundings,
  type Task,
  type TaskMessage,
} from "./protocol.ts";
import type { Wire } from "./wire.ts";

/** Above the descriptors that scripts redirect. */
const PRIVATE_DESCRIPTORS = 100;

/** An error from a plugin. */
export class PluginFailure extends GbError {
  constructor(readonly failure: Failure) {
    super(failure.message, failure.code, failure.hint);
  }
}

/** What the client needs from the shell. */
export interface ClientHost {
  readonly interactive: boolean;
  configuration(): Wire;
  /** Throws only what must also end the plugin's call, such as Ctrl-C. */
  serve(request: Request): Outcome;
}

function makePrivate(fd: number): number {
  return withDescriptor(fd, () => duplicate(fd, PRIVATE_DESCRIPTORS));
}

/** One process that runs plugins. */
class HostProcess {
  readonly channel: Channel<RequestMessage | Answer, TaskMessage | Answer>;
  /** Answers that came while a later task was being waited for. */
  readonly answers = new Map<number, Outcome>();
  readonly #pid: number;
  /** What it wrote before its first task, which explains a failed start. */
  readonly #errors = makePrivate(memoryFile("plugin errors"));
  #ending: Failure | undefined;

  constructor(interactive: boolean) {
    const [ours, theirs] = socketPair().map(makePrivate);
    const given = [openFile("/dev/null", OpenFlags.read), memoryFile("plugin output"), theirs];
    const descriptors = new Map([[0, given[0]], [1, given[1]], [2, this.#errors]]);
    descriptors.set(HOST_SOCKET, theirs);
    const argv = [...selfArgv(), HOST_OPTION, ...interactive ? ["interactive"] : []];
    this.channel = new Channel(ours);
    try {
      this.#pid = spawn({ path: argv[0], argv, descriptors });
    } catch (error) {
      given.push(ours, this.#errors);
      throw error;
    } finally {
      given.forEach(closeDescriptor);
    }
  }

  /** It may have ended between two tasks, or been stopped during an inner one. */
  isRunning(): boolean {
    if (!this.#ending && this.channel.hasHungUp()) this.stop();
    return !this.#ending;
  }

  /** Ends the process, unless it has ended itself, and says how it ended. */
  stop(): Failure {
    if (this.#ending) return this.#ending;
    sendSignal(this.#pid, Signal.KILL);
    const { state, signal, status } = waitFor(this.#pid, { onSignal() {} });
    seek(this.#errors, 0);
    const [reason] = withDescriptor(this.#errors, readAll).split("\n");
    closeDescriptor(this.channel.socket);
    const how = state === "killed" ? describeSignal(signal) : `status ${status}`;
    return this.#ending = {
      message: `the plugins' process ended: ${reason || how}`,
      status,
      quiet: state === "exited" && reason === "",
    };
  }
}

/** The shell's side of the process that runs its plugins, which starts at the first task. */
export class PluginClient {
  #process: HostProcess | undefined;
  #lastId = 0;

  constructor(private readonly host: ClientHost) {}

  /** Waits for a task, and serves the plugin meanwhile. It uses descriptors 0, 1 and 2. */
  perform(path: string, task: Task): unknown {
    const modes = terminalModes(0);
    const process = this.#running();
    let outcome: Outcome;
    try {
      const id = ++this.#lastId;
      this.#sendTask(process, { id, path, task, surroundings: this.#surroundings() });
      outcome = this.#await(process, id);
    } catch (error) {
      // Nothing less stops a loop, a timer or a pending read of the terminal.
      const ending = process.stop();
      if (modes) setTerminalModes(0, modes);
      if (!(error instanceof Hangup)) throw error;
      checkInterrupt();
      const subject = "name" in task ? `${path}:${task.name}` : `plugin ${path}`;
      throw new PluginFailure({ ...ending, message: `${subject}: ${ending.message}` });
    }
    if ("failure" in outcome) throw new PluginFailure(outcome.failure);
    return outcome.value;
  }

  /** Ends the process, if there is one. The next task starts another. */
  stop(): void {
    this.#process?.stop();
  }

  #running(): HostProcess {
    if (this.#process?.isRunning()) return this.#process;
    return this.#process = new HostProcess(this.host.interactive);
  }

  #surroundings(): Surroundings {
    const configuration = this.host.configuration();
    return { environment: [...allEnv()], umask: Deno.umask(), configuration };
  }

  #sendTask({ channel }: HostProcess, message: TaskMessage): void {
    if ([0, 1, 2].every(statDescriptor)) return channel.send(message, [0, 1, 2]);
    withDescriptor(makePrivate(openFile("/dev/null", OpenFlags.readWrite)), (nothing) => {
      channel.send(message, [0, 1, 2].map((fd) => statDescriptor(fd) ? fd : nothing));
    });
  }

  #await(process: HostProcess, id: number): Outcome {
    const { channel, answers } = process;
    while (!answers.has(id)) {
      const message = channel.receive();
      if ("outcome" in message) answers.set(message.id, message.outcome);
      else {
        const { request } = message;
        const outcome = this.host.serve(request);
        if (!process.isRunning()) throw new Hangup();
        const mayChange = request.kind === "sys" && request.name !== "get";
        const surroundings = mayChange ? this.#surroundings() : undefined;
        channel.send({ id: message.id, outcome, surroundings });
      }
    }
    const outcome = answers.get(id)!;
    answers.delete(id);
    return outcome;
  }
}
