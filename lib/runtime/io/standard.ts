import type { Bytes } from "../../os/bytes.ts";
import { flushAll } from "./descriptor_channel.ts";
import { InputChannel, OutputChannel } from "./standard_channel.ts";
import { STREAM, Stream } from "./stream.ts";

export { flushAll };

class File extends Stream {
  override get gbClass() {
    return STREAM;
  }
}

export const stdin: Stream = new File(new InputChannel());
export const stdout: Stream = new File(new OutputChannel(1));
export const stderr: Stream = new File(new OutputChannel(2));

export function yieldInput(): void {
  if (stdin.channel instanceof InputChannel) stdin.channel.giveBack();
}

export function withStandardStreams<T>(body: () => T): T {
  const saved = [stdin.channel, stdout.channel, stderr.channel];
  stdin.channel = new InputChannel();
  stdout.channel = new OutputChannel(1);
  stderr.channel = new OutputChannel(2);
  try {
    return body();
  } finally {
    try {
      yieldInput();
      flushAll();
    } finally {
      [stdin.channel, stdout.channel, stderr.channel] = saved;
    }
  }
}

export function print(stream: Stream | null, text: Bytes): void {
  (stream ?? stdout).write(text);
}

export function printError(text: Bytes): void {
  stderr.write(text);
}

export function finishIo(): void {
  yieldInput();
  flushAll();
}
