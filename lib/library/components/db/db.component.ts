// gb.db with SQLite: `Connection`, and `DB`, which stands for the current one.
import { type Bytes, lowerCase, toBuffer } from "../../../os/bytes.ts";
import { realPath, stat } from "../../../os/files.ts";
import { type GbClass, GbObject, NativeClass, type Slots } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { longFrom } from "../../../runtime/long.ts";
import type { Long, Variant } from "../../../runtime/types.ts";
import { type GbArray, stringArray } from "../../arrays/array.ts";
import { printError } from "../../files/standard.ts";
import { DATABASE_CLASSES, databasePath, Databases } from "./databases.ts";
import { Driver, type Rows } from "./driver.ts";
import { Result, RESULT_CLASSES } from "./result.ts";
import { blobLiteral, Parameters, quoteName, substitute } from "./sql.ts";
import { primaryKeyOf, serialOf, TABLE_CLASSES, Tables } from "./tables.ts";
import { BLOB, FIELD_TYPES } from "./values.ts";
import { atPath } from "../../files/paths.ts";
import { constantsOf, each } from "../members.ts";

export const CURRENT = { object: null as Connection | null };

/** The static side of `DB`. */
const shared = {
  Debug: false,
  get Current() {
    return CURRENT.object;
  },
  set Current(connection: Connection | null) {
    CURRENT.object = connection;
  },
};

class Connection extends GbObject {
  Type: Bytes = "";
  Host: Bytes = "";
  Name: Bytes = "";
  /** In seconds. */
  Timeout = 20;
  // SQLite has no use for these.
  Login: Bytes = "";
  User: Bytes = "";
  Password: Bytes = "";
  Port: Bytes = "";
  IgnoreCharset = false;
  readonly Charset = "UTF-8";
  readonly Databases = new Databases(this);
  readonly Tables = new Tables(this);
  #driver: Driver | undefined;
  /** Set while it is open. A child gsh gets only this, and opens it at its first use. */
  #file: Bytes | undefined;
  /** For the next query only. */
  #limit: number | undefined;

  constructor(url: Bytes = "") {
    super();
    shared.Current ??= this;
    if (url === "") return;
    const parts = /^(\w+):\/\/(?:(.*)\/)?(.*)$/s.exec(url);
    if (!parts) throw new GbError("Malformed URL", -1, "write sqlite://FOLDER/NAME");
    [, this.Type, , this.Name] = parts;
    this.Host = parts[2] === "" ? "/" : parts[2] ?? "";
  }

  override get gbClass(): GbClass {
    return CONNECTION;
  }

  get driver(): Driver {
    if (!this.Opened) throw new GbError("Connection is not opened");
    return this.#driver ??= new Driver(this.#file, this.Timeout);
  }

