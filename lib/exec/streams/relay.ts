import type { Bytes } from "../../os/bytes.ts";
import {
  closeDescriptor,
  duplicate,
  openFile,
  OpenFlags,
  poll,
  PollEvents,
  type PollRequest,
  readInto,
  readSome,
} from "../../os/descriptors.ts";
import { statDescriptor } from "../../os/files.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { writeWhatFits } from "../../os/process.ts";
import { CHUNK_SIZE, type Collector } from "./collector.ts";

/** Bytes on the move. One thread serves any number of flows, because none of them waits. */
export interface Flow {
  /** What it needs in order to go on: nothing once it has ended. */
  requests(): PollRequest[];
  /** Takes the events of those requests. */
  advance(events: readonly number[]): void;
  close(): void;
}

/** Serves flows until all have ended. `wait` may give no events at all. */
export function serve(flows: readonly Flow[], wait: typeof poll = poll): void {
  for (;;) {
    const requests = flows.map((flow) => flow.requests());
    const all = requests.flat();
    if (all.length === 0) return;
    const events = wait(all);
    flows.forEach((flow, i) => {
      const own = events.splice(0, requests[i].length);
      if (own.some(Boolean)) flow.advance(own);
    });
  }
}

/** From a pipe, which it owns, into a collector. */
export class Tap implements Flow {
  #isOpen = true;

  constructor(readonly pipe: number, readonly collector: Collector) {}

  requests(): PollRequest[] {
    return this.#isOpen ? [{ fd: this.pipe, events: PollEvents.read }] : [];
  }

  advance(): void {
    const chunk = readSome(this.pipe);
    if (chunk === "") this.close();
    else this.collector.receive(chunk);
  }

  close(): void {
    if (this.#isOpen) closeDescriptor(this.pipe);
    this.#isOpen = false;
  }
}

/**
 * Copies its sources, one after another, to every sink. It holds one chunk, so the slowest sink sets
 * the pace. A sink whose reader has gone is dropped, and when none is left the sources are closed.
 */
export class Relay implements Flow {
  /** The first failure, other than a reader's going. */
  failure: Bytes | undefined;
  readonly #buffer = new Uint8Array(CHUNK_SIZE);
  #length = 0;
  readonly #sources: number[];
  /** How much of the chunk each sink has taken. */
  readonly #written: Map<number, number>;

  /** It owns these descriptors. */
  constructor(readonly ends: RelayEnds) {
    this.#sources = [...ends.sources];
    this.#written = new Map(ends.sinks.map((sink) => [sink, 0]));
  }

  /** A relay on descriptors of its own that lead where these do. */
  static between(sources: readonly number[], sinks: readonly number[]): Relay {
    return new Relay({ sources: sources.map((fd) => duplicate(fd)), sinks: sinks.map(reopen) });
  }

  requests(): PollRequest[] {
    // With no events asked for, a pipe still tells when its reader has gone.
    const requests: PollRequest[] = [...this.#written]
      .map(([fd, count]) => ({ fd, events: count < this.#length ? PollEvents.write : 0 }));
    if (requests.length > 0 && requests.every(({ events }) => events === 0)) {
      requests.push({ fd: this.#sources[0], events: PollEvents.read });
    }
    return requests;
  }

  advance(events: readonly number[]): void {
    const sinks = [...this.#written.keys()];
    if (events[sinks.length]) this.#read();
    sinks.forEach((sink, i) => {
      if (events[i] & ~PollEvents.write) this.#drop(sink);
      else if (events[i] || events[sinks.length]) this.#write(sink);
    });
    if (this.#sources.length === 0 || this.#written.size === 0) this.close();
  }

  close(): void {
    [...this.#sources.splice(0), ...this.#written.keys()].forEach(closeDescriptor);
    this.#written.clear();
  }

  #read(): void {
    this.#length = 0;
    try {
      this.#length = readInto(this.#sources[0], this.#buffer);
    } catch (error) {
      this.#note(error);
    }
    for (const sink of this.#written.keys()) this.#written.set(sink, 0);
    if (this.#length === 0) closeDescriptor(this.#sources.shift()!);
  }

  #write(sink: number): void {
    const start = this.#written.get(sink)!;
    if (start === this.#length) return;
    try {
      const rest = this.#buffer.subarray(start, this.#length);
      this.#written.set(sink, start + writeWhatFits(sink, rest));
    } catch (error) {
      this.#note(error);
      this.#drop(sink);
    }
  }

  #drop(sink: number): void {
    closeDescriptor(sink);
    this.#written.delete(sink);
  }

  #note(error: unknown): void {
    if (!(error instanceof SystemError)) throw error;
    if (error.errno !== Errno.EPIPE) this.failure ??= error.message;
  }
}

export interface RelayEnds {
  readonly sources: readonly number[];
  readonly sinks: readonly number[];
}

/** A pipe is opened anew, so that it can be non-blocking for the relay and for nobody else. */
function reopen(sink: number): number {
  if (statDescriptor(sink)?.kind !== "pipe") return duplicate(sink);
  try {
    return openFile(`/proc/self/fd/${sink}`, OpenFlags.write | OpenFlags.nonBlocking);
  } catch (error) {
    // Another user's pipe. Its reader is outside this job, so waiting for it is safe.
    if (error instanceof SystemError) return duplicate(sink);
    throw error;
  }
}
