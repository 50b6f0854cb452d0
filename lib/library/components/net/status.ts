// The class Net, and what all of gb.net's objects do alike.
import type { Bytes } from "../../../os/bytes.ts";
import { removeFile, stat } from "../../../os/files.ts";
import { type GbObject, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { hasHandler } from "../../../runtime/events.ts";
import { watch } from "../../../runtime/lifetime.ts";
import { runningProgram } from "../../application/application.ts";
import { constantsOf } from "../members.ts";

export const Net = {
  Inactive: 0,
  Active: 1,
  Pending: 2,
  Accepting: 3,
  ReceivingData: 4,
  Searching: 5,
  Connecting: 6,
  Connected: 7,
  CannotCreateSocket: -2,
  ConnectionRefused: -3,
  CannotRead: -4,
  CannotWrite: -5,
  HostNotFound: -6,
  CannotBindSocket: -10,
  CannotListen: -14,
  CannotBindInterface: -15,
  CannotAuthenticate: -16,
  ConnectionTimeout: -17,
  Local: 0,
  Unix: 0,
  Internet: 1,
  IPv4: 0,
} as const;

/** Milliseconds between two looks at something that `poll` cannot wait for. */
export const LOOK_AGAIN = 5;

export function checkPort(port: number, least: number): void {
  if (port < least || port > 65535) throw new GbError("Port value out of range");
}

/** An object that nobody listens to must not keep a script from ending. */
export function isHeard(object: GbObject): boolean {
  return object.gbClass.members.values()
    .some(({ kind, name }) => kind === "event" && hasHandler(object, name));
}

/** Only in such a program are all the variables known that could hold it. */
export function closeWhenDropped(object: GbObject & { Close(): void }): void {
  if (runningProgram.tracksObjects) watch(object, () => object.Close());
}

/** Makes way for a new socket. Any other file stays. */
export function removeSocketFile(path: Bytes): void {
  if (stat(path)?.kind === "socket") removeFile(path);
}

function format(address: Bytes, kind = Net.IPv4, leadingZeros = false): Bytes {
  if (kind !== Net.IPv4) throw new GbError("Unknown Format");
  const parts = address.split(".").map(Number);
  if (!/^[\d. ]+$/.test(address) || parts.length > 4 || !parts.every((part) => part < 256)) {
    return "";
  }
  return [0, 1, 2, 3].map((i) => String(parts[i] ?? 0).padStart(leadingZeros ? 3 : 1, "0")).join(
    ".",
  );
}

export const NET: NativeClass = new NativeClass({
  name: "Net",
  help: "The values of Status for sockets and clients. Those of failures are negative.",
  members: [
    "Static Format(IpString As String, Optional Format As Integer, LeadZero As Boolean) As String",
    ...constantsOf(Net),
  ],
  statics: { ...Net, Format: format },
});
