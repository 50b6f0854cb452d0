// One host serves many commands, but Deno and Node set up their standard streams once for good.
import process from "node:process";
import type * as stream from "node:stream";
import {
  closeDescriptor,
  duplicateTo,
  isReadable,
  isTerminal,
  openFile,
  OpenFlags,
  readInto,
  writeAll,
} from "../../os/descriptors.ts";
import { listFolder } from "../../os/directory.ts";
import { statDescriptor } from "../../os/files.ts";
import { Errno, libc, SystemError } from "../../os/libc.ts";
import { terminalSize } from "../../os/terminal.ts";
import { untilReadable } from "./waiting.ts";

const copying = libc({ dup3: { parameters: ["i32", "i32", "i32"], result: "i32" } });
const O_CLOEXEC = 0o2000000;

/** How long a read that was given up can keep its pipe open, in milliseconds. */
const READ_CHECK = 50;
const CHUNK = 1 << 16;

function nodeStreams(): Pick<typeof stream, "Readable" | "Writable"> {
  return process.getBuiltinModule("node:stream");
}

function write(fd: number, data: Uint8Array): void {
  try {
    writeAll(fd, data);
  } catch (error) {
    const isClosed = error instanceof SystemError && error.errno === Errno.EPIPE;
    throw isClosed ? new Deno.errors.BrokenPipe("broken pipe") : error;
  }
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => made ??= make();
}

/** The standard streams of one call, each made when the plugin first asks for it. */
export class CallStreams {
  /** The calls under way, the innermost last. */
  static readonly #stack: CallStreams[] = [];
  /** For 0, 1 and 2, the copies that Deno made at its start. Its children inherit from those. */
  static #copies: number[][];
  static #idle: CallStreams;

  /** Takes over the process's standard streams. */
  static install(): void {
    const identity = (fd: number) => statDescriptor(fd)?.inode;
    const open = listFolder("/proc/self/fd").map(Number).filter((fd) => fd > 2);
    const copiesOf = (standard: number) => open.filter((fd) => identity(fd) === identity(standard));
    this.#copies = [[], copiesOf(1), copiesOf(2)];
    const nothing = openFile("/dev/null", OpenFlags.readWrite);
    this.serveFrom([nothing, nothing, nothing]);
  }

  /** Replaces Deno's and Node's standard streams. Outside any call they use `descriptors`. */
  static serveFrom(descriptors: readonly number[]): void {
    this.#idle = new CallStreams(descriptors);
    const serve = (owner: object, name: string, get: (streams: CallStreams) => unknown) =>
      Object.defineProperty(owner, name, { get: () => get(this.#current), configurable: true });
    serve(process, "stdin", (streams) => streams.#nodeInput());
    serve(process, "stdout", (streams) => streams.#nodeOutputs[0]());
    serve(process, "stderr", (streams) => streams.#nodeOutputs[1]());
    serve(Deno.stdin, "read", (streams) => (buffer: Uint8Array) => streams.#read(buffer));
    serve(Deno.stdin, "readable", (streams) => streams.#webInput());
    serve(Deno.stdout, "writable", (streams) => streams.#webOutputs[0]());
    serve(Deno.stderr, "writable", (streams) => streams.#webOutputs[1]());
  }

  static get #current(): CallStreams {
    return this.#stack.at(-1) ?? this.#idle;
  }

  #closed = false;

  constructor(private readonly descriptors: readonly number[]) {}

  /** Makes these the process's standard streams. */
  open(): void {
    CallStreams.#stack.push(this);
    this.#attach();
  }

  /** Lets go of the descriptors, so that the other stages of a pipeline see their ends. */
  close(): void {
    this.#closed = true;
    CallStreams.#stack.splice(CallStreams.#stack.indexOf(this), 1);
    CallStreams.#current.#attach();
    this.descriptors.forEach(closeDescriptor);
  }

  #attach(): void {
    this.descriptors.forEach((source, fd) => {
      duplicateTo(source, fd);
      for (const copy of CallStreams.#copies[fd]) copying().dup3(source, copy, O_CLOEXEC);
    });
  }

  /** Never leaves a read pending, which would take a line that is meant for the shell. */
  async #read(buffer: Uint8Array): Promise<number | null> {
    const [fd] = this.descriptors;
    while (!this.#closed && !isReadable(fd)) await untilReadable(fd, READ_CHECK);
    return this.#closed ? null : readInto(fd, buffer) || null;
  }

  async #chunk(): Promise<Uint8Array | null> {
    const buffer = new Uint8Array(CHUNK);
    const count = await this.#read(buffer);
    return count === null ? null : buffer.subarray(0, count);
  }

  readonly #webInput = once(() =>
    new ReadableStream<Uint8Array>({
      pull: async (controller) => {
        const chunk = await this.#chunk();
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      },
    }, { highWaterMark: 0 })
  );

  readonly #nodeInput = once(() => {
    const input: stream.Readable = new (nodeStreams().Readable)({
      highWaterMark: 0,
      read: () => this.#chunk().then((chunk) => input.push(chunk), (e) => input.destroy(e)),
    });
    const setRawMode = (isRaw: boolean) => {
      Deno.stdin.setRaw(isRaw);
      return Object.assign(input, { isRaw });
    };
    return Object.assign(input, { fd: 0 }, isTerminal(0) && { isTTY: true, setRawMode });
  });

  readonly #webOutputs = [1, 2].map((fd) =>
    once(() => new WritableStream<Uint8Array>({ write: (chunk) => write(fd, chunk) }))
  );

  readonly #nodeOutputs = [1, 2].map((fd) =>
    once(() => {
      const output = new (nodeStreams().Writable)({
        write(chunk, _encoding, done) {
          write(fd, chunk);
          done();
        },
      });
      return Object.assign(output, { fd }, isTerminal(fd) && { isTTY: true, ...terminalSize(fd) });
    })
  );
}
