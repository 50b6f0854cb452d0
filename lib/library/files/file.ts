import type { Bytes } from "../../os/bytes.ts";
import { readFile, realPath, stat, writeFile } from "../../os/files.ts";
import { type GbClass, NativeClass } from "../../runtime/classes.ts";
import { liveSources } from "../streams/event_loop.ts";
import { atPath, changePath, nameOf, splitPath } from "./paths.ts";
import { formatMode, newFolders, parseMode } from "./permissions.ts";
import { InputChannel, OutputChannel } from "../streams/standard_channel.ts";
import { STREAM, Stream } from "../streams/stream.ts";
import { Watch } from "../streams/watch.ts";

export class File extends Stream {
  #watches: Watch[] | undefined;

  override get gbClass(): GbClass {
    return FILE;
  }

  protected override watch(direction: number, on: boolean): void {
    if (this.channel.handle < 0) return;
    const watch = (this.#watches ??= [])[direction] ??= new Watch(this, direction, this !== stdin);
    if (on) liveSources.add(watch);
    else liveSources.delete(watch);
  }
}

export const stdin: File = new File(new InputChannel());
export const stdout: File = new File(new OutputChannel(1));
export const stderr: File = new File(new OutputChannel(2));

/** Leaves descriptor 0 just after what has been read, for another reader to go on from there. */
export function yieldInput(): void {
  stdin.channel.giveBack();
}

/** As `atPath`, for a path that will be read and may lead to standard input. */
export function readingPath<T>(path: Bytes, read: (path: Bytes) => T): T {
  if (/^\/(dev|proc)\//.test(path)) yieldInput();
  return atPath(path, read);
}

export const FILE: NativeClass = new NativeClass({
  name: "File",
  parent: STREAM,
  help: "What Open gives, the three standard streams, and methods that work on paths.",
  members: [
    "Static BaseName(Path As String) As String",
    "Static Dir(Path As String) As String",
    "Static Ext(Path As String) As String",
    "Static IsHidden(Path As String) As Boolean",
    "Static IsRelative(Path As String) As Boolean",
    "Static Load(FileName As String) As String",
    "Static Name(Path As String) As String",
    "Static RealPath(Path As String) As String",
    "Static Save(FileName As String, Data As String)",
    "Static SetBaseName(Path As String, NewBaseName As String) As String",
    "Static SetDir(Path As String, NewDir As String) As String",
    "Static SetExt(Path As String, NewExt As String) As String",
    "Static SetName(Path As String, NewName As String) As String",
    "Static DefaultDirAuth As String",
    "Static Read Err As File",
    "Static Read In As File",
    "Static Read Out As File",
    "Event Read()",
    "Event Resize()",
    "Event Write()",
  ],
  statics: {
    In: stdin,
    Out: stdout,
    Err: stderr,
    BaseName: (path: Bytes) => splitPath(path).base,
    Dir: (path: Bytes) => splitPath(path).folder,
    Ext: (path: Bytes) => splitPath(path).extension,
    Name: nameOf,
    IsHidden: (path: Bytes) => /(^|\/)\.(?!\.?(\/|$))/.test(path),
    IsRelative: (path: Bytes) => /^[^/~]/.test(path),
    SetBaseName: (path: Bytes, base: Bytes) => changePath(path, { base }),
    SetDir: (path: Bytes, folder: Bytes) => changePath(path, { folder }),
    SetExt: (path: Bytes, extension: Bytes) => changePath(path, { extension }),
    SetName: (path: Bytes, base: Bytes) =>
      changePath(path.replace(/\/$/, ""), { base, extension: "" }),
    RealPath: (path: Bytes) => atPath(path, (full) => stat(full) ? realPath(full) : ""),
    Load: (path: Bytes) => readingPath(path, readFile),
    Save: (path: Bytes, data: Bytes) => atPath(path, (full) => writeFile(full, data)),
    get DefaultDirAuth(): Bytes {
      return formatMode(newFolders.mode);
    },
    set DefaultDirAuth(text: Bytes) {
      newFolders.mode = parseMode(text);
    },
  },
});
