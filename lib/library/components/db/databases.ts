// The SQLite files in a connection's folder.
import type { Bytes } from "../../../os/bytes.ts";
import { openFile, OpenFlags, readSome, withDescriptor } from "../../../os/descriptors.ts";
import { listFolder } from "../../../os/directory.ts";
import { getEnv } from "../../../os/environment.ts";
import { Access, canAccess, remove, stat, writeFile } from "../../../os/files.ts";
import { type GbClass, type GbObject, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { atPath, expandHome } from "../../files/paths.ts";
import { Named, namedClass } from "./named.ts";
import { objectOf } from "../members.ts";

const MAGIC = "SQLite format 3\0";

function folderOf(host: Bytes): Bytes {
  return host || getEnv("GAMBAS_SQLITE_DBHOME") || ".";
}

export function databasePath(host: Bytes, name: Bytes): Bytes {
  return expandHome(/^[/~]/.test(name) ? name : `${folderOf(host)}/${name}`);
}

export class Databases extends Named<GbObject> {
  constructor(private readonly owner: GbObject & { Host: Bytes }) {
    super();
  }

  override get gbClass(): GbClass {
    return DATABASES;
  }

  #path(name: Bytes): Bytes {
    return databasePath(this.owner.Host, name);
  }

  protected override names(): Bytes[] {
    const names = atPath(folderOf(this.owner.Host), listFolder);
    return names.filter((name) => this.find(name)).sort();
  }

  protected override find(name: Bytes): Bytes | undefined {
    const path = this.#path(name);
    if (stat(path)?.kind !== "file" || !canAccess(path, Access.read)) return undefined;
    const start = withDescriptor(
      openFile(path, OpenFlags.read),
      (fd) => readSome(fd, MAGIC.length),
    );
    return start === MAGIC || start === "" ? name : undefined;
  }

  protected override unknown = (name: Bytes): Bytes => `Unknown database: ${name}`;

  protected override item(name: Bytes): GbObject {
    const Delete = () => this.Remove(name);
    return objectOf(DATABASE, { Name: name, Connection: this.owner, System: false, Delete });
  }

  /** To SQLite, an empty file is an empty database. */
  Add(name: Bytes): void {
    if (stat(this.#path(name))) throw new GbError(`Database already exists: ${name}`);
    atPath(this.#path(name), (path) => writeFile(path, ""));
  }

  Remove(name: Bytes): void {
    if (!this.Exist(name)) throw new GbError(this.unknown(name));
    for (const ending of ["", "-wal", "-shm", "-journal"]) {
      atPath(this.#path(name) + ending, remove);
    }
  }
}

const DATABASES = namedClass(".Connection.Databases", "Database", [
  "Add(Name As String)",
  "Remove(Name As String)",
]);

const DATABASE = new NativeClass({
  name: "Database",
  help: "A SQLite file in the Host folder of a Connection.",
  members: [
    "Delete()",
    "Read Connection As Connection",
    "Read Name As String",
    "Read System As Boolean",
  ],
});

export const DATABASE_CLASSES: NativeClass[] = [DATABASES, DATABASE];
