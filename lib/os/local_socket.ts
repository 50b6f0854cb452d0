import { Errno, errno, libc, SystemError } from "./libc.ts";
import { noteWait } from "./interrupt.ts";

const sockets = libc({
  socketpair: { parameters: ["i32", "i32", "i32", "buffer"], result: "i32" },
  sendmsg: { parameters: ["i32", "buffer", "i32"], result: "i32" },
  recv: { parameters: ["i32", "buffer", "usize", "i32"], result: "i32" },
  recvmsg: { parameters: ["i32", "buffer", "i32"], result: "i32" },
});

const AF_UNIX = 1;
const SOCK_STREAM = 1;
const SOCK_CLOEXEC = 0o2000000;
const SOL_SOCKET = 1;
const SCM_RIGHTS = 1;
const MSG_DONTWAIT = 0x40;
const MSG_NOSIGNAL = 0x4000;
const MSG_CMSG_CLOEXEC = 0x40000000;
const ECONNRESET = 104;

/** `struct cmsghdr` in 32-bit words: the length (two words), the level and the type. */
const CONTROL_HEADER = 4;
const MOST_DESCRIPTORS = 8;

/** The words of `struct msghdr`, which x86-64 and arm64 lay out alike, then one `struct iovec`. */
const Word = { vector: 2, vectors: 3, control: 4, controlLength: 5, base: 7, length: 8 } as const;

interface Scratch {
  readonly header: BigUint64Array<ArrayBuffer>;
  readonly control: Int32Array<ArrayBuffer>;
}

let scratch: Scratch | undefined;

function addressOf(buffer: ArrayBufferView): bigint {
  return Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer as ArrayBufferView<ArrayBuffer>));
}

/** Describes a transfer of `data`, with `controlWords` words of control data. */
function describe(data: Uint8Array, controlWords: number): Scratch {
  const { header, control } = scratch ??= {
    header: new BigUint64Array(new ArrayBuffer(8 * (Word.length + 1))),
    control: new Int32Array(new ArrayBuffer(4 * (CONTROL_HEADER + MOST_DESCRIPTORS))),
  };
  header[Word.vector] = addressOf(header) + BigInt(8 * Word.base);
  header[Word.vectors] = 1n;
  header[Word.control] = controlWords ? addressOf(control) : 0n;
  header[Word.controlLength] = BigInt(4 * controlWords);
  header[Word.base] = addressOf(data);
  header[Word.length] = BigInt(data.length);
  return scratch;
}

/** What a failed transfer gives: 0 if it may be tried again, undefined if the peer has gone. */
function failure(action: string): 0 | undefined {
  const number = errno();
  if (number === Errno.EAGAIN || number === Errno.EINTR) return 0;
  if (number === Errno.EPIPE || number === ECONNRESET) return undefined;
  throw new SystemError(number, action);
}

/** Two connected stream sockets, both close-on-exec. */
export function socketPair(): [number, number] {
  const ends = new Int32Array(2);
  if (sockets().socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) !== 0) {
    throw new SystemError(errno(), "make a socket");
  }
  return [ends[0], ends[1]];
}

/**
 * Sends as many bytes as there is room for, without waiting, and gives their count, or undefined if
 * the peer has gone. Copies of `descriptors` travel with the first byte.
 */
export function sendNow(
  socket: number,
  data: Uint8Array,
  descriptors: readonly number[],
): number | undefined {
  const words = descriptors.length && CONTROL_HEADER + descriptors.length;
  const { header, control } = describe(data, words);
  control.set([4 * words, 0, SOL_SOCKET, SCM_RIGHTS, ...descriptors]);
  const count = sockets().sendmsg(socket, header, MSG_DONTWAIT | MSG_NOSIGNAL);
  return count >= 0 ? count : failure("write to a socket");
}

/**
 * Takes the bytes that have arrived, without waiting, and gives their count, or undefined if the
 * peer has gone. Descriptors that came with them are added to `descriptors`, close-on-exec.
 */
export function receiveNow(
  socket: number,
  buffer: Uint8Array,
  descriptors: number[],
): number | undefined {
  const { header, control } = describe(buffer, CONTROL_HEADER + MOST_DESCRIPTORS);
  const count = sockets().recvmsg(socket, header, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
  if (count < 0) return failure("read from a socket");
  if (header[Word.controlLength] > 0n) {
    descriptors.push(...control.subarray(CONTROL_HEADER, control[0] / 4));
  }
  return count || undefined;
}

/** The next byte, or undefined if none has come and it is not to `block`. */
export function receiveByte(
  socket: number,
  block: boolean,
  onSignal: () => void,
): number | "end" | undefined {
  if (block) noteWait();
  for (const byte = new Uint8Array(1);; onSignal()) {
    const count = sockets().recv(socket, byte, 1n, block ? 0 : MSG_DONTWAIT);
    if (count > 0) return byte[0];
    if (count === 0 || failure("read from a socket") === undefined) return "end";
    if (!block) return undefined;
  }
}
