import type { Bytes } from "../../os/bytes.ts";
import type { GbObject } from "../../runtime/classes.ts";
import { attach, hasHandler, parentOf } from "../../runtime/events.ts";
import { flushAll } from "../streams/descriptor_channel.ts";
import { stderr, stdin, stdout, yieldInput } from "./file.ts";
import { liveSources } from "../streams/event_loop.ts";
import { InputChannel, OutputChannel } from "../streams/standard_channel.ts";
import { Direction, type Stream } from "../streams/stream.ts";
import { removeTempFiles } from "./temp.ts";
import { ResizeWatch } from "../streams/watch.ts";

export { flushAll, stderr, stdin, stdout, yieldInput };

/** The stream that statements use when they name none, and those that it has replaced. */
class DefaultStream {
  #earlier: Stream[] = [];

  constructor(public current: Stream) {}

  /** `Output To` and its kin. Null goes back to the stream before. */
  redirect(stream: Stream | null): void {
    if (stream) this.#earlier.push(this.current);
    this.current = stream ?? this.#earlier.pop() ?? this.current;
  }
}

function freshDefaults(): Record<"input" | "output" | "error", DefaultStream> {
  return {
    input: new DefaultStream(stdin),
    output: new DefaultStream(stdout),
    error: new DefaultStream(stderr),
  };
}

export const defaults: ReturnType<typeof freshDefaults> = freshDefaults();

/** `Print`. Null is the default output. */
export function print(stream: Stream | null, text: Bytes): void {
  (stream ?? defaults.output.current).print(text);
}

/** `Error` and `Debug`. */
export function printError(text: Bytes): void {
  defaults.error.current.print(text);
}

/**
 * Makes the standard streams forget the old descriptors 0, 1 and 2. The caller must call `flushAll`
 * and `yieldInput` before it points those elsewhere.
 */
export function renewStandardStreams(): void {
  stdin.channel = new InputChannel();
  stdout.channel = new OutputChannel(1);
  stderr.channel = new OutputChannel(2);
}

/** As `renewStandardStreams`, for as long as `body` runs. */
export function withStandardStreams<T>(body: () => T): T {
  const channels = [stdin.channel, stdout.channel, stderr.channel];
  const outer = { ...defaults };
  Object.assign(defaults, freshDefaults());
  renewStandardStreams();
  try {
    return body();
  } finally {
    const input = stdin.channel;
    Object.assign(defaults, outer);
    [stdin.channel, stdout.channel, stderr.channel] = channels;
    input.giveBack();
    flushAll();
  }
}

/** Connects a program's `Application_Read` and `Application_Resize`, if it has them. */
export function watchStandardInput(program: GbObject): void {
  if (parentOf(stdin) === program) return;
  attach(stdin, program, "Application");
  if (hasHandler(stdin, "Read")) stdin.Watch(Direction.read, true);
  if (hasHandler(stdin, "Resize")) liveSources.add(new ResizeWatch(stdin, 0));
}

/** The last step before the process ends. It throws if some output could not be written. */
export function finishIo(): void {
  try {
    yieldInput();
    flushAll();
  } finally {
    removeTempFiles();
  }
}
