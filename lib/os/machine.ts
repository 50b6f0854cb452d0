// Facts about this process and this machine.
import { type Bytes, toCString } from "./bytes.ts";
import { retry, toCPath } from "./descriptors.ts";
import { libc } from "./libc.ts";

const limits = libc({ sysconf: { parameters: ["i32"], result: "i32" } });
const scheduling = libc({
  getpriority: { parameters: ["i32", "u32"], result: "i32" },
  setpriority: { parameters: ["i32", "u32", "i32"], result: "i32" },
});
const disks = libc({ statvfs: { parameters: ["buffer", "buffer"], result: "i32" } });
const logging = libc({ syslog: { parameters: ["i32", "buffer"], result: "void" } });
const watching = libc({
  pidfdOpen: { name: "syscall", parameters: ["i64", "i32", "u32"], result: "i32" },
});

const SC_OPEN_MAX = 4;
const SC_NPROCESSORS_ONLN = 84;
const PRIO_PROCESS = 0;
const LOG_INFO = 6;
const SYS_PIDFD_OPEN = 434n;

export function openFileLimit(): number {
  return limits().sysconf(SC_OPEN_MAX);
}

export function coreCount(): number {
  return limits().sysconf(SC_NPROCESSORS_ONLN);
}

/** The nice value. */
export function priority(): number {
  return scheduling().getpriority(PRIO_PROCESS, 0);
}

export function setPriority(nice: number): void {
  retry("change the priority", () => scheduling().setpriority(PRIO_PROCESS, 0, nice));
}

/** The bytes that this user may still write on the file system that holds a path. */
export function freeSpace(path: Bytes): bigint {
  const facts = new BigUint64Array(14);
  retry(`examine ${path}`, () => disks().statvfs(toCPath(path), facts));
  const [, blockSize, , , available] = facts;
  return blockSize * available;
}

export function writeSystemLog(message: Bytes): void {
  logging().syslog(LOG_INFO, toCString(message.replaceAll("%", "%%")));
}

/** A descriptor that becomes readable when a process ends. Undefined before Linux 5.3. */
export function processDescriptor(pid: number): number | undefined {
  const fd = watching().pidfdOpen(SYS_PIDFD_OPEN, pid, 0);
  return fd < 0 ? undefined : fd;
}
