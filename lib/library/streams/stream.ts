import type { Bytes } from "../../os/bytes.ts";
import { isTerminal } from "../../os/descriptors.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { badArgument } from "../../runtime/errors.ts";
import type { Variant } from "../../runtime/types.ts";
import { type Channel, ClosedChannel } from "./channel.ts";
import { endOfFile, streamClosed } from "./failures.ts";
import { STREAM_TERM, Term } from "./term.ts";

/** By the value of `EndOfLine`: `gb.Unix`, `gb.Windows`, `gb.Mac`. */
const LINE_ENDS: readonly Bytes[] = ["\n", "\r\n", "\r"];

/** `gb.Read` and `gb.Write` */
export const Direction = { read: 1, write: 2 } as const;

/** Reads and writes lines and bytes on a channel. The capitalised members are Gambas's. */
export abstract class Stream extends GbObject {
  Tag: Variant = null;
  NullTerminatedString = false;
  littleEndian = true;
  #lineEnd: Bytes = "\n";
  /** What has been written since `Begin`. */
  #draft: Bytes | undefined;

  constructor(public channel: Channel) {
    super();
  }

  get isClosed(): boolean {
    return this.channel instanceof ClosedChannel;
  }

  write(bytes: Bytes): void {
    if (this.#draft === undefined) this.channel.write(bytes);
    else this.#draft += bytes;
  }

  /** Writes text whose final newline, if it has one, stands for this stream's end of line. */
  print(text: Bytes): void {
    const isPlain = this.#lineEnd === "\n" || !text.endsWith("\n");
    this.write(isPlain ? text : text.slice(0, -1) + this.#lineEnd);
  }

  flush(): void {
    this.channel.flush();
  }

  /** The next line without its end, or undefined if there is none. */
  readLine(): Bytes | undefined {
    if (this.#lineEnd !== "\r\n") return this.channel.readUntil(this.#lineEnd);
    let line = "";
    for (let part; (part = this.channel.readUntil("\n")) !== undefined; line += `${part}\n`) {
      if (this.channel.ended) return line + part;
      if (part.endsWith("\r")) return line + part.slice(0, -1);
    }
    return line || undefined;
  }

  ReadLine(escape: Bytes = ""): Bytes {
    if (!this.channel.blocking && this.channel.atEnd()) endOfFile();
    return escape === "" ? this.readLine() ?? "" : this.#readEscapedLine(escape[0]);
  }

  /** A line in which line ends do not count between two `escape` characters. */
  #readEscapedLine(escape: Bytes): Bytes {
    const parts: Bytes[] = [];
    let escapes = 0;
    for (let part; (part = this.readLine()) !== undefined;) {
      parts.push(part);
      escapes += part.split(escape).length - 1;
      if (escapes % 2 === 0) break;
    }
    return parts.join(this.#lineEnd);
  }

  Begin(): void {
    if (this.isClosed) streamClosed();
    this.#draft = "";
  }

  Send(): void {
    const draft = this.#draft;
    this.#draft = undefined;
    if (draft) this.write(draft);
  }

  Drop(): void {
    this.#draft = undefined;
  }

  Close(): void {
    const { channel } = this;
    this.channel = new ClosedChannel();
    this.Drop();
    channel.close();
  }

  Watch(direction: number, on: boolean): void {
    if (direction !== Direction.read && direction !== Direction.write) badArgument();
    if (this.isClosed) streamClosed();
    this.watch(direction, on);
  }

  /** Starts or stops the events that tell when the stream is ready. */
  protected abstract watch(direction: number, on: boolean): void;

  get Blocking(): boolean {
    return this.channel.blocking;
  }

  set Blocking(blocking: boolean) {
    this.channel.blocking = blocking;
  }

  get ByteOrder(): number {
    return this.littleEndian ? 0 : 1;
  }

  set ByteOrder(order: number) {
    this.littleEndian = order === 0;
  }

  get EndOfLine(): number {
    return LINE_ENDS.indexOf(this.#lineEnd);
  }

  set EndOfLine(kind: number) {
    this.#lineEnd = LINE_ENDS[kind] ?? this.#lineEnd;
  }

  get EndOfFile(): boolean {
    return this.channel.ended;
  }

  get Eof(): boolean {
    return this.channel.atEnd();
  }

  get Handle(): number {
    return this.channel.handle;
  }

  get IsTerm(): boolean {
    return isTerminal(this.channel.handle);
  }

  get Lines(): GbObject {
    return new Lines(this);
  }

  get Term(): GbObject {
    return new Term(this.channel);
  }
}

class Lines extends GbObject implements IterableIterator<Bytes> {
  constructor(private readonly stream: Stream) {
    super();
  }

  override get gbClass(): GbClass {
    return STREAM_LINES;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Bytes> {
    const value = this.stream.readLine();
    return value === undefined ? { done: true, value } : { done: false, value };
  }
}

const STREAM_LINES: NativeClass = new NativeClass({
  name: ".Stream.Lines",
  members: ["_next() As String"],
});

export const STREAM: NativeClass = new NativeClass({
  name: "Stream",
  help: "Anything that can be read or written: the parent of File and Process.",
  members: [
    "Begin()",
    "Close()",
    "Drop()",
    "ReadLine(Optional Escape As String) As String",
    "Send()",
    "Watch(Mode As Integer, Watch As Boolean)",
    "Blocking As Boolean",
    "ByteOrder As Integer",
    "EndOfLine As Integer",
    "NullTerminatedString As Boolean",
    "Tag As Variant",
    "Read EndOfFile As Boolean",
    "Read Eof As Boolean",
    "Read Handle As Integer",
    "Read IsTerm As Boolean",
    "Read Lines As Lines",
    "Read Term As Term",
  ],
  types: { Lines: STREAM_LINES, Term: STREAM_TERM },
});
