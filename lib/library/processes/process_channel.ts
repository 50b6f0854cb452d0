import { type Bytes, withBuffer } from "../../os/bytes.ts";
import {
  closeDescriptor,
  isReadable,
  poll,
  PollEvents,
  type PollRequest,
  readSome,
  setBlocking,
} from "../../os/descriptors.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { writeWhatFits } from "../../os/process.ts";
import { Channel } from "../streams/channel.ts";
import { flushAll } from "../streams/descriptor_channel.ts";
import { attempt, systemFailure } from "../streams/failures.ts";

/** One output of a child process, and what has come from it that nobody has taken yet. */
export class Inflow {
  #queue: Bytes = "";

  /** `fd` is undefined if the output does not come to gsh, or has ended. */
  constructor(public fd: number | undefined) {}

  get queued(): number {
    return this.#queue.length;
  }

  requests(): PollRequest[] {
    return this.fd === undefined ? [] : [{ fd: this.fd, events: PollEvents.read }];
  }

  /** Queues what has arrived, without waiting, and tells whether anything had. */
  pull(): boolean {
    if (this.fd === undefined || !isReadable(this.fd)) return false;
    const bytes = readUntilHangUp(this.fd);
    if (bytes === "") this.close();
    this.#queue += bytes;
    return bytes !== "";
  }

  take(): Bytes {
    const bytes = this.#queue;
    this.#queue = "";
    return bytes;
  }

  close(): void {
    if (this.fd !== undefined) closeDescriptor(this.fd);
    this.fd = undefined;
  }
}

/** A terminal reports its end as an error. */
function readUntilHangUp(fd: number): Bytes {
  try {
    return readSome(fd);
  } catch (error) {
    if (error instanceof SystemError && error.errno === Errno.EIO) return "";
    throw error;
  }
}

/** gsh's ends of a child's standard streams. */
export interface ProcessEnds {
  input?: number;
  output?: number;
  errors?: number;
}

/** Error output that is not taken is dropped past this many bytes. */
const MOST_ERRORS = 1 << 20;

/** A child's input and output. While it waits for one, it drains the others: no pipe can jam. */
export class ProcessChannel extends Channel {
  readonly output: Inflow;
  readonly errors: Inflow;
  readonly #canRead: boolean;
  #input: number | undefined;
  #fetched = 0;

  constructor({ input, output, errors }: ProcessEnds) {
    super();
    this.output = new Inflow(output);
    this.errors = new Inflow(errors);
    this.#canRead = output !== undefined;
    this.#input = input;
    if (input !== undefined) setBlocking(input, false);
  }

  override get handle(): number {
    return this.output.fd ?? this.#input ?? -1;
  }

  override get isStored(): boolean {
    return false;
  }

  /** The bytes that can be read at once. */
  get available(): number {
    return this.unread + this.output.queued;
  }

  /** How many bytes have been read so far. */
  get taken(): number {
    return this.#fetched - this.unread;
  }

  requests(): PollRequest[] {
    return [...this.output.requests(), ...this.errors.requests()];
  }

  /** Queues what has arrived on either output, and tells whether anything had. */
  pull(): boolean {
    if (this.errors.queued > MOST_ERRORS) this.errors.take();
    const hadErrors = this.errors.pull();
    return this.output.pull() || hadErrors;
  }

  protected override fetch(_wanted: number, waits: boolean): Bytes {
    if (!this.#canRead) throw systemFailure(Errno.EBADF, "the process was not started For Read");
    flushAll();
    while (this.output.queued === 0 && this.output.fd !== undefined) {
      if (waits) poll(this.requests());
      this.pull();
      if (!waits) break;
    }
    this.#fetched += this.output.queued;
    return this.output.take();
  }

  override write(bytes: Bytes): void {
    const fd = this.#input;
    if (fd === undefined) throw systemFailure(Errno.EBADF, "the process's input is not open");
    flushAll();
    withBuffer(bytes, (rest) => {
      while ((rest = rest.subarray(attempt(() => writeWhatFits(fd, rest)))).length > 0) {
        const [hasRoom] = poll([{ fd, events: PollEvents.write }, ...this.requests()]);
        if (!hasRoom) this.pull();
      }
    });
  }

  override size(): number {
    this.pull();
    return this.available;
  }

  closeInput(): void {
    if (this.#input !== undefined) closeDescriptor(this.#input);
    this.#input = undefined;
  }

  override close(): void {
    this.closeInput();
    this.output.close();
    this.errors.close();
  }
}
