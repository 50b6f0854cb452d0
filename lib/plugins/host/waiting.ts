import { PollEvents } from "../../os/descriptors.ts";
import { libc } from "../../os/libc.ts";

const polling = libc({
  poll: { parameters: ["buffer", "usize", "i32"], result: "i32", nonblocking: true },
});

/** Lets the event loop run until a descriptor is readable, or for `timeout` milliseconds. */
export async function untilReadable(fd: number, timeout = -1): Promise<void> {
  const request = new Int32Array(new ArrayBuffer(8));
  request.set([fd, PollEvents.read]);
  await polling().poll(request, 1n, timeout);
}
