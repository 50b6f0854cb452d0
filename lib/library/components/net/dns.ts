import type { Bytes } from "../../../os/bytes.ts";
import type { PollRequest } from "../../../os/descriptors.ts";
import { type GbClass, GbObject, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { raise } from "../../../runtime/events.ts";
import { type EventSource, liveSources, turn } from "../../streams/event_loop.ts";
import { each } from "../members.ts";
import { LOOK_AGAIN, Net } from "./status.ts";
import { lookUp, nameOfAddress } from "./system.ts";

class DnsClient extends GbObject implements EventSource {
  HostName: Bytes = "";
  HostIP: Bytes = "";
  Async = false;
  readonly keepsAlive = true;
  /** Gives the answer once there is one. */
  #search: () => Bytes | undefined = () => "";
  #wanted: "HostIP" | "HostName" = "HostIP";
  #nextLook = 0;

  override get gbClass(): GbClass {
    return DNS_CLIENT;
  }

  GetHostIP(): void {
    this.#start("HostIP", lookUp(this.HostName));
  }

  GetHostName(): void {
    this.#start("HostName", () => nameOfAddress(this.HostIP));
  }

  Stop(): void {
    liveSources.delete(this);
  }

  abandon = this.Stop;
  requests = (): PollRequest[] => [];
  deadline = (): number => this.#nextLook;

  #start(wanted: "HostIP" | "HostName", search: () => Bytes | undefined): void {
    if (liveSources.has(this)) throw new GbError("Object is already working");
    [this.#wanted, this.#search] = [wanted, search];
    liveSources.add(this);
    while (!this.Async && this.#search === search && liveSources.has(this)) turn([this], Infinity);
  }

  dispatch(): boolean {
    const answer = this.#search();
    this.#nextLook = performance.now() + LOOK_AGAIN;
    if (answer === undefined) return false;
    this[this.#wanted] = answer;
    this.Stop();
    raise(this, "Finished", []);
    return true;
  }

  get Status(): number {
    return liveSources.has(this) ? Net.Active : Net.Inactive;
  }
}

export const DNS_CLIENT: NativeClass = new NativeClass({
  name: "DnsClient",
  help: 'Finds the HostIP of a HostName, or the reverse. What is not found is "".',
  members: [
    ...each("*()", "GetHostIP GetHostName Stop"),
    ...each("* As String", "HostIP HostName"),
    "Async As Boolean",
    "Read Status As Integer",
    "Event Finished()",
  ],
  create: () => new DnsClient(),
  instances: DnsClient,
});
