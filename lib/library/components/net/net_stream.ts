// What the streams of gb.net and gb.net.curl have in common.
import type { Bytes } from "../../../os/bytes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { Channel, ClosedChannel } from "../../streams/channel.ts";
import { raiseLater } from "../../streams/event_loop.ts";
import { writeError } from "../../streams/failures.ts";
import { Stream } from "../../streams/stream.ts";
import { Net } from "./status.ts";

/** A stream that starts closed, can be opened again, and watches itself. */
export abstract class NetStream extends Stream {
  Status: number = Net.Inactive;

  constructor() {
    super(new ClosedChannel());
  }

  /** It can be closed while it is still connecting. */
  override get isClosed(): boolean {
    return this.Status <= Net.Inactive && super.isClosed;
  }

  override Close(): void {
    this.Status = Net.Inactive;
    super.Close();
  }

  fail(status: number): void {
    this.Close();
    this.Status = status;
    raiseLater(this, "Error");
  }

  abandon(): void {
    this.Close();
  }

  _free(): void {
    this.Close();
  }

  protected override watch(): void {
    throw new GbError(`${this.gbClass.name}.Watch is not supported by gsh`);
  }
}

/** Holds the bytes that the event loop has received. Reading never waits for more. */
export class Inbox extends Channel {
  #queued: Bytes = "";

  constructor(
    private readonly fd = -1,
    override readonly write: (bytes: Bytes) => void = writeError,
  ) {
    super();
  }

  override get handle(): number {
    return this.fd;
  }

  add(bytes: Bytes): void {
    this.#queued += bytes;
  }

  protected override fetch(): Bytes {
    const bytes = this.#queued;
    this.#queued = "";
    return bytes;
  }

  override size(): number {
    return this.unread + this.#queued.length;
  }

  peek(): Bytes {
    return this.#queued = this.takeUnread() + this.#queued;
  }
}