  Open(): void {
    const { Type, Host, Name } = this;
    if (this.Opened) throw new GbError("Connection already opened");
    if (Type === "") throw new GbError("Driver name missing");
    if (!/^sqlite3?$/.test(lowerCase(Type))) {
      throw new GbError(`Cannot find driver for database: ${Type}`, -1, "gsh has only sqlite3");
    }
    const path = Name === "" || Name === ":memory:" ? undefined : databasePath(Host, Name);
    if (path && !stat(path)) {
      const hint = "Databases.Add makes one";
      throw new GbError(`Unable to locate database \`${Name}\` in \`${Host}\``, -1, hint);
    }
    const file = path && atPath(path, realPath);
    [this.#driver, this.#file] = [new Driver(file, this.Timeout), file];
    // Gambas would have freed the earlier one.
    if (!shared.Current?.Opened) shared.Current = this;
  }

  Close(): void {
    this.#driver?.close();
    this.#driver = this.#file = undefined;
  }

  Copy(): Connection {
    return Object.assign(new Connection(), this.suspend().settings);
  }

  suspend() {
    const { Type, Host, Name, Timeout } = this;
    return { settings: { Type, Host, Name, Timeout }, file: this.#file };
  }

  resume({ settings, file }: ReturnType<Connection["suspend"]>): void {
    Object.assign(this, settings).#file = file;
  }

  #query(start: Bytes, request: Bytes, args: Variant[]): Rows {
    const [parameters, limit] = [new Parameters(), this.#limit];
    this.#limit = undefined;
    if (limit !== undefined) request = `${request.replace(/;\s*$/, "")}\nLIMIT ${limit}`;
    const sql = start + substitute(request, args, parameters);
    if (shared.Debug) printError(`gb.db: ${start}${substitute(request, args)}\n`);
    return this.driver.run(sql, parameters);
  }

  #where(verb: Bytes, table: Bytes, request: Bytes = "", args: Variant[]): Rows {
    if (table === "") throw new GbError("Void table name");
    const where = /^\s*($|(where|order\s+by)\b)/i.test(request) ? "" : "WHERE ";
    return this.#query(`${verb} FROM ${quoteName(table)} ${where}`, request, args);
  }

  Exec(request: Bytes, ...args: Variant[]): Result {
    if (request === "") throw new GbError("Void query");
    return new Result(this, this.#query("", request, args));
  }

  Find(table: Bytes, request?: Bytes, ...args: Variant[]): Result {
    return new Result(this, this.#where("SELECT *", table, request, args));
  }

  Delete(table: Bytes, request?: Bytes, ...args: Variant[]): void {
    this.#where("DELETE", table, request, args);
  }

  Edit(table: Bytes, request?: Bytes, ...args: Variant[]): Result {
    const rows = this.#where("SELECT *", table, request, args);
    const key = primaryKeyOf(this.driver, table);
    if (key.length === 0) throw new GbError(`Table '${table}' has no primary key`);
    return new Result(this, rows, { table, key, serial: serialOf(this.driver, table) });
  }

  Create(table: Bytes): Result {
    if (!this.Tables.Exist(table)) throw new GbError(`Unknown table: ${table}`);
    const rows = this.#where("SELECT *", table, "0", []);
    return new Result(this, rows, { table, serial: serialOf(this.driver, table) });
  }

  Limit(count: number): Connection {
    this.#limit = count;
    return this;
  }

  Begin(): void {
    this.driver.begin();
  }

  Commit(): void {
    this.driver.end("commit");
  }

  Rollback(): void {
    this.driver.end("rollback");
  }

  FormatBlob(data: Bytes): Bytes {
    return blobLiteral(toBuffer(data));
  }

  Quote(name: Bytes): Bytes {
    return quoteName(name);
  }

  Subst(format: Bytes, ...args: Variant[]): Bytes {
    return substitute(format, args);
  }

  get Collations(): GbArray {
    return stringArray(this.driver.ask("SELECT name FROM pragma_collation_list ORDER BY 1").flat());
  }

  get Error(): number {
    return this.#driver?.error ?? 0;
  }

  get LastInsertId(): Long {
    return longFrom(BigInt(this.driver.ask("SELECT last_insert_rowid()")[0][0]));
  }

  get Opened(): boolean {
    return (this.#driver ?? this.#file) !== undefined;
  }

  get Url(): Bytes {
    return `${this.Type}://${[this.Host, this.Name].filter(Boolean).join("/")}`;
  }

  /** 3.40.1 is 34001. */
  get Version(): number {
    const [[version]] = this.driver.ask("SELECT sqlite_version()");
    return version.split(".").reduce((number, part) => number * 100 + Number(part), 0);
  }
}

const CONDITION = "Table As String, Optional Request As String, ...";

/** What `DB` has too. */
const COMMON_MEMBERS = [
  ...each("*()", "Open Close Begin Commit Rollback"),
  "Exec(Request As String, ...) As Result",
  `Find(${CONDITION}) As Result`,
  `Edit(${CONDITION}) As Result`,
  `Delete(${CONDITION})`,
  "Create(Table As String) As Result",
  "Limit(Limit As Integer) As Connection",
  "FormatBlob(Data As String) As String",
  "Quote(Name As String, Optional Table As Boolean) As String",
  "Subst(Format As String, ...) As String",
  "IgnoreCharset As Boolean",
  "Read Charset As String",
  "Read Collations As String[]",
  "Read Databases As .Connection.Databases",
  "Read Error As Integer",
  "Read LastInsertId As Long",
  "Read Opened As Boolean",
  "Read Tables As .Connection.Tables",
  "Read Version As Integer",
];

const CONNECTION: NativeClass = new NativeClass({
  name: "Connection",
  help: "A SQLite database: the file Name in the folder Host. &1, &2… in a request are bound.",
  members: [
    "_new(Optional DatabaseURL As String)",
    ...COMMON_MEMBERS,
    "Copy() As Connection",
    ...each("* As String", "Host Login Name Password Port Type User"),
    "Timeout As Integer",
    "Read Url As String",
  ],
  omitted: ["ApplyTemplate", "GetTemplate", "Handle", "Options", "SQL", "Users"],
  create: (url?: Bytes) => new Connection(url),
  instances: Connection,
});

function current(): Slots {
  if (!shared.Current) throw new GbError("No current connection");
  return shared.Current as unknown as Slots;
}

for (const [name, { code }] of Object.entries(FIELD_TYPES)) Object.assign(shared, { [name]: code });
for (const member of COMMON_MEMBERS) {
  const [, key, isMethod] = /^(?:Read )?(\w+)(\(?)/.exec(member)!;
  const call = (...args: unknown[]) => Reflect.apply(current()[key] as never, current(), args);
  Object.defineProperty(shared, key, {
    get: () => isMethod ? call : current()[key],
    set: (value) => current()[key] = value,
  });
}

const DB = new NativeClass({
  name: "DB",
  help: "The current Connection, which is the first that was opened, and the types of fields.",
  members: [
    ...[...COMMON_MEMBERS, "Current As Connection", "Debug As Boolean"].map((one) =>
      `Static ${one}`
    ),
    ...constantsOf(FIELD_TYPES),
  ],
  omitted: ["Handle", "Users"],
  statics: shared,
});

export const CLASSES: NativeClass[] = [
  CONNECTION,
  DB,
  BLOB,
  ...RESULT_CLASSES,
  ...TABLE_CLASSES,
  ...DATABASE_CLASSES,
];
