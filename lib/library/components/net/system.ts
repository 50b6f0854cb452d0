// The sockets and the resolver of libc. No descriptor here ever blocks.
import { type Bytes, copyInto, fromBuffer, toBuffer, toCString } from "../../../os/bytes.ts";
import { bind } from "../../../os/binding.ts";
import { retry } from "../../../os/descriptors.ts";
import { Errno, errno, libc, SystemError } from "../../../os/libc.ts";

const net = libc({
  socket: { parameters: ["i32", "i32", "i32"], result: "i32" },
  bind: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  connect: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  listen: { parameters: ["i32", "i32"], result: "i32" },
  accept4: { parameters: ["i32", "pointer", "pointer", "i32"], result: "i32" },
  setsockopt: { parameters: ["i32", "i32", "i32", "buffer", "u32"], result: "i32" },
  getsockname: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  getpeername: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  sendto: { parameters: ["i32", "buffer", "usize", "i32", "buffer", "u32"], result: "i32" },
  recvfrom: { parameters: ["i32", "buffer", "usize", "i32", "buffer", "buffer"], result: "i32" },
  inet_pton: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  getnameinfo: {
    parameters: ["buffer", "u32", "buffer", "u32", "pointer", "u32", "i32"],
    result: "i32",
  },
  freeaddrinfo: { parameters: ["pointer"], result: "void" },
});

export type Address = { readonly host: Bytes; readonly port: number } | { readonly path: Bytes };

const Family = { local: 1, ip4: 2, ip6: 10 } as const;
const Kind = { stream: 1, datagram: 2 } as const;
const Option = { reuseAddress: 2, broadcast: 6, device: 25 } as const;
const NameFlags = { numeric: 1, required: 8 } as const;
const SOL_SOCKET = 1;
const NONBLOCK_CLOEXEC = 0o2004000;
const MSG_NOSIGNAL = 0x4000;
const EINPROGRESS = 115;
const ADDRESS_SIZE = 128;
const LONGEST_PATH = 107;
const BACKLOG = 4096;

/** `struct sockaddr_in` or `sockaddr_in6`, if the host is an IP address. */
function encodeIp(host: Bytes, port = 0): Uint8Array<ArrayBuffer> | undefined {
  const [family, size, offset] = host.includes(":") ? [Family.ip6, 28, 8] : [Family.ip4, 16, 4];
  const raw = new Uint8Array(size);
  raw.set([family, 0, port >> 8, port]);
  return net().inet_pton(family, toCString(host), raw.subarray(offset)) === 1 ? raw : undefined;
}

export function isIpAddress(host: Bytes): boolean {
  return encodeIp(host) !== undefined;
}

function encode(address: Address): Uint8Array<ArrayBuffer> {
  const raw = "path" in address
    ? address.path.length <= LONGEST_PATH && toCString(`\x01\0${address.path}`)
    : encodeIp(address.host, address.port);
  if (!raw) throw new SystemError(Errno.EINVAL, "use that address");
  return raw;
}

function hostIn(raw: Uint8Array<ArrayBuffer>, flags: number): Bytes {
  const name = new Uint8Array(1025);
  net().getnameinfo(raw, raw.length, name, name.length, null, 0, flags);
  return fromBuffer(name.subarray(0, name.indexOf(0)));
}

/** Has a call fill in an address. What it does not have is "" or 0. */
function filledIn(call: (raw: Uint8Array<ArrayBuffer>, size: Uint32Array<ArrayBuffer>) => void) {
  const raw = new Uint8Array(ADDRESS_SIZE);
  call(raw, Uint32Array.of(raw.length));
  if (raw[0] === Family.local) {
    return { host: "", port: 0, path: fromBuffer(raw.subarray(2, raw.indexOf(0, 2))) };
  }
  return { host: hostIn(raw, NameFlags.numeric), port: raw[2] << 8 | raw[3], path: "" };
}

export type Endpoint = ReturnType<typeof filledIn>;

export const NOWHERE: Endpoint = { host: "", port: 0, path: "" };

export function endpointOf(fd: number, end: "local" | "remote"): Endpoint {
  return filledIn((raw, size) =>
    net()[end === "local" ? "getsockname" : "getpeername"](fd, raw, size)
  );
}

export function makeSocket(address: Address, kind: keyof typeof Kind): number {
  const [family] = encode(address);
  return retry("make a socket", () => net().socket(family, Kind[kind] | NONBLOCK_CLOEXEC, 0));
}

