import type { Bytes } from "../../os/bytes.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { discard, peekPipe, peekSocket } from "../../os/pipes.ts";
import { Quit } from "../../runtime/errors.ts";
import { DescriptorChannel } from "./descriptor_channel.ts";

/** The status of a process that SIGPIPE has ended. */
const BROKEN_PIPE = 141;

/**
 * Descriptor 0, which later commands share. A pipe cannot take bytes back, so its read-ahead is
 * only a copy, and bytes leave the pipe once they have been used.
 */
export class InputChannel extends DescriptorChannel {
  /** How many of the bytes fetched last are still in the pipe. */
  #peeked = 0;

  constructor() {
    super(0);
  }

  protected override fetch(wanted: number, waits: boolean): Bytes {
    this.#consume(this.#peeked);
    return super.fetch(wanted, waits);
  }

  protected override receive(fd: number, limit: number): Bytes {
    if (this.kind !== "pipe" && this.kind !== "socket") return super.receive(fd, limit);
    const bytes = this.kind === "pipe" ? peekPipe(fd, limit) : peekSocket(fd, limit);
    this.#peeked = bytes.length;
    return bytes;
  }

  #consume(count: number): void {
    this.#peeked = 0;
    if (count > 0) discard(this.fd, count);
  }

  override giveBack(): void {
    if (this.#peeked > 0) {
      const unread = this.takeUnread();
      // `Peek` can put back more than the last fetch gave, and that part has left the pipe.
      this.putBack(unread.slice(0, Math.max(0, unread.length - this.#peeked)));
      this.#consume(this.#peeked - unread.length);
    }
    super.giveBack();
  }

  override size(): number {
    this.giveBack();
    return super.size();
  }

  protected override release(): void {
    this.giveBack();
  }
}

/** Descriptor 1 or 2. Error output is never held back, and follows all that was printed before. */
export class OutputChannel extends DescriptorChannel {
  protected override get mayHold(): boolean {
    return this.fd === 1 && this.kind !== "terminal";
  }

  protected override send(fd: number, bytes: Bytes): void {
    try {
      super.send(fd, bytes);
    } catch (error) {
      const isBroken = error instanceof SystemError && error.errno === Errno.EPIPE;
      throw isBroken ? new Quit(BROKEN_PIPE) : error;
    }
  }

  protected override release(): void {}
}
