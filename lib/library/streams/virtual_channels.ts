// Channels without a descriptor: `Open String`, `Memory` and `Open Null`.
import type { Bytes } from "../../os/bytes.ts";
import { badArgument } from "../../runtime/errors.ts";
import { Appender, cut } from "../text/long_text.ts";
import { Channel } from "./channel.ts";
import { accessForbidden, readError, unknownSize, writeError } from "./failures.ts";
import { readMemory, restOfPage, writeMemory } from "../memory/memory.ts";

/** A channel that keeps its own position. */
abstract class VirtualChannel extends Channel {
  protected position = 0;

  override tell(): number {
    return this.position - this.unread;
  }

  override seek(position: number): void {
    if (position < 0) badArgument();
    this.takeUnread();
    this.position = position;
  }
}

export class StringChannel extends VirtualChannel {
  readonly #appender = new Appender();

  constructor(public text: Bytes, private readonly isWritable: boolean) {
    super();
  }

  protected override fetch(): Bytes {
    const rest = cut(this.text, this.position, this.text.length);
    this.position = this.text.length;
    return rest;
  }

  /** As in Gambas, writing always appends. */
  override write(bytes: Bytes): void {
    if (!this.isWritable) accessForbidden("the string was not opened For Write");
    this.text = this.#appender.append(this.text, bytes);
    this.seek(this.text.length);
  }

  override seek(position: number): void {
    if (position > this.text.length) badArgument();
    super.seek(position);
  }

  override size(): number {
    return this.text.length;
  }
}

export class MemoryChannel extends VirtualChannel {
  constructor(private readonly address: number, private readonly isWritable: boolean) {
    super();
  }

  /** Memory changes behind a stream's back, so nothing is read ahead. */
  protected override fetch(wanted: number): Bytes {
    const from = this.address + this.position;
    const bytes = readMemory(from, wanted === Infinity ? 1 : Math.min(wanted, restOfPage(from)));
    if (bytes === undefined) readError();
    this.position += bytes.length;
    return bytes;
  }

  override write(bytes: Bytes): void {
    if (!this.isWritable) accessForbidden("the memory was not opened For Write");
    const position = this.tell();
    if (!writeMemory(this.address + position, bytes)) writeError();
    this.seek(position + bytes.length);
  }

  override size(): number {
    return unknownSize();
  }
}

/** Counts what is written to it. */
export class NullChannel extends VirtualChannel {
  protected override fetch(): Bytes {
    return "";
  }

  override write(bytes: Bytes): void {
    this.position += bytes.length;
  }

  override size(): number {
    return unknownSize();
  }
}
