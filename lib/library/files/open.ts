// Every form of `Open`, and `Lock`.
import type { Bytes } from "../../os/bytes.ts";
import { closeDescriptor, duplicate, lockFile, openFile, OpenFlags } from "../../os/descriptors.ts";
import { stat, statDescriptor } from "../../os/files.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { makeNamedPipe } from "../../os/pipes.ts";
import { OpenMode } from "../../syntax/modes.ts";
import type { GbObject } from "../../runtime/classes.ts";
import { badArgument, GbError } from "../../runtime/errors.ts";
import { attach } from "../../runtime/events.ts";
import type { Long } from "../../runtime/types.ts";
import { DescriptorChannel } from "../streams/descriptor_channel.ts";
import { writeError } from "../streams/failures.ts";
import { File, readingPath } from "./file.ts";
import { FileChannel } from "./file_channel.ts";
import { deadlineAfter, sleep } from "../streams/event_loop.ts";
import { atPath } from "./paths.ts";
import { Direction } from "../streams/stream.ts";
import { MemoryChannel, NullChannel, StringChannel } from "../streams/virtual_channels.ts";

function writes(mode: number): boolean {
  return (mode & (OpenMode.write | OpenMode.output | OpenMode.append | OpenMode.create)) !== 0;
}

function reads(mode: number): boolean {
  return (mode & (OpenMode.read | OpenMode.input)) !== 0 || !writes(mode);
}

function flagsFor(mode: number): number {
  let flags = OpenFlags.noTerminal;
  if (writes(mode)) flags |= reads(mode) ? OpenFlags.readWrite : OpenFlags.write;
  if (mode & OpenMode.create) flags |= OpenFlags.create | OpenFlags.truncate;
  if (mode & OpenMode.append) flags |= OpenFlags.create | OpenFlags.append;
  return flags;
}

/** As in Gambas, a file that is open for writing can be read too, if its permissions allow. */
function openForMode(path: Bytes, mode: number): number {
  if (!reads(mode) && (stat(path)?.kind ?? "file") === "file") {
    try {
      return openFile(path, flagsFor(mode | OpenMode.read));
    } catch (error) {
      if (!(error instanceof SystemError && error.errno === Errno.EACCES)) throw error;
    }
  }
  return openFile(path, flagsFor(mode));
}

function fileOn(fd: number, path: Bytes, mode: number, owner?: GbObject | null): File {
  const info = statDescriptor(fd)!;
  if (info.kind === "folder") {
    closeDescriptor(fd);
    throw new SystemError(Errno.EISDIR, `open ${path}`);
  }
  const channel = info.kind === "file" ? new FileChannel(fd, info) : new DescriptorChannel(fd);
  const file = new File(channel);
  if (mode & OpenMode.watch) {
    if (owner) attach(file, owner, "File");
    if (reads(mode)) file.Watch(Direction.read, true);
    if (writes(mode)) file.Watch(Direction.write, true);
  }
  return file;
}

export function open(name: Bytes, mode: number, owner?: GbObject | null): File {
  return readingPath(name, (path) => {
    // Gambas's name for a descriptor that is already open.
    const isDescriptor = /^\.\d{1,9}$/.test(path) && !(mode & OpenMode.create) && !stat(path);
    const fd = isDescriptor ? duplicate(Number(path.slice(1))) : openForMode(path, mode);
    return fileOn(fd, path, mode, owner);
  });
}

/** A reader waits for its writer at the first read, and a writer for its reader here. */
export function openPipe(name: Bytes, mode: number, owner?: GbObject | null): File {
  return atPath(name, (path) => {
    try {
      makeNamedPipe(path);
    } catch (error) {
      if (!stat(path)) throw error;
    }
    const flags = flagsFor(mode) | (reads(mode) ? OpenFlags.nonBlocking : 0);
    return fileOn(openFile(path, flags), path, mode, owner);
  });
}

export function openString(text: Bytes, mode: number): File {
  return new File(new StringChannel(text, writes(mode)));
}

export function openMemory(address: Long, mode: number): File {
  if (address === 0 || typeof address !== "number") badArgument();
  const file = new File(new MemoryChannel(address, writes(mode)));
  file.NullTerminatedString = true;
  return file;
}

export function openNull(): File {
  return new File(new NullChannel());
}

class LockChannel extends DescriptorChannel {
  override write = writeError;
}

/** Seconds between two tries for a lock. */
const LOCK_RETRY = 0.01;

export function lock(name: Bytes, seconds = 0): File {
  const deadline = deadlineAfter(seconds);
  return atPath(name, (path) => {
    for (;; sleep(LOCK_RETRY)) {
      const fd = openFile(path, OpenFlags.write | OpenFlags.create);
      // The last holder may have removed the file after it was opened here.
      if (lockFile(fd) && stat(path)?.inode === statDescriptor(fd)!.inode) {
        return new File(new LockChannel(fd));
      }
      closeDescriptor(fd);
      if (performance.now() >= deadline) throw new GbError("File is locked", 58, path);
    }
  });
}
