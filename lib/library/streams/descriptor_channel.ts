import type { Bytes } from "../../os/bytes.ts";
import {
  closeDescriptor,
  isReadable,
  isTerminal,
  readSome,
  seek,
  Whence,
  writeAll,
} from "../../os/descriptors.ts";
import { type FileKind, statDescriptor } from "../../os/files.ts";
import { bytesWaiting } from "../../os/pipes.ts";
import { badArgument } from "../../runtime/errors.ts";
import { Channel } from "./channel.ts";
import { attempt } from "./failures.ts";

/** Output is held as a string of many pieces, and more of them would slow the garbage collector. */
const MOST_HELD = 1 << 14;

/** Reads start at this size and double, so that taking one line of a large input stays cheap. */
const FIRST_READ = 1 << 9;
const LARGEST_READ = 1 << 16;

/**
 * In each period of this many milliseconds the first writes go out at once, and only a flood is
 * held back. So a script that reports its progress is seen at once, and a tight loop is quick.
 */
const PERIOD = 50;
const PROMPT_WRITES = 32;

/** The clock costs as much as the rest of a write, so after this many in a period it is read less. */
const FLOOD = 1024;
const WRITES_PER_LOOK = 16;

/** The channels that hold output back. */
const holding = new Set<DescriptorChannel>();

/** Writes out all output that is held back. A failure in one place does not keep back the rest. */
export function flushAll(): void {
  if (holding.size === 0) return;
  const [first] = holding;
  try {
    first.flush();
  } finally {
    flushAll();
  }
}

/** A channel on a descriptor of any kind. */
export class DescriptorChannel extends Channel {
  #pending: Bytes = "";
  #periodStart = 0;
  /** In this period. */
  #writes = 0;
  #readSize = FIRST_READ;
  #kind: FileKind | "terminal" | undefined;

  constructor(protected fd: number, kind?: FileKind) {
    super();
    this.#kind = kind;
  }

  override get handle(): number {
    return this.descriptor();
  }

  /** The descriptor, for use at once. */
  protected descriptor(): number {
    return this.fd;
  }

  protected get kind(): FileKind | "terminal" {
    if (this.#kind) return this.#kind;
    const kind = statDescriptor(this.descriptor())?.kind ?? "character";
    return this.#kind = kind === "character" && isTerminal(this.fd) ? "terminal" : kind;
  }

  override get isStored(): boolean {
    return this.kind === "file" || this.kind === "block";
  }

  /** Whether a flood of output may be held back. */
  protected get mayHold(): boolean {
    return this.isStored;
  }

  protected override fetch(wanted: number, waits: boolean): Bytes {
    flushAll();
    const fd = this.descriptor();
    // The wait is made in `poll`, which Ctrl-C can always end.
    if (!this.isStored && !isReadable(fd, waits ? -1 : 0)) return "";
    const ahead = this.#readSize;
    this.#readSize = Math.min(ahead * 2, LARGEST_READ);
    if (wanted === Infinity) return attempt(() => this.receive(fd, ahead));
    // Keys typed ahead belong to whatever reads the terminal next.
    const limit = this.kind === "terminal" ? wanted : Math.max(wanted, ahead);
    return attempt(() => this.receive(fd, limit));
  }

  protected receive(fd: number, limit: number): Bytes {
    return readSome(fd, limit);
  }

  override giveBack(): void {
    this.#readSize = FIRST_READ;
    if (this.unread === 0 || !this.isStored) return;
    attempt(() => seek(this.descriptor(), -this.takeUnread().length, Whence.current));
  }

  override write(bytes: Bytes): void {
    if (bytes === "") return;
    if (this.#pending === "") this.beforeWriting();
    this.#pending += bytes;
    if (this.#writes < FLOOD || this.#writes % WRITES_PER_LOOK === 0) this.#lookAtClock();
    if (this.#writes++ < PROMPT_WRITES || this.#pending.length >= MOST_HELD) {
      this.flush();
    } else if (this.#pending.length === bytes.length) {
      if (this.mayHold) holding.add(this);
      else this.flush();
    }
  }

  /** `Date.now` is the cheapest clock, but it can be set back. */
  #lookAtClock(): void {
    const now = Date.now();
    if (Math.abs(now - this.#periodStart) < PERIOD) return;
    this.#periodStart = now;
    this.#writes = 0;
  }

  /** Called when nothing is held back and more is about to be. */
  protected beforeWriting(): void {
    this.giveBack();
    // Another descriptor may lead to the same place, and what it holds was written first.
    if (!this.mayHold) flushAll();
  }

  override flush(): void {
    const bytes = this.#pending;
    this.#pending = "";
    holding.delete(this);
    if (bytes !== "") attempt(() => this.send(this.descriptor(), bytes));
  }

  protected send(fd: number, bytes: Bytes): void {
    writeAll(fd, bytes);
  }

  override size(): number {
    flushAll();
    const fd = this.descriptor();
    if (this.isStored) return statDescriptor(fd)!.size;
    return (bytesWaiting(fd) ?? 0) + this.unread;
  }

  override tell(): number {
    this.flush();
    return attempt(() => seek(this.descriptor(), 0, Whence.current)) - this.unread;
  }

  override seek(position: number): void {
    if (position < 0) badArgument();
    this.flush();
    this.giveBack();
    attempt(() => seek(this.descriptor(), position));
  }

  override close(): void {
    try {
      this.flush();
    } finally {
      this.release();
    }
  }

  protected release(): void {
    closeDescriptor(this.fd);
  }
}
