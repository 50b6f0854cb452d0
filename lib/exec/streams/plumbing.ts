import type { Bytes } from "../../os/bytes.ts";
import {
  closeDescriptor,
  makePipe,
  memoryFile,
  seek,
  withDescriptor,
  writeAll,
} from "../../os/descriptors.ts";
import { resizePipe } from "../../os/pipes.ts";
import { Collector } from "./collector.ts";
import { type Binding, descriptorOf } from "./descriptor_table.ts";
import { Relay, Tap } from "./relay.ts";

/** What fits into any pipe. */
const PIPE_BUF = 4096;

/**
 * Wide pipes spare their programs a fifth of their time. Linux gives each user 64 MiB of pipes, and
 * only tiny ones after that, so a job gets few.
 */
const WIDE = { bytes: 1 << 18, most: 4 } as const;

/** The pipes, files and relays that join the stages of one job. */
export class Plumbing {
  readonly relays: Relay[] = [];
  readonly taps: Tap[] = [];
  readonly #handedOut: number[] = [];
  #pipeCount = 0;

  /** `shellIsFree`: the shell's thread will do nothing but wait for this job, so it can serve it. */
  constructor(readonly shellIsFree: boolean) {}

  /** Notes a descriptor that the shell needs only until the stages have theirs. */
  hold(fd: number): number {
    this.#handedOut.push(fd);
    return fd;
  }

  pipe(): [read: number, write: number] {
    const [read, write] = makePipe();
    if (this.#pipeCount++ < WIDE.most) resizePipe(write, WIDE.bytes);
    return [this.hold(read), this.hold(write)];
  }

  /** A descriptor from which this text can be read, whatever its size. */
  text(text: Bytes | Uint8Array): number {
    // Some programs, such as wc, answer a file and a pipe differently.
    if (text.length <= PIPE_BUF) {
      const [read, write] = makePipe();
      withDescriptor(write, () => writeAll(write, text));
      return this.hold(read);
    }
    const file = this.hold(memoryFile("gsh-input"));
    writeAll(file, text);
    seek(file, 0);
    return file;
  }

  /** The real descriptor for another process. */
  descriptor(binding: Binding): number {
    if (!(binding instanceof Collector) || !this.shellIsFree) return descriptorOf(binding);
    const [read, write] = makePipe();
    this.taps.push(new Tap(read, binding));
    return this.hold(write);
  }

  /** One place to write that leads to all these. */
  fanOut(sinks: readonly Binding[]): Binding {
    if (sinks.length === 1) return sinks[0];
    const [read, write] = this.pipe();
    this.relays.push(Relay.between([read], sinks.map((sink) => this.descriptor(sink))));
    return write;
  }

  /** One place to read that gives all these in turn. */
  fanIn(sources: readonly Binding[]): Binding {
    if (sources.length === 1) return sources[0];
    const [read, write] = this.pipe();
    this.relays.push(Relay.between(sources.map(descriptorOf), [write]));
    return read;
  }

  /** Closes the shell's copies, without which no reader would ever see the end of its pipe. */
  letGo(): void {
    this.#handedOut.splice(0).forEach(closeDescriptor);
  }

  close(): void {
    this.letGo();
    for (const flow of [...this.relays, ...this.taps]) flow.close();
  }
}
