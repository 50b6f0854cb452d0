import { type Bytes, fromBuffer, toCString } from "./bytes.ts";
import {
  openFile,
  OpenFlags,
  readAll,
  retry,
  toCPath,
  withDescriptor,
  writeAll,
} from "./descriptors.ts";
import { Errno, errno, libc, SystemError } from "./libc.ts";

// glibc has exported `stat` only since 2.33, so the system call is made by number.
const examining = libc({
  fstatat: {
    name: "syscall",
    parameters: ["i64", "i32", "buffer", "buffer", "i32"],
    result: "i32",
  },
  access: { parameters: ["buffer", "i32"], result: "i32" },
  statfs: { parameters: ["buffer", "buffer"], result: "i32" },
});
const touching = libc({ futimens: { parameters: ["i32", "pointer"], result: "i32" } });
const resolving = libc({
  realpath: { parameters: ["buffer", "buffer"], result: "pointer" },
  readlink: { parameters: ["buffer", "buffer", "usize"], result: "i32" },
});
const changing = libc({
  mkdir: { parameters: ["buffer", "u32"], result: "i32" },
  rmdir: { parameters: ["buffer"], result: "i32" },
  unlink: { parameters: ["buffer"], result: "i32" },
  rename: { parameters: ["buffer", "buffer"], result: "i32" },
  symlink: { parameters: ["buffer", "buffer"], result: "i32" },
  chmod: { parameters: ["buffer", "u32"], result: "i32" },
  chown: { parameters: ["buffer", "i32", "i32"], result: "i32" },
  fsync: { parameters: ["i32"], result: "i32" },
});

/** The number of `newfstatat`, and the fields of `struct stat` that the two machines place apart. */
const STAT = Deno.build.arch === "aarch64"
  ? { call: 79n, mode: 16, uid: 24, gid: 28 }
  : { call: 262n, mode: 24, uid: 28, gid: 32 };

const AT_FDCWD = -100;
const AT_SYMLINK_NOFOLLOW = 0x100;
const AT_EMPTY_PATH = 0x1000;
export const PATH_MAX = 4096;

export const Access = { exists: 0, execute: 1, write: 2, read: 4 } as const;

export type FileKind = "file" | "folder" | "link" | "pipe" | "socket" | "character" | "block";

/** By the top four bits of a mode, which a folder entry's type also holds. */
export const FILE_KINDS: Readonly<Record<number, FileKind | undefined>> = {
  1: "pipe",
  2: "character",
  4: "folder",
  6: "block",
  8: "file",
  10: "link",
  12: "socket",
};

export interface FileInfo {
  readonly kind: FileKind;
  /** The permission bits, with set-user, set-group and sticky. */
  readonly mode: number;
  readonly size: number;
  readonly uid: number;
  readonly gid: number;
  readonly device: bigint;
  readonly inode: bigint;
  /** Times are milliseconds since 1970, with a fraction. */
  readonly accessed: number;
  readonly modified: number;
  readonly changed: number;
}

let statBuffer: DataView<ArrayBuffer> | undefined;

function statAt(fd: number, name: Bytes, flags: number): FileInfo | undefined {
  const view = statBuffer ??= new DataView(new ArrayBuffer(144));
  if (examining().fstatat(STAT.call, fd, toCString(name), view, flags) !== 0) return undefined;
  const long = (at: number) => view.getUint32(at, true) + view.getInt32(at + 4, true) * 2 ** 32;
  const time = (at: number) => long(at) * 1000 + long(at + 8) / 1e6;
  const mode = view.getUint32(STAT.mode, true);
  return {
    kind: FILE_KINDS[mode >> 12] ?? "character",
    mode: mode & 0o7777,
    size: long(48),
    uid: view.getUint32(STAT.uid, true),
    gid: view.getUint32(STAT.gid, true),
    device: view.getBigUint64(0, true),
    inode: view.getBigUint64(8, true),
    accessed: time(72),
    modified: time(88),
    changed: time(104),
  };
}

/** Undefined if the path leads to nothing that this user can see. Links are followed by default. */
export function stat(path: Bytes, { follow = true } = {}): FileInfo | undefined {
  if (path.includes("\0")) return undefined;
  return statAt(AT_FDCWD, path, follow ? 0 : AT_SYMLINK_NOFOLLOW);
}

/** As `stat`, but a failure throws its reason. */
export function statOrThrow(path: Bytes, options?: { follow?: boolean }): FileInfo {
  toCPath(path);
  const info = stat(path, options);
  if (!info) throw new SystemError(errno(), `examine ${path}`);
  return info;
}

/** Undefined if the descriptor is not open. */
export function statDescriptor(fd: number): FileInfo | undefined {
  return statAt(fd, "", AT_EMPTY_PATH);
}

