import type { Bytes } from "../../../os/bytes.ts";
import { closeDescriptor, PollEvents, type PollRequest } from "../../../os/descriptors.ts";
import { SystemError } from "../../../os/libc.ts";
import { type GbClass, GbObject, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { attach, parentOf, raise } from "../../../runtime/events.ts";
import type { Variant } from "../../../runtime/types.ts";
import { expandHome } from "../../files/paths.ts";
import { type EventSource, liveSources, raiseLater } from "../../streams/event_loop.ts";
import { each } from "../members.ts";
import { Socket } from "./socket.ts";
import { checkPort, closeWhenDropped, isHeard, Net, removeSocketFile } from "./status.ts";
import { accept, bindSocket, endpointOf, listen, makeSocket, setOption } from "./system.ts";

class ServerSocket extends GbObject implements EventSource {
  Type: number = Net.Internet;
  Path: Bytes = "";
  Port = 0;
  Interface: Bytes = "";
  Timeout = 0;
  Tag: Variant = null;
  Status: number = Net.Inactive;
  readonly sockets = new Set<Socket>();
  #fd = -1;
  /** The connection that `Accept` may take. */
  #caller = -1;
  #most = 0;
  #isPaused = false;

  /** `place` is `:PORT` or a path. */
  constructor(place: Bytes = "", most = 0) {
    super();
    closeWhenDropped(this);
    if (place.startsWith("/")) [this.Type, this.Path] = [Net.Local, place];
    else if (/^:\d+$/.test(place)) this.Port = Number(place.slice(1)), this.Listen(most);
    else if (place) throw new GbError("Invalid Host or Path");
  }

  override get gbClass(): GbClass {
    return SERVER_SOCKET;
  }

  Listen(most = 0): void {
    const isLocal = this.Type === Net.Local;
    if (this.Status > 0) throw new GbError("Socket is already listening");
    if (!(isLocal ? this.Path : this.Port)) {
      throw new GbError(`${isLocal ? "Path" : "Port"} is not defined`);
    }
    if (most < 0) throw new GbError("Invalid maximum number of connections");
    checkPort(this.Port, 0);
    const address = isLocal
      ? { path: expandHome(this.Path) }
      : { host: "0.0.0.0", port: this.Port };
    this.#step(Net.CannotCreateSocket, "Cannot create socket", () => {
      setOption(this.#fd = makeSocket(address, "stream"), "reuseAddress", true);
    });
    this.#step(Net.CannotBindInterface, "Unable to bind socket to interface", () => {
      if (this.Interface) setOption(this.#fd, "device", this.Interface);
    });
    this.#step(Net.CannotBindSocket, "Cannot bind to socket", () => {
      if (address.path) removeSocketFile(address.path);
      bindSocket(this.#fd, address);
    });
    this.#step(Net.CannotListen, "Cannot listen on socket", () => listen(this.#fd));
    this.#most = most || Infinity;
    this.Status = Net.Active;
    liveSources.add(this);
  }

  #step(status: number, message: Bytes, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      this.Close();
      this.Status = status;
      raiseLater(this, "Error");
      throw new GbError(message, -1, error.message);
    }
  }

  Accept(): Socket {
    if (this.Status !== Net.Pending) throw new GbError("No connection to accept");
    const socket = new Socket();
    const parent = parentOf(this);
    if (parent) attach(socket, parent, "Socket");
    socket.take(this.#caller);
    // One slow client must not hold up a server.
    socket.Blocking = false;
    const { RemoteHost: Host, RemotePort: Port } = socket;
    Object.assign(socket, { Server: this, Host, Port, Path: this.Path, Timeout: this.Timeout });
    this.sockets.add(socket);
    [this.#caller, this.Status] = [-1, Net.Accepting];
    return socket;
  }

  Close(): void {
    if (this.#fd >= 0) closeDescriptor(this.#fd);
    [this.#fd, this.Status] = [-1, Net.Inactive];
    liveSources.delete(this);
    for (const socket of this.sockets) socket.Close();
  }

  Pause(): void {
    this.#isPaused = true;
  }

  Resume(): void {
    this.#isPaused = false;
  }

  _free = (): void => this.Close();
  abandon = this._free;
  deadline = (): number => Infinity;
  override containedObjects = (): Socket[] => [...this.sockets];

  [Symbol.iterator](): Iterator<Socket> {
    return this.containedObjects().values();
  }

  get Count(): number {
    return this.sockets.size;
  }

  get keepsAlive(): boolean {
    return isHeard(this);
  }

  /** While a handler of `Connection` waits, the next caller has to as well. */
  requests(): PollRequest[] {
    return this.Status === Net.Active ? [{ fd: this.#fd, events: PollEvents.read }] : [];
  }

  dispatch(): boolean {
    if ((this.#caller = accept(this.#fd)) < 0) return false;
    this.Status = Net.Pending;
    try {
      if (this.#isPaused || this.Count >= this.#most) return false;
      raise(this, "Connection", [endpointOf(this.#caller, "remote").host]);
      return true;
    } finally {
      if (this.#caller >= 0) closeDescriptor(this.#caller);
      if (this.Status > 0) this.Status = Net.Active;
    }
  }
}

export const SERVER_SOCKET: NativeClass = new NativeClass({
  name: "ServerSocket",
  help: "Listens on a port or a path. In its Connection event, Accept gives a Socket.",
  members: [
    "_new(Optional Path As String, MaxConn As Integer)",
    "_next() As Socket",
    "Accept() As Socket",
    "Listen(Optional MaxConn As Integer)",
    ...each("*()", "_free Close Pause Resume"),
    ...each("* As String", "Interface Path"),
    ...each("* As Integer", "Port Timeout Type"),
    "Tag As Variant",
    ...each("Read * As Integer", "Count Status"),
    "Event Connection(RemoteHostIP As String)",
    "Event Error()",
  ],
  create: (place?: Bytes, most?: number) => new ServerSocket(place, most),
  instances: ServerSocket,
});
