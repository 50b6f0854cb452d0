// Limits on resources, as `ulimit` sets them.
import { retry } from "../os/descriptors.ts";
import { libc } from "../os/libc.ts";

const system = libc({
  getrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
});

/** The kernel's "unlimited" is too large for a number, and Infinity for JSON. */
export const UNLIMITED = Number.MAX_SAFE_INTEGER;

export type Limit = readonly [soft: number, hard: number];

/** By the kernel's number for the resource. */
export type Limits = Readonly<Record<number, Limit>>;

export function getLimit(resource: number): Limit {
  const limit = new BigUint64Array(2);
  retry("read a limit", () => system().getrlimit(resource, limit));
  return [Math.min(Number(limit[0]), UNLIMITED), Math.min(Number(limit[1]), UNLIMITED)];
}

export function setLimits(limits: Limits): void {
  for (const [resource, limit] of Object.entries(limits)) {
    const values = BigUint64Array.from(limit, (one) => one === UNLIMITED ? -1n : BigInt(one));
    retry("change the limit", () => system().setrlimit(Number(resource), values));
  }
}