/** The path itself, or the nearest folder above it that this user can see. */
export function nearestExisting(path: Bytes): Bytes {
  return path === "/" || stat(path)
    ? path
    : nearestExisting(path.replace(/\/*[^/]*\/*$/, "") || "/");
}

/** The magic number of the file system that holds a path, as in <linux/magic.h>. */
export function fileSystemType(path: Bytes): number | undefined {
  const info = new Uint32Array(32);
  return examining().statfs(toCPath(path), info) === 0 ? info[0] : undefined;
}

/** Gives an open file the present time, if it may. */
export function touch(fd: number): void {
  touching().futimens(fd, null);
}

/** Waits until what was written to an open file is on the disk. */
export function syncDescriptor(fd: number): void {
  retry("write", () => changing().fsync(fd));
}

/** Whether this user has every `Access` in `mode`. */
export function canAccess(path: Bytes, mode: number): boolean {
  return !path.includes("\0") && examining().access(toCString(path), mode) === 0;
}

/** Whether the path leads to a regular file that this user may run. */
export function isExecutable(path: Bytes): boolean {
  return canAccess(path, Access.execute) && stat(path)?.kind === "file";
}

/** Runs `use` on a file, and puts the path into any error from the descriptor. */
function withFile<T>(path: Bytes, flags: number, mode: number, use: (fd: number) => T): T {
  const fd = openFile(path, flags, mode);
  try {
    return withDescriptor(fd, use);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    throw new SystemError(error.errno, `${error.action} ${path}`);
  }
}

export function readFile(path: Bytes): Bytes {
  return withFile(path, OpenFlags.read, 0, readAll);
}

/** Creates or overwrites a file. `mode` applies only to a new one, less the umask. */
export function writeFile(path: Bytes, data: Bytes | Uint8Array, mode = 0o666): void {
  const flags = OpenFlags.write | OpenFlags.create | OpenFlags.truncate;
  withFile(path, flags, mode, (fd) => writeAll(fd, data));
}

/**
 * Writes a file so that a reader, or a crash, finds either all the old bytes or all the new. A
 * link is followed. Without `mode`, an existing file keeps its permissions.
 */
export function replaceFile(path: Bytes, data: Bytes | Uint8Array, mode?: number): void {
  const old = stat(path);
  const target = old ? realPath(path) : path;
  const draft = `${target.slice(0, target.lastIndexOf("/") + 1)}.gsh-${crypto.randomUUID()}`;
  const flags = OpenFlags.write | OpenFlags.create | OpenFlags.exclusive;
  try {
    withFile(draft, flags, mode ?? old?.mode ?? 0o666, (fd) => {
      writeAll(fd, data);
      syncDescriptor(fd);
    });
    if (old && mode === undefined) changeMode(draft, old.mode);
    rename(draft, target);
  } catch (error) {
    changing().unlink(toCString(draft));
    throw error instanceof SystemError ? new SystemError(error.errno, `write ${path}`) : error;
  }
}

export function makeFolder(path: Bytes, mode = 0o777): void {
  retry(`make the folder ${path}`, () => changing().mkdir(toCPath(path), mode));
}

/** Makes a folder and any missing parents, each with `mode`. An existing folder is left alone. */
export function makeFolders(path: Bytes, mode = 0o777): void {
  if (stat(path)?.kind === "folder") return;
  const parent = path.replace(/\/*[^/]*\/*$/, "");
  if (parent !== "") makeFolders(parent, mode);
  try {
    makeFolder(path, mode);
  } catch (error) {
    // Another shell may have made it meanwhile.
    if (stat(path)?.kind !== "folder") throw error;
  }
}

export function removeFile(path: Bytes): void {
  retry(`remove ${path}`, () => changing().unlink(toCPath(path)));
}

/** Removes an empty folder. */
export function removeFolder(path: Bytes): void {
  retry(`remove ${path}`, () => changing().rmdir(toCPath(path)));
}

/** Removes a file, a link or an empty folder, and tells whether there was one. */
export function remove(path: Bytes): boolean {
  if (changing().unlink(toCPath(path)) === 0) return true;
  const number = errno();
  if (number === Errno.ENOENT) return false;
  if (number !== Errno.EISDIR) throw new SystemError(number, `remove ${path}`);
  removeFolder(path);
  return true;
}

/** Replaces `to` if it exists. */
export function rename(from: Bytes, to: Bytes): void {
  retry(`rename ${from} to ${to}`, () => changing().rename(toCPath(from), toCPath(to)));
}

/** Makes a symbolic link at `path`. */
export function makeLink(target: Bytes, path: Bytes): void {
  retry(`make the link ${path}`, () => changing().symlink(toCPath(target), toCPath(path)));
}

export function changeMode(path: Bytes, mode: number): void {
  retry(`change the mode of ${path}`, () => changing().chmod(toCPath(path), mode));
}

/** An id of -1 is left as it is. */
export function changeOwner(path: Bytes, uid: number, gid: number): void {
  retry(`change the owner of ${path}`, () => changing().chown(toCPath(path), uid, gid));
}

/** What a symbolic link holds. */
export function readLink(path: Bytes): Bytes {
  const buffer = new Uint8Array(PATH_MAX);
  const read = () => resolving().readlink(toCPath(path), buffer, BigInt(PATH_MAX));
  return fromBuffer(buffer.subarray(0, retry(`read the link ${path}`, read)));
}

/** The absolute path with no link, `.` or `..` in it. The file must exist. */
export function realPath(path: Bytes): Bytes {
  const buffer = new Uint8Array(PATH_MAX);
  retry(`resolve ${path}`, () => resolving().realpath(toCPath(path), buffer) ? 0 : -1);
  return fromBuffer(buffer.subarray(0, buffer.indexOf(0)));
}
