import { type Bytes, fromBuffer, toBuffer } from "../../../os/bytes.ts";
import { closeDescriptor, poll, PollEvents, type PollRequest } from "../../../os/descriptors.ts";
import { Errno, SystemError } from "../../../os/libc.ts";
import { receiveNow, sendNow } from "../../../os/local_socket.ts";
import { type GbClass, type GbObject, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { hasHandler, raise } from "../../../runtime/events.ts";
import { expandHome } from "../../files/paths.ts";
import { DescriptorChannel, flushAll } from "../../streams/descriptor_channel.ts";
import { type EventSource, liveSources, raiseLater } from "../../streams/event_loop.ts";
import { attempt } from "../../streams/failures.ts";
import { STREAM } from "../../streams/stream.ts";
import { each } from "../members.ts";
import { checkPort, closeWhenDropped, isHeard, LOOK_AGAIN, Net } from "./status.ts";
import {
  type Address,
  endpointOf,
  lookUp,
  makeSocket,
  NOWHERE,
  startConnecting,
} from "./system.ts";
import { NetStream } from "./net_stream.ts";

const received = new Uint8Array(1 << 16);

class SocketChannel extends DescriptorChannel {
  /** The peer has closed its end, and nothing more will come. */
  hasEnded = false;
  /** A `Write` event is due once there is room. */
  hasWritten = false;

  constructor(fd: number, private readonly socket: Socket) {
    super(fd, "socket");
  }

  /** `Eof` names no size, and on a socket it asks only whether something has come. */
  override atEnd(wanted?: number, waits = wanted !== undefined && this.blocking): boolean {
    return super.atEnd(wanted, waits);
  }

  #isReady(events: number): boolean {
    return poll(
      [{ fd: this.fd, events }],
      this.socket.Timeout > 0 ? this.socket.Timeout : -1,
    )[0] !== 0;
  }

  protected override fetch(_wanted: number, waits: boolean): Bytes {
    flushAll();
    if (waits && !this.#isReady(PollEvents.read)) throw new GbError("End of file", 39, "timed out");
    const count = this.#transfer(Net.CannotRead, () => receiveNow(this.fd, received, []));
    this.hasEnded = count === undefined;
    return fromBuffer(received.subarray(0, count ?? 0));
  }

  protected override send(fd: number, bytes: Bytes): void {
    this.hasWritten = true;
    this.#transfer(Net.CannotWrite, () => {
      for (let rest = toBuffer(bytes); rest.length > 0;) {
        if (!this.#isReady(PollEvents.write)) throw new SystemError(Errno.EAGAIN, "write in time");
        const count = sendNow(fd, rest, []);
        if (count === undefined) throw new SystemError(Errno.EPIPE, "write to a socket");
        rest = rest.subarray(count);
      }
    });
  }

  #transfer<T>(failure: number, action: () => T): T {
    try {
      return attempt(action);
    } catch (error) {
      if (error instanceof GbError) this.socket.fail(failure);
      throw error;
    }
  }

  /** All that has come, which stays to be read. */
  peek(): Bytes {
    const bytes = this.takeUnread() + this.fetch(Infinity, false);
    this.putBack(bytes);
    return bytes;
  }
}

export class Socket extends NetStream implements EventSource {
  Host: Bytes = "";
  Path: Bytes = "";
  Port = 80;
  /** In milliseconds. */
  Timeout = 0;
  /** It has a `ServerSocket`'s set of its connections. */
  Server: (GbObject & { readonly sockets: Set<Socket> }) | null = null;
  #fd = -1;
  #search: (() => Bytes | undefined) | undefined;
  #givesUpAt = Infinity;
  /** While the handler leaves the data where it is, `Read` comes no more often than this. */
  #restsUntil = 0;
  #remote = NOWHERE;
  #local = NOWHERE;

  constructor() {
    super();
    closeWhenDropped(this);
  }

  override get gbClass(): GbClass {
    return SOCKET;
  }