export function setOption(fd: number, option: keyof typeof Option, value: boolean | Bytes): void {
  const raw = typeof value === "string" ? toCString(value) : Uint8Array.of(Number(value), 0, 0, 0);
  retry("set up a socket", () => net().setsockopt(fd, SOL_SOCKET, Option[option], raw, raw.length));
}

export function bindSocket(fd: number, address: Address): void {
  const raw = encode(address);
  retry("bind a socket", () => net().bind(fd, raw, raw.length));
}

export function listen(fd: number): void {
  retry("listen", () => net().listen(fd, BACKLOG));
}

/** Gives -1 if the caller has gone meanwhile. */
export function accept(fd: number): number {
  return net().accept4(fd, null, null, NONBLOCK_CLOEXEC);
}

/** Gives false if it has failed already. The socket becomes writable when it is done. */
export function startConnecting(fd: number, address: Address): boolean {
  const raw = encode(address);
  return net().connect(fd, raw, raw.length) === 0 || errno() === EINPROGRESS;
}

export function sendDatagram(fd: number, bytes: Bytes, to: Address): void {
  const [raw, data] = [encode(to), toBuffer(bytes)];
  retry("send", () => net().sendto(fd, data, BigInt(data.length), MSG_NOSIGNAL, raw, raw.length));
}

/** The bytes are "" if none has come. */
export function receiveDatagram(fd: number): [bytes: Bytes, from: Endpoint] {
  const data = new Uint8Array(1 << 16);
  let count = 0;
  const from = filledIn((raw, size) =>
    count = net().recvfrom(fd, data, BigInt(data.length), 0, raw, size)
  );
  return [fromBuffer(data.subarray(0, Math.max(0, count))), from];
}

/** The name of an IP address, or "". */
export function nameOfAddress(host: Bytes): Bytes {
  const raw = encodeIp(host);
  return raw ? hostIn(raw, NameFlags.required) : "";
}

const RESOLVER = {
  getaddrinfo_a: { parameters: ["i32", "buffer", "i32", "pointer"], result: "i32" },
  gai_error: { parameters: ["buffer"], result: "i32" },
} as const;
const GAI_NOWAIT = 1;
const EAI_INPROGRESS = -100;
/** The words of `struct gaicb`. The name follows it in the same memory. */
const Request = { name: 0, result: 3, words: 8 } as const;
/** The offsets in `struct addrinfo`. */
const Info = { size: 16, address: 24, next: 40 } as const;

let resolver: Deno.DynamicLibrary<typeof RESOLVER>["symbols"] | undefined;

/** A thread of libc writes into these, so they must not be collected before it has. */
const underWay = new Set<BigUint64Array>();

/** Starts to look a name up. The function gives undefined until it knows, then the address or "". */
export function lookUp(name: Bytes): () => Bytes | undefined {
  if (isIpAddress(name)) return () => name;
  const { getaddrinfo_a, gai_error } = resolver ??= bind("libanl.so.1", RESOLVER);
  const request = new BigUint64Array(new ArrayBuffer(8 * (Request.words + (name.length >> 3) + 1)));
  const start = Deno.UnsafePointer.value(Deno.UnsafePointer.of(request));
  copyInto(new Uint8Array(request.buffer, 8 * Request.words), name);
  request[Request.name] = start + BigInt(8 * Request.words);
  if (name.includes("\0") || getaddrinfo_a(GAI_NOWAIT, BigUint64Array.of(start), 1, null) !== 0) {
    return () => "";
  }
  underWay.add(request);
  return () => {
    if (gai_error(request) === EAI_INPROGRESS) return undefined;
    underWay.delete(request);
    const first = Deno.UnsafePointer.create(request[Request.result]);
    const hosts: Bytes[] = [];
    for (let info = first; info;) {
      const view = new Deno.UnsafePointerView(info);
      const raw = Deno.UnsafePointerView.getArrayBuffer(
        view.getPointer(Info.address)!,
        view.getUint32(Info.size),
      );
      hosts.push(hostIn(new Uint8Array(raw), NameFlags.numeric));
      info = view.getPointer(Info.next);
    }
    net().freeaddrinfo(first);
    // Gambas knows only IPv4, so that is what programs expect.
    return hosts.find((host) => !host.includes(":")) ?? hosts[0] ?? "";
  };
}
