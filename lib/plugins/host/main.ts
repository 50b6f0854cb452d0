// The process in which a shell's plugins run. lib/plugins/client.ts is the other end.
import type { Bytes } from "../../os/bytes.ts";
import { closeDescriptor, duplicate, writeAll } from "../../os/descriptors.ts";
import { changeDirectory } from "../../os/directory.ts";
import { commandLine } from "../../os/launch.ts";
import { libc } from "../../os/libc.ts";
import { Signal } from "../../os/signals.ts";
import type { Configuration } from "../api.ts";
import { Channel, Hangup } from "../channel.ts";
import { onUncaught, throwOnBrokenPipe } from "../console.ts";
import { failureOf, valueOf } from "../failure.ts";
import { decodeText, wireToJs } from "../js_values.ts";
import { Manager, type ShellLink } from "../manager.ts";
import {
  type Answer,
  HOST_SOCKET,
  type Outcome,
  type Request,
  type RequestMessage,
  type Surroundings,
  type TaskMessage,
} from "../protocol.ts";
import type { Wire } from "../wire.ts";
import { CallStreams } from "./streams.ts";
import { adopt } from "./surroundings.ts";
import { perform } from "./tasks.ts";
import { untilReadable } from "./waiting.ts";

const control = libc({ prctl: { parameters: ["i32", "u64"], result: "i32" } });
const PR_SET_PDEATHSIG = 1;

class Host implements ShellLink {
  readonly #channel: Channel<TaskMessage | Answer, RequestMessage | Answer>;
  readonly #manager = new Manager(this);
  /** Ends each task that is under way with an error, the innermost last. */
  readonly #failers: ((error: unknown) => void)[] = [];
  readonly #awaited = new Map<number, (outcome: Outcome) => void>();
  /** The first error since the last task, from a timer or a promise that a method left behind. */
  #lateError: Bytes | undefined;
  #configuration: Wire = null;
  #lastId = 0;

  constructor(socket: number) {
    this.#channel = new Channel(socket);
  }

  async serve(): Promise<never> {
    onUncaught((error) => this.#fail(error));
    for (;;) {
      this.#drain();
      await untilReadable(this.#channel.socket);
    }
  }

  configuration(): Configuration {
    return wireToJs(this.#configuration) as Configuration;
  }

  ask(request: Request): Wire {
    let outcome: Outcome | undefined;
    this.#request(request, (answer) => outcome = answer);
    while (!outcome) this.#dispatch(this.#channel.receive());
    // Other messages may have come with the answer, and then the socket will not wake the loop.
    queueMicrotask(() => this.#drain());
    return valueOf(outcome);
  }

  async askAsync(request: Request): Promise<Wire> {
    return valueOf(await new Promise((resolve) => this.#request(request, resolve)));
  }

  #request(request: Request, onAnswer: (outcome: Outcome) => void): void {
    if (this.#failers.length === 0) throw new Error("the shell answers only during a call");
    this.#awaited.set(++this.#lastId, onAnswer);
    this.#send({ id: this.#lastId, request });
  }

  #send(message: RequestMessage | Answer): void {
    this.#channel.send(message);
    queueMicrotask(() => this.#drain());
  }

  #drain(): void {
    for (let message; (message = this.#channel.take());) this.#dispatch(message);
  }

  #dispatch(message: TaskMessage | Answer): void {
    if ("task" in message) {
      const streams = new CallStreams(this.#channel.descriptors.splice(0, 3));
      queueMicrotask(() => this.#run(message, streams));
      return;
    }
    if (message.surroundings && this.#failers.length > 0) this.#adopt(message.surroundings);
    this.#awaited.get(message.id)?.(message.outcome);
    this.#awaited.delete(message.id);
  }

  #adopt(surroundings: Surroundings): void {
    this.#configuration = surroundings.configuration;
    adopt(surroundings);
  }

  async #run({ id, path, task, surroundings }: TaskMessage, streams: CallStreams): Promise<void> {
    const { promise: failed, reject } = Promise.withResolvers<never>();
    let outcome: Outcome;
    this.#failers.push(reject);
    streams.open();
    try {
      this.#reportLateError();
      this.#adopt(surroundings);
      outcome = { value: await Promise.race([perform(this.#manager, path, task), failed]) };
    } catch (error) {
      const subject = "name" in task ? `${path}:${decodeText(task.name)}` : `plugin ${path}`;
      outcome = { failure: failureOf(error, subject) };
    }
    streams.close();
    this.#failers.splice(this.#failers.indexOf(reject), 1);
    // An idle host must not keep a file system busy.
    if (this.#failers.length === 0) changeDirectory("/");
    this.#send({ id, outcome });
  }

  #fail(error: unknown): void {
    if (error instanceof Hangup) Deno.exit(0);
    const failTask = this.#failers.at(-1);
    if (failTask) return failTask(error);
    const { message, hint } = failureOf(error, "a plugin failed after its method had returned");
    this.#lateError ??= `gsh: ${message}${hint ? ` (${hint})` : ""}\n`;
  }

  #reportLateError(): void {
    const report = this.#lateError;
    this.#lateError = undefined;
    if (report) writeAll(2, report);
  }
}

/** Serves the parent process for as long as it lives. */
export async function hostPlugins(): Promise<never> {
  control().prctl(PR_SET_PDEATHSIG, BigInt(Signal.KILL));
  // The shell's terminal sends these to the host too. Programs that it starts still get them.
  if (commandLine().includes("interactive")) {
    for (const signal of ["SIGINT", "SIGQUIT"] as const) Deno.addSignalListener(signal, () => {});
  }
  const socket = duplicate(HOST_SOCKET);
  closeDescriptor(HOST_SOCKET);
  CallStreams.install();
  throwOnBrokenPipe();
  try {
    return await new Host(socket).serve();
  } catch (error) {
    if (error instanceof Hangup) Deno.exit(0);
    throw error;
  }
}
