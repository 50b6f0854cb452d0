import type { Bytes } from "../../../os/bytes.ts";
import { closeDescriptor, poll, PollEvents, type PollRequest } from "../../../os/descriptors.ts";
import { SystemError } from "../../../os/libc.ts";
import { type GbClass, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { hasHandler, raise } from "../../../runtime/events.ts";
import { expandHome } from "../../files/paths.ts";
import { type EventSource, liveSources } from "../../streams/event_loop.ts";
import { attempt } from "../../streams/failures.ts";
import { STREAM } from "../../streams/stream.ts";
import { each } from "../members.ts";
import { checkPort, closeWhenDropped, isHeard, Net, removeSocketFile } from "./status.ts";
import {
  type Address,
  bindSocket,
  endpointOf,
  isIpAddress,
  makeSocket,
  receiveDatagram,
  sendDatagram,
  setOption,
} from "./system.ts";
import { Inbox, NetStream } from "./net_stream.ts";

function addressOf(path: Bytes, host: Bytes, port: number): Address {
  if (path) return { path: expandHome(path) };
  checkPort(port, 0);
  if (host && !isIpAddress(host)) throw new GbError("Invalid IP address", -1, host);
  return { host: host || "0.0.0.0", port };
}

/** Each write is a datagram. Reading gives what is left of the last one that came. */
class UdpSocket extends NetStream implements EventSource {
  Host: Bytes = "";
  Path: Bytes = "";
  Port = 0;
  TargetHost: Bytes = "";
  TargetPath: Bytes = "";
  TargetPort = 0;
  SourceHost: Bytes = "";
  SourcePath: Bytes = "";
  SourcePort = 0;
  Broadcast = false;
  Timeout = 0;
  #fd = -1;
  #inbox = new Inbox();

  constructor() {
    super();
    closeWhenDropped(this);
  }

  override get gbClass(): GbClass {
    return UDP_SOCKET;
  }

  Bind(): void {
    if (!this.isClosed) throw new GbError("Socket is active");
    const address = addressOf(this.Path, this.Host, this.Port);
    try {
      this.#fd = makeSocket(address, "datagram");
      if ("path" in address) removeSocketFile(address.path);
      bindSocket(this.#fd, address);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      return this.fail(this.#fd < 0 ? Net.CannotCreateSocket : Net.CannotBindSocket);
    }
    this.channel = this.#inbox = new Inbox(this.#fd, (bytes) => attempt(() => this.#send(bytes)));
    this.littleEndian = false;
    this.Status = Net.Active;
    liveSources.add(this);
  }

  #send(bytes: Bytes): void {
    setOption(this.#fd, "broadcast", this.Broadcast);
    poll([{ fd: this.#fd, events: PollEvents.write }], this.Timeout > 0 ? this.Timeout : -1);
    sendDatagram(this.#fd, bytes, addressOf(this.TargetPath, this.TargetHost, this.TargetPort));
  }

  override Close(): void {
    if (this.#fd >= 0) {
      attempt(() => removeSocketFile(endpointOf(this.#fd, "local").path));
      closeDescriptor(this.#fd);
    }
    this.#fd = -1;
    liveSources.delete(this);
    super.Close();
  }

  Peek(): Bytes {
    if (this.isClosed) throw new GbError("Socket is inactive");
    return this.#inbox.peek();
  }

  get keepsAlive(): boolean {
    return isHeard(this);
  }

  /** Without a handler, a datagram stays until it has been read. */
  requests(): PollRequest[] {
    const isFree = this.#inbox.size() === 0 || hasHandler(this, "Read");
    return isFree ? [{ fd: this.#fd, events: PollEvents.read }] : [];
  }

  deadline = (): number => Infinity;

  dispatch(): boolean {
    const [bytes, { host, port, path }] = receiveDatagram(this.#fd);
    if (bytes === "") return false;
    [this.SourceHost, this.SourcePort, this.SourcePath] = [host, port, path];
    this.#inbox.readUpTo(Infinity);
    this.#inbox.add(bytes);
    raise(this, "Read", []);
    return true;
  }
}

export const UDP_SOCKET: NativeClass = new NativeClass({
  name: "UdpSocket",
  parent: STREAM,
  help: "After Bind, each write sends a datagram to the target, and each that comes raises Read.",
  members: [
    ...each("*()", "_free Bind"),
    "Peek() As String",
    "Broadcast As Boolean",
    ...each("* As String", "Host Path TargetHost TargetPath"),
    ...each("* As Integer", "Port TargetPort Timeout"),
    ...each("Read * As String", "SourceHost SourcePath"),
    ...each("Read * As Integer", "SourcePort Status"),
    ...each("Event *()", "Error Read"),
  ],
  omitted: ["Multicast"],
  create: () => new UdpSocket(),
  instances: UdpSocket,
});
