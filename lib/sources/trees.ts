// Whole folders of files.
import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags, readInto, withDescriptor, writeAll } from "../os/descriptors.ts";
import { folderEntries, listFolder, removeTree } from "../os/directory.ts";
import {
  changeMode,
  makeFolder,
  makeFolders,
  makeLink,
  readLink,
  rename,
  statOrThrow,
} from "../os/files.ts";
import { parentOf } from "./paths.ts";

/** Calls `use` with each piece of a file. */
export function readPieces(path: Bytes, use: (piece: Uint8Array) => void): void {
  const buffer = new Uint8Array(1 << 16);
  withDescriptor(openFile(path, OpenFlags.read), (fd) => {
    for (let size; (size = readInto(fd, buffer)) > 0;) use(buffer.subarray(0, size));
  });
}

/** Copies files, folders and links, but no pipe or device, to a path where nothing is yet. */
export function copyTree(
  from: Bytes,
  to: Bytes,
  skip: (path: Bytes) => boolean = () => false,
): void {
  if (skip(from)) return;
  const { kind, mode } = statOrThrow(from, { follow: false });
  if (kind === "link") makeLink(readLink(from), to);
  if (kind === "file") {
    const flags = OpenFlags.write | OpenFlags.create | OpenFlags.exclusive;
    const fd = openFile(to, flags, mode & 0o777);
    withDescriptor(fd, () => readPieces(from, (piece) => writeAll(fd, piece)));
  }
  if (kind === "folder") {
    makeFolder(to, mode & 0o777 | 0o700);
    for (const name of listFolder(from)) copyTree(`${from}/${name}`, `${to}/${name}`, skip);
  }
}

/** Copies a folder to a free path, where it appears whole. The folder above that is private. */
export function copyInOneStep(from: Bytes, to: Bytes): void {
  const draft = `${parentOf(to)}/.draft`;
  makeFolders(parentOf(parentOf(to)));
  makeFolders(parentOf(to), 0o700);
  removeTree(draft);
  copyTree(from, draft);
  rename(draft, to);
}

/** Makes folders writable, so that they can be emptied. Some build tools leave them read-only. */
export function unlockTree(folder: Bytes): void {
  if ((statOrThrow(folder).mode & 0o700) !== 0o700) changeMode(folder, 0o700);
  for (const { name, kind } of folderEntries(folder)) {
    if (kind === "folder") unlockTree(`${folder}/${name}`);
  }
}
