import type { Bytes } from "../../os/bytes.ts";
import { type FileInfo, type FileKind, readLink } from "../../os/files.ts";
import { findGroup, findUser } from "../../os/users.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { dateFromUnix } from "../../runtime/values/dates.ts";
import { attempt } from "../streams/failures.ts";
import { nameOf } from "./paths.ts";
import { formatMode } from "./permissions.ts";

/** `gb.File`, `gb.Directory` and so on. */
export const FILE_TYPES: Readonly<Record<FileKind, number>> = {
  file: 1,
  folder: 2,
  character: 3,
  block: 3,
  pipe: 4,
  socket: 5,
  link: 6,
};

/** Gambas keeps whole seconds. */
function dateOf(milliseconds: number): number {
  return dateFromUnix(Math.floor(milliseconds / 1000) * 1000);
}

/** Each look-up reads a file, so an answer is kept for the next second. */
function namer(find: (id: number) => { name: Bytes } | undefined): (id: number) => Bytes {
  let last = { id: -1, name: "", until: 0 };
  return (id) => {
    const now = performance.now();
    if (id !== last.id || now > last.until) {
      last = { id, name: find(id)?.name ?? String(id), until: now + 1000 };
    }
    return last.name;
  };
}

const ownerName = namer(findUser);
const groupName = namer(findGroup);

export class Stat extends GbObject {
  readonly Link: Bytes;

  constructor(readonly Path: Bytes, private readonly info: FileInfo) {
    super();
    this.Link = info.kind === "link" ? attempt(() => readLink(Path)) : "";
  }

  override get gbClass(): GbClass {
    return STAT;
  }

  get Type(): number {
    return FILE_TYPES[this.info.kind];
  }

  get Size(): number {
    return this.info.size;
  }

  get Hidden(): boolean {
    return nameOf(this.Path).startsWith(".");
  }

  /** The device that holds the file, as a path under /sys/dev. */
  get Device(): Bytes {
    const { device, kind } = this.info;
    if (device === 0n) return "";
    const major = device >> 8n & 0xfffn | device >> 32n & ~0xfffn;
    const minor = device & 0xffn | device >> 12n & 0xffffff00n;
    return `/${kind === "character" ? "char" : "block"}/${major}:${minor}`;
  }

  get Time(): number {
    return dateOf(this.info.modified);
  }

  get LastModified(): number {
    return this.Time;
  }

  get LastAccess(): number {
    return dateOf(this.info.accessed);
  }

  get LastChange(): number {
    return dateOf(this.info.changed);
  }

  get User(): Bytes {
    return ownerName(this.info.uid);
  }

  get Group(): Bytes {
    return groupName(this.info.gid);
  }

  get Mode(): number {
    return this.info.mode;
  }

  get Auth(): Bytes {
    return formatMode(this.Mode);
  }

  get Perm(): GbObject {
    return new Permissions(this);
  }

  get SetUID(): boolean {
    return (this.Mode & 0o4000) !== 0;
  }

  get SetGID(): boolean {
    return (this.Mode & 0o2000) !== 0;
  }

  get Sticky(): boolean {
    return (this.Mode & 0o1000) !== 0;
  }
}

class Permissions extends GbObject {
  readonly User: Bytes;
  readonly Group: Bytes;
  readonly Other: Bytes;

  constructor(private readonly stat: Stat) {
    super();
    const triples = formatMode(stat.Mode & 0o777).match(/.../g)!;
    [this.User, this.Group, this.Other] = triples.map((triple) => triple.replaceAll("-", ""));
  }

  override get gbClass(): GbClass {
    return STAT_PERM;
  }

  /** A group is written `*.name`. */
  _get(who: Bytes): Bytes {
    if (who === this.stat.User) return this.User;
    return who === `*.${this.stat.Group}` ? this.Group : this.Other;
  }
}

const STAT_PERM: NativeClass = new NativeClass({
  name: ".Stat.Perm",
  members: [
    "_get(UserOrGroup As String) As String",
    "Read Group As String",
    "Read Other As String",
    "Read User As String",
  ],
});

export const STAT: NativeClass = new NativeClass({
  name: "Stat",
  help: "What the function Stat has found out about a file.",
  members: [
    "Read Auth As String",
    "Read Device As String",
    "Read Group As String",
    "Read Hidden As Boolean",
    "Read LastAccess As Date",
    "Read LastChange As Date",
    "Read LastModified As Date",
    "Read Link As String",
    "Read Mode As Integer",
    "Read Path As String",
    "Read Perm As Perm",
    "Read SetGID As Boolean",
    "Read SetUID As Boolean",
    "Read Size As Long",
    "Read Sticky As Boolean",
    "Read Time As Date",
    "Read Type As Integer",
    "Read User As String",
  ],
  types: { Perm: STAT_PERM },
});
