import { poll, PollEvents, type PollRequest } from "../../os/descriptors.ts";
import { terminalSize } from "../../os/terminal.ts";
import { hasHandler, raise } from "../../runtime/events.ts";
import { type EventSource, liveSources } from "./event_loop.ts";
import { Direction, type Stream } from "./stream.ts";

/** Milliseconds between two looks at something that `poll` cannot wait for. */
const LOOK_AGAIN = 50;

/** Raises a stream's `Read` event while it has data, or its `Write` event while it has room. */
export class Watch implements EventSource {
  readonly keepsAlive = true;
  /** Set while the stream is at its end, where `poll` would always call it ready. */
  #restsUntil: number | undefined;

  /** `outlastsEnd`: more may come after the end, from a named pipe's next writer. */
  constructor(
    private readonly stream: Stream,
    private readonly direction: number,
    private readonly outlastsEnd: boolean,
  ) {}

  requests(): PollRequest[] {
    if (this.stream.isClosed || this.#restsUntil !== undefined) return [];
    const events = this.direction === Direction.read ? PollEvents.read : PollEvents.write;
    return [{ fd: this.stream.channel.handle, events }];
  }

  deadline(): number {
    const hasData = this.direction === Direction.read && this.stream.channel.unread > 0;
    return hasData || this.stream.isClosed ? 0 : this.#restsUntil ?? Infinity;
  }

  dispatch(): boolean {
    const { stream } = this;
    const event = this.direction === Direction.read ? "Read" : "Write";
    this.#restsUntil = undefined;
    if (stream.isClosed || !hasHandler(stream, event)) {
      this.abandon();
      return false;
    }
    if (this.deadline() !== 0 && poll(this.requests(), 0)[0] === 0) return false;
    if (event === "Read" && stream.channel.atEnd()) {
      this.#restsUntil = performance.now() + LOOK_AGAIN;
      if (!this.outlastsEnd) this.abandon();
      return false;
    }
    raise(stream, event, []);
    return true;
  }

  abandon(): void {
    liveSources.delete(this);
  }
}

/** Raises a terminal's `Resize` event. It looks now and then, since gsh takes no SIGWINCH. */
export class ResizeWatch implements EventSource {
  readonly keepsAlive = false;
  #size: string;
  #nextLook = 0;

  constructor(private readonly stream: Stream, private readonly fd: number) {
    this.#size = JSON.stringify(terminalSize(fd));
  }

  requests(): PollRequest[] {
    return [];
  }

  deadline(): number {
    return this.#nextLook;
  }

  dispatch(): boolean {
    const before = this.#size;
    this.#size = JSON.stringify(terminalSize(this.fd));
    this.#nextLook = performance.now() + LOOK_AGAIN;
    if (this.#size === before) return false;
    raise(this.stream, "Resize", []);
    return true;
  }

  abandon(): void {}
}