  get #connection(): SocketChannel | undefined {
    return this.channel instanceof SocketChannel ? this.channel : undefined;
  }

  Connect(target?: Bytes, port = this.Port): void {
    if (!this.isClosed) throw new GbError("Socket is already connected");
    checkPort(port, 0);
    const isLocal = port === Net.Local || (target === undefined && !this.Host && this.Path !== "");
    target ??= isLocal ? this.Path : this.Host;
    if (target === "") throw new GbError(isLocal ? "Invalid path length" : "Invalid host name");
    [this.Host, this.Path, this.Port] = isLocal ? ["", target, this.Port] : [target, "", port];
    this.littleEndian = false;
    this.#givesUpAt = this.Timeout > 0 ? performance.now() + this.Timeout : Infinity;
    if (isLocal) return void (this.#start({ path: expandHome(target) }) && this.take(this.#fd));
    this.#search = lookUp(target);
    this.Status = Net.Searching;
    liveSources.add(this);
  }

  #start(address: Address): boolean {
    this.#fd = attempt(() => makeSocket(address, "stream"));
    this.Status = Net.Connecting;
    if (!startConnecting(this.#fd, address)) this.fail(Net.ConnectionRefused);
    return !this.isClosed;
  }

  /** Takes a descriptor that is connected. */
  take(fd: number): void {
    const { blocking } = this.channel;
    this.channel = Object.assign(new SocketChannel(this.#fd = fd, this), { blocking });
    [this.#local, this.#remote] = [endpointOf(fd, "local"), endpointOf(fd, "remote")];
    this.Status = Net.Connected;
    // Sources are served in order, and `Ready` must come before `Read`.
    liveSources.delete(this);
    raiseLater(this, "Ready");
    liveSources.add(this);
  }

  override Close(): void {
    if (!this.#connection && this.#fd >= 0) closeDescriptor(this.#fd);
    this.#fd = -1;
    this.#local = this.#remote = NOWHERE;
    this.Server?.sockets.delete(this);
    this.Server = null;
    liveSources.delete(this);
    super.Close();
  }

  get keepsAlive(): boolean {
    return isHeard(this);
  }

  requests(): PollRequest[] {
    const connection = this.#connection;
    if (!connection) return this.#fd < 0 ? [] : [{ fd: this.#fd, events: PollEvents.write }];
    const events = (connection.unread === 0 ? PollEvents.read : 0) |
      (connection.hasWritten ? PollEvents.write : 0);
    return events ? [{ fd: this.#fd, events }] : [];
  }

  deadline(): number {
    if (this.Status === Net.Searching) return this.#restsUntil;
    if (!this.#connection) return this.#givesUpAt;
    return this.channel.unread > 0 && hasHandler(this, "Read") ? this.#restsUntil : Infinity;
  }

  dispatch(): boolean {
    const connection = this.#connection;
    if (connection) return this.#serve(connection);
    if (this.Status === Net.Searching) {
      const host = this.#search!();
      this.#restsUntil = performance.now() + LOOK_AGAIN;
      if (host === "") this.fail(Net.HostNotFound);
      else if (host) raiseLater(this, "Found"), this.#start({ host, port: this.Port });
    } else if (poll(this.requests(), 0)[0] !== 0) {
      // Only a socket that is connected has a peer.
      if (endpointOf(this.#fd, "remote").port === 0) this.fail(Net.ConnectionRefused);
      else this.take(this.#fd);
    }
    const isLate = !this.isClosed && !this.#connection && performance.now() >= this.#givesUpAt;
    if (isLate) this.fail(Net.ConnectionTimeout);
    return false;
  }

  #serve(connection: SocketChannel): boolean {
    if (connection.hasWritten && poll([{ fd: this.#fd, events: PollEvents.write }], 0)[0]) {
      connection.hasWritten = false;
      if (hasHandler(this, "Write")) raise(this, "Write", []);
      if (this.channel !== connection) return true;
    }
    try {
      connection.atEnd();
    } catch (error) {
      // The `Error` event tells of it.
      if (!(error instanceof GbError)) throw error;
    }
    const { unread } = connection;
    if (unread > 0) {
      raise(this, "Read", []);
      this.#restsUntil = connection.unread >= unread ? performance.now() + LOOK_AGAIN : 0;
    } else if (connection.hasEnded) {
      this.Close();
      raise(this, "Closed", []);
    }
    return unread > 0 || connection.hasEnded;
  }

  Peek(): Bytes {
    if (!this.#connection) throw new GbError("Socket is not connected");
    return this.#connection.peek();
  }

  get LocalHost(): Bytes {
    return this.#local.host;
  }

  get LocalPort(): number {
    return this.#local.port;
  }

  get RemoteHost(): Bytes {
    return this.#remote.host;
  }

  get RemotePort(): number {
    return this.#remote.port;
  }
}

export const SOCKET: NativeClass = new NativeClass({
  name: "Socket",
  parent: STREAM,
  help:
    "A TCP or local connection, as a stream. Connect returns at once; Status and events follow.",
  members: [
    "_free()",
    "Connect(Optional HostOrPath As String, Port As Integer)",
    "Peek() As String",
    ...each("* As String", "Host Path"),
    ...each("* As Integer", "Port Timeout"),
    ...each("Read * As String", "LocalHost RemoteHost"),
    ...each("Read * As Integer", "LocalPort RemotePort Status"),
    "Read Server As ServerSocket",
    ...each("Event *()", "Closed Error Found Read Ready Write"),
  ],
  create: () => new Socket(),
  instances: Socket,
});
