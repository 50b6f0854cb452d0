import { type Bytes, fromBuffer } from "./bytes.ts";
import { openFile, OpenFlags, retry, toCPath, withDescriptor } from "./descriptors.ts";
import { FILE_KINDS, type FileKind, PATH_MAX, remove, stat } from "./files.ts";
import { libc } from "./libc.ts";

// glibc has exported `getdents64` only since 2.30, so the system call is made by number.
const listing = libc({
  getdents: { name: "syscall", parameters: ["i64", "i32", "buffer", "usize"], result: "i32" },
});
const moving = libc({
  getcwd: { parameters: ["buffer", "usize"], result: "pointer" },
  fchdir: { parameters: ["i32"], result: "i32" },
  chdir: { parameters: ["buffer"], result: "i32" },
});

const GETDENTS = Deno.build.arch === "aarch64" ? 61n : 217n;

/** Offsets in `struct linux_dirent64`. */
const ENTRY = { length: 16, type: 18, name: 19 } as const;

export interface FolderEntry {
  readonly name: Bytes;
  /** A link is "link", wherever it leads. */
  readonly kind: FileKind;
}

let records: Uint8Array<ArrayBuffer> | undefined;

/** What a folder holds, without `.` and `..`, in the file system's order. */
export function folderEntries(path: Bytes): FolderEntry[] {
  const buffer = records ??= new Uint8Array(1 << 15);
  const entries: FolderEntry[] = [];
  withDescriptor(openFile(path, OpenFlags.directory), (fd) => {
    const read = () => listing().getdents(GETDENTS, fd, buffer, BigInt(buffer.length));
    for (let size; (size = retry(`list ${path}`, read)) > 0;) {
      const text = fromBuffer(buffer.subarray(0, size));
      for (let at = 0; at < size;) {
        const name = text.slice(at + ENTRY.name, text.indexOf("\0", at + ENTRY.name));
        if (name !== "." && name !== "..") {
          // Some file systems do not tell the kind.
          const kind = FILE_KINDS[buffer[at + ENTRY.type]] ??
            stat(`${path}/${name}`, { follow: false })?.kind;
          if (kind) entries.push({ name, kind });
        }
        at += buffer[at + ENTRY.length] | buffer[at + ENTRY.length + 1] << 8;
      }
    }
  });
  return entries;
}

/** The names in a folder, without `.` and `..`, in the file system's order. */
export function listFolder(path: Bytes): Bytes[] {
  return folderEntries(path).map((entry) => entry.name);
}

/** Removes a path and all that is under it, if it exists. Links are removed, never followed. */
export function removeTree(path: Bytes): void {
  if (stat(path, { follow: false })?.kind === "folder") {
    for (const name of listFolder(path)) removeTree(`${path}/${name}`);
  }
  remove(path);
}

/** The physical path. Throws if the folder has been removed. */
export function currentDirectory(): Bytes {
  const buffer = new Uint8Array(PATH_MAX);
  retry("find the current directory", () => moving().getcwd(buffer, BigInt(PATH_MAX)) ? 0 : -1);
  return fromBuffer(buffer.subarray(0, buffer.indexOf(0)));
}

/** Leaves `PWD` to the caller. */
export function changeDirectory(path: Bytes): void {
  retry(`enter ${path}`, () => moving().chdir(toCPath(path)));
}

/** Goes back to a folder that was opened earlier, whatever it is called by now. */
export function enterFolder(fd: number): void {
  retry("return to a folder", () => moving().fchdir(fd));
}
