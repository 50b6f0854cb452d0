import type { Bytes } from "../../os/bytes.ts";
import { checkInterrupt } from "../../os/interrupt.ts";
import { Errno } from "../../os/libc.ts";
import { endOfFile, streamClosed, systemFailure } from "./failures.ts";
import { Block } from "../text/last_line.ts";

const SPACE = 32;

/** Where a stream's bytes come from and go to. This base holds what has been read ahead. */
export abstract class Channel {
  /** Whether the last read of a line met the end. */
  ended = false;
  /** If not, a read finds the end instead of waiting, except inside a line or a word. */
  blocking = true;

  /** Read-ahead is kept as a string, so that a line costs one search and one slice. */
  #block = new Block("");
  #at = 0;

  /**
   * The next bytes, or "" at the end. It is called only when all earlier bytes have been used.
   * `wanted` is what the caller needs; Infinity stands for a line.
   */
  protected abstract fetch(wanted: number, waits: boolean): Bytes;

  abstract write(bytes: Bytes): void;

  /** What `Lof` gives. */
  abstract size(): number;

  /** The descriptor, or -1. */
  get handle(): number {
    return -1;
  }

  /** Whether reading never has to wait. */
  get isStored(): boolean {
    return true;
  }

  flush(): void {}

  /** Returns the read-ahead to where it came from, if another reader could use it there. */
  giveBack(): void {}

  close(): void {}

  tell(): number {
    throw systemFailure(Errno.ESPIPE);
  }

  seek(_position: number): void {
    throw systemFailure(Errno.ESPIPE);
  }

  /** How many bytes have been fetched and not yet used. */
  get unread(): number {
    return this.#block.text.length - this.#at;
  }

  /** Empties the read-ahead and gives it. */
  protected takeUnread(): Bytes {
    const rest = this.#block.text.slice(this.#at);
    this.#block = new Block("");
    this.#at = 0;
    return rest;
  }

  /** Makes bytes the next to be read. */
  putBack(bytes: Bytes): void {
    if (this.#block.text.endsWith(bytes, this.#at)) this.#at -= bytes.length;
    else this.#block = new Block(bytes + this.takeUnread());
  }

  atEnd(wanted = Infinity, waits: boolean = this.blocking): boolean {
    if (this.#at < this.#block.text.length) return false;
    checkInterrupt();
    this.#block = new Block(this.fetch(wanted, waits));
    this.#at = 0;
    return this.#block.text === "";
  }

  /** At most `limit` bytes, without waiting for more than the first. */
  readSome(limit: number): Bytes {
    if (this.atEnd(limit)) return "";
    const bytes = this.#block.text.slice(this.#at, this.#at + limit);
    this.#at += bytes.length;
    return bytes;
  }

  /** `count` bytes, or fewer only at the end. */
  readUpTo(count: number): Bytes {
    let bytes = "";
    while (bytes.length < count && !this.atEnd(count - bytes.length)) {
      bytes += this.readSome(count - bytes.length);
    }
    return bytes;
  }

  readExactly(count: number): Bytes {
    const bytes = this.readUpTo(count);
    return bytes.length < count ? endOfFile() : bytes;
  }

  /** The bytes before the next `mark`, a single byte that is dropped. Undefined at the end. */
  readUntil(mark: Bytes): Bytes | undefined {
    const start = this.#at;
    const end = this.#block.text.indexOf(mark, start);
    if (end < 0) return this.#readAcross(mark);
    this.#at = end + 1;
    this.ended = false;
    return this.#block.cutLine(start, end);
  }

  /** What `Input` takes: the bytes before the next blank or control character, which is dropped. */
  readWord(): Bytes {
    let word = "";
    while (!this.atEnd(1, this.blocking || word !== "")) {
      const text = this.#block.text;
      let end = this.#at;
      while (end < text.length && text.charCodeAt(end) > SPACE) end++;
      word += text.slice(this.#at, end);
      this.#at = Math.min(end + 1, text.length);
      if (end < text.length) break;
    }
    return word;
  }

  #readAcross(mark: Bytes): Bytes | undefined {
    let bytes = this.takeUnread();
    while (!this.atEnd(Infinity, this.blocking || bytes !== "")) {
      if (this.#block.text.includes(mark)) return bytes + this.readUntil(mark);
      bytes += this.takeUnread();
    }
    this.ended = true;
    return bytes === "" ? undefined : bytes;
  }
}

/** What a stream has once it is closed. */
export class ClosedChannel extends Channel {
  protected override fetch = streamClosed;
  override write = streamClosed;
  override size = streamClosed;
  override flush = streamClosed;
  override tell = streamClosed;
  override seek = streamClosed;

  override get handle(): number {
    return streamClosed();
  }
}
