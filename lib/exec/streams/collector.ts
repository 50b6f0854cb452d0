import { type Bytes, fromBuffer } from "../../os/bytes.ts";
import { closeDescriptor, memoryFile, OpenFlags } from "../../os/descriptors.ts";
import { readAt, setDescriptorFlags } from "../../os/process.ts";
import { GbError } from "../../runtime/errors.ts";

export const CHUNK_SIZE = 1 << 16;

/** A little under the longest string that V8 can hold. */
const LONGEST_CAPTURE = 500_000_000;

let buffer: Uint8Array<ArrayBuffer> | undefined;

/**
 * Output that ends in the shell itself: in a variable, in `$(…)` or in a sub. While the shell's
 * thread only waits, it reads such output from a pipe and calls `receive`. While it is busy, nobody
 * would empty a pipe, so writers get the spool, a file in memory that is never full.
 */
export class Collector {
  #spool: number | undefined;
  #spoolRead = 0;

  constructor(readonly onChunk: (chunk: Bytes) => void, readonly onEnd?: () => void) {}

  /** Gathers everything, and hands it over at the end. */
  static gathering(store: (bytes: Bytes) => void): Collector {
    let all = "";
    return new Collector((chunk) => {
      if (all.length + chunk.length > LONGEST_CAPTURE) {
        all = "";
        throw new GbError(
          "Output of more than 500 MB does not fit in a value; use a file or a pipe",
        );
      }
      all += chunk;
    }, () => store(all));
  }

  get spool(): number {
    if (this.#spool === undefined) {
      setDescriptorFlags(this.#spool = memoryFile("gsh-output"), OpenFlags.append);
    }
    return this.#spool;
  }

  receive(chunk: Bytes): void {
    this.#drain();
    this.onChunk(chunk);
  }

  /** Delivers what is left. */
  finish(): void {
    this.#drain();
    this.onEnd?.();
  }

  close(): void {
    if (this.#spool !== undefined) closeDescriptor(this.#spool);
    this.#spool = undefined;
  }

  #drain(): void {
    if (this.#spool === undefined) return;
    buffer ??= new Uint8Array(CHUNK_SIZE);
    for (let count; (count = readAt(this.#spool, buffer, this.#spoolRead)) > 0;) {
      this.#spoolRead += count;
      this.onChunk(fromBuffer(buffer.subarray(0, count)));
    }
  }
}
