import type { Bytes } from "../../os/bytes.ts";
import { Errno } from "../../os/libc.ts";
import { resizeTerminal, terminalName } from "../../os/pseudoterminal.ts";
import { setTerminalModes, terminalModes, terminalSize } from "../../os/terminal.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import type { Channel } from "./channel.ts";
import { attempt, systemFailure } from "./failures.ts";

/** Bits in one of the first four words of a `struct termios`. */
interface Setting {
  readonly word: number;
  readonly bits: number;
}

const ECHO: Setting = { word: 3, bits: 0o10 };
/** IXON and IXOFF */
const FLOW_CONTROL: Setting = { word: 0, bits: 0o12000 };

/** The terminal behind a stream. */
export class Term extends GbObject {
  constructor(private readonly channel: Pick<Channel, "handle">) {
    super();
  }

  override get gbClass(): GbClass {
    return STREAM_TERM;
  }

  #modes(): Uint32Array<ArrayBuffer> {
    const modes = terminalModes(this.channel.handle);
    if (!modes) throw systemFailure(Errno.ENOTTY, "the stream is not a terminal");
    return new Uint32Array(modes.buffer);
  }

  #has({ word, bits }: Setting): boolean {
    return (this.#modes()[word] & bits) === bits;
  }

  #set({ word, bits }: Setting, on: boolean): void {
    const modes = this.#modes();
    modes[word] = on ? modes[word] | bits : modes[word] & ~bits;
    setTerminalModes(this.channel.handle, new Uint8Array(modes.buffer));
  }

  #size(side: "rows" | "columns"): number {
    this.#modes();
    return terminalSize(this.channel.handle)?.[side] ?? 0;
  }

  Resize(width: number, height: number): void {
    const clamp = (size: number) => Math.max(1, Math.min(0xffff, size));
    attempt(() => resizeTerminal(this.channel.handle, clamp(width), clamp(height)));
  }

  get Echo(): boolean {
    return this.#has(ECHO);
  }

  set Echo(on: boolean) {
    this.#set(ECHO, on);
  }

  get FlowControl(): boolean {
    return this.#has(FLOW_CONTROL);
  }

  set FlowControl(on: boolean) {
    this.#set(FLOW_CONTROL, on);
  }

  get Name(): Bytes {
    return terminalName(this.channel.handle);
  }

  get Width(): number {
    return this.#size("columns");
  }

  get Height(): number {
    return this.#size("rows");
  }

  get W(): number {
    return this.Width;
  }

  get H(): number {
    return this.Height;
  }
}

export const STREAM_TERM: NativeClass = new NativeClass({
  name: ".Stream.Term",
  members: [
    "Resize(Width As Integer, Height As Integer)",
    "Echo As Boolean",
    "FlowControl As Boolean",
    "Read H As Integer",
    "Read Height As Integer",
    "Read Name As String",
    "Read W As Integer",
    "Read Width As Integer",
  ],
});
