// What a child of `Exec` or `Shell` gets as its standard streams.
import type { Bytes } from "../../os/bytes.ts";
import { closeDescriptor, duplicate, makePipe, openFile, OpenFlags } from "../../os/descriptors.ts";
import { openPseudoterminal } from "../../os/pseudoterminal.ts";
import { spawn, type SpawnOptions } from "../../os/spawn.ts";
import { ProcessMode } from "../../syntax/modes.ts";
import { flushAll } from "../streams/descriptor_channel.ts";
import { yieldInput } from "../files/file.ts";
import { releaseFile } from "../files/file_channel.ts";
import { ProcessChannel, type ProcessEnds } from "./process_channel.ts";
import { Term } from "../streams/term.ts";
import { signalCatching } from "../../os/interrupt.ts";

/** `For Input` and `For Output` give the child a terminal instead of pipes. */
export const ON_TERMINAL = ProcessMode.input | ProcessMode.output;

const STANDARD: readonly (keyof ProcessEnds)[] = ["input", "output", "errors"];

export class Wiring {
  readonly #ours: ProcessEnds = {};
  readonly #theirs = new Map<number, number>();
  #terminal: Bytes | undefined;

  /** Gives the child another descriptor, which is closed here once it has started. */
  give(target: number, fd: number): void {
    this.#theirs.set(target, fd);
  }

  /** Joins one of the child's standard streams to gsh. */
  pipe(end: keyof ProcessEnds): void {
    const target = STANDARD.indexOf(end);
    const [read, write] = makePipe();
    this.#ours[end] = target === 0 ? write : read;
    this.give(target, target === 0 ? read : write);
  }

  /** Makes what a `ProcessMode` asks for. */
  #connect(mode: number): void {
    if (mode & ON_TERMINAL) return this.#connectTerminal(mode);
    if (mode & ProcessMode.write) this.pipe("input");
    if (mode & (ProcessMode.read | ProcessMode.to)) {
      this.pipe("output");
      if (mode & ProcessMode.error) this.give(2, duplicate(this.#theirs.get(1)!));
      else this.pipe("errors");
    }
  }

  #connectTerminal(mode: number): void {
    const { master, path } = openPseudoterminal();
    const slave = () => openFile(path, OpenFlags.readWrite | OpenFlags.noTerminal);
    this.#terminal = path;
    new Term({ handle: master }).FlowControl = true;
    if (mode & (ProcessMode.output | ProcessMode.write)) {
      this.#ours.input = master;
      this.give(0, slave());
    }
    if (mode & (ProcessMode.input | ProcessMode.read | ProcessMode.to)) {
      this.#ours.output = this.#ours.input === undefined ? master : duplicate(master);
      this.give(1, slave());
      this.give(2, slave());
    }
  }

  /** Starts the program. Whatever happens, no descriptor is left over. */
  start(mode: number, options: SpawnOptions): { pid: number; channel: ProcessChannel } {
    try {
      signalCatching.needCleanUp();
      flushAll();
      yieldInput();
      releaseFile(options.path);
      this.#connect(mode);
      const session = this.#terminal
        ? { sessionTerminal: this.#terminal, processGroup: undefined }
        : {};
      const pid = spawn({ ...options, ...session, descriptors: this.#theirs });
      return { pid, channel: new ProcessChannel(this.#ours) };
    } catch (error) {
      Object.values(this.#ours).forEach((fd) => closeDescriptor(fd));
      throw error;
    } finally {
      this.#theirs.forEach((fd) => closeDescriptor(fd));
    }
  }
}
