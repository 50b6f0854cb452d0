import type { Bytes } from "../../os/bytes.ts";
import { openFile, OpenFlags, readInto, withDescriptor, writeAll } from "../../os/descriptors.ts";
import {
  changeMode,
  changeOwner,
  makeFolder,
  makeLink,
  removeFile,
  removeFolder,
  rename,
  stat,
  statOrThrow,
} from "../../os/files.ts";
import { checkInterrupt } from "../../os/interrupt.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { findGroup, findUser } from "../../os/users.ts";
import type { Operations } from "../../runtime/builtin.ts";
import { GbError } from "../../runtime/errors.ts";
import { atPath, expandHome } from "./paths.ts";
import { newFolders, parseMode } from "./permissions.ts";

const COPY_BUFFER = 1 << 18;

function move(from: Bytes, to: Bytes): void {
  if (stat(to, { follow: false })) throw new SystemError(Errno.EEXIST, `move ${from} to ${to}`);
  rename(from, to);
}

function pour(source: number, target: number): void {
  const buffer = new Uint8Array(COPY_BUFFER);
  for (let count; (count = readInto(source, buffer)) > 0; checkInterrupt()) {
    writeAll(target, buffer.subarray(0, count));
  }
}

/** Never overwrites, and leaves no partial copy. */
function copy(from: Bytes, to: Bytes): void {
  withDescriptor(openFile(from, OpenFlags.read), (source) => {
    const target = openFile(to, OpenFlags.write | OpenFlags.create | OpenFlags.exclusive);
    try {
      withDescriptor(target, () => pour(source, target));
    } catch (error) {
      removeFile(to);
      throw error;
    }
  });
}

function unknownOwner(name: Bytes): never {
  throw new GbError("Unknown user or group", 69, name);
}

function onPath(action: (path: Bytes) => void): Operations[string] {
  return { "(Path As String)": (path: Bytes) => atPath(path, action) };
}

function onPaths(action: (from: Bytes, to: Bytes) => void): Operations[string] {
  return {
    "(From As String, To As String)": (from: Bytes, to: Bytes) =>
      atPath(from, (source) => action(source, expandHome(to))),
  };
}

function setting(action: (path: Bytes, value: Bytes) => void): Operations[string] {
  return {
    "(Path As String, Value As String)": (path: Bytes, value: Bytes) =>
      atPath(path, (full) => action(full, value)),
  };
}

export const FILE_OPERATIONS: Operations = {
  Kill: onPath(removeFile),
  Mkdir: onPath((path) => makeFolder(path, newFolders.mode)),
  Rmdir: onPath(removeFolder),
  Move: onPaths(move),
  MoveKill: onPaths(rename),
  Copy: onPaths(copy),
  Link: onPaths(makeLink),
  Chmod: setting((path, text) => changeMode(path, parseMode(text, statOrThrow(path).mode))),
  Chown: setting((path, user) => changeOwner(path, (findUser(user) ?? unknownOwner(user)).uid, -1)),
  Chgrp: setting((path, group) =>
    changeOwner(path, -1, (findGroup(group) ?? unknownOwner(group)).gid)
  ),
};
