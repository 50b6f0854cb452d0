import { type Bytes, fromBuffer, fromText, toBuffer, toText } from "../os/bytes.ts";
import { isReadable, poll, PollEvents } from "../os/descriptors.ts";
import { receiveNow, sendNow } from "../os/local_socket.ts";

/** The process at the other end has gone. */
export class Hangup extends Error {}

/** Lines of JSON over a socket, with descriptors beside them. Ctrl-C ends any wait. */
export class Channel<In, Out> {
  /** The descriptors that have arrived, for the reader of their message to take. */
  readonly descriptors: number[] = [];
  readonly #buffer = new Uint8Array(1 << 16);
  readonly #lines: Bytes[] = [];
  #partLine: Bytes = "";

  constructor(readonly socket: number) {}

  send(message: Out, descriptors: readonly number[] = []): void {
    const data = toBuffer(`${fromText(JSON.stringify(message))}\n`);
    for (let sent = 0;;) {
      const count = sendNow(this.socket, data.subarray(sent), sent === 0 ? descriptors : []);
      if (count === undefined) throw new Hangup();
      if ((sent += count) === data.length) return;
      // The other side may be sending too, and would wait for ever unless this one reads.
      poll([{ fd: this.socket, events: PollEvents.read | PollEvents.write }]);
      this.#fill();
    }
  }

  /** The next message, if all of it has arrived. */
  take(): In | undefined {
    while (this.#lines.length === 0) if (!this.#fill()) return undefined;
    return JSON.parse(toText(this.#lines.shift()!));
  }

  /** Waits for the next message. */
  receive(): In {
    for (;;) {
      const message = this.take();
      if (message !== undefined) return message;
      isReadable(this.socket, -1);
    }
  }

  hasHungUp(): boolean {
    return (poll([{ fd: this.socket, events: 0 }], 0)[0] & PollEvents.hangUp) !== 0;
  }

  #fill(): boolean {
    const count = receiveNow(this.socket, this.#buffer, this.descriptors);
    if (count === undefined) throw new Hangup();
    const parts = fromBuffer(this.#buffer.subarray(0, count)).split("\n");
    parts[0] = this.#partLine + parts[0];
    this.#partLine = parts.pop()!;
    this.#lines.push(...parts);
    return count > 0;
  }
}
