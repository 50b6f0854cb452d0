// A database's tables, with their fields and indexes.
import { type Bytes, lowerCase } from "../../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../../runtime/classes.ts";
import { toString } from "../../../runtime/convert.ts";
import { GbError, nullObject } from "../../../runtime/errors.ts";
import { isNull, type Variant } from "../../../runtime/types.ts";
import { type GbArray, stringArray, variants } from "../../arrays/array.ts";
import type { Driver } from "./driver.ts";
import { Named, namedClass } from "./named.ts";
import { literal, quoteName } from "./sql.ts";
import { declaredLength, declaredType, FIELD_TYPES, fromStored } from "./values.ts";
import { each, objectOf } from "../members.ts";

/** A connection. Its driver is there only while it is open. */
export type Owner = GbObject & { readonly driver: Driver };

const SCHEMA = "(SELECT * FROM sqlite_master UNION ALL SELECT * FROM sqlite_temp_master)";
const CONSTANT = /^(?:[-+]?[\d.]+(?:e[-+]?\d+)?|(?:'[^']*')+|true|false)$/i;

function checkName(kind: string, name: Bytes): void {
  if (name === "") throw new GbError(`Void ${kind} name`);
  if (!/^[\w.\x80-\xff]+$/.test(name)) throw new GbError(`Bad ${kind} name: ${name}`);
}

function namesIn(array: GbArray | null): Bytes[] {
  return variants(array ?? nullObject()).map(toString);
}

export function primaryKeyOf(driver: Driver, table: Bytes): Bytes[] {
  return driver.ask("SELECT name FROM pragma_table_info($1) WHERE pk ORDER BY pk", table).flat();
}

function definitionOf(driver: Driver, table: Bytes): Bytes {
  return driver.ask(`SELECT sql FROM ${SCHEMA} WHERE name = $1 COLLATE NOCASE`, table)[0]?.[0] ??
    "";
}

/** The field whose values SQLite hands out, if there is one. */
export function serialOf(driver: Driver, table: Bytes): Bytes | undefined {
  const hasOne = /\bautoincrement\b/i.test(definitionOf(driver, table));
  return hasOne ? primaryKeyOf(driver, table)[0] : undefined;
}

export class Tables extends Named<Table> {
  /** Those that `Add` has begun, until their `Update`. */
  readonly #drafts = new Map<Bytes, Table>();

  constructor(private readonly owner: Owner) {
    super();
  }

  override get gbClass(): GbClass {
    return TABLES;
  }

  protected override names(): Bytes[] {
    const names = this.owner.driver.ask(
      `SELECT name FROM ${SCHEMA} WHERE type = 'table' ORDER BY 1`,
    );
    return [...names.flat(), "sqlite_master", "sqlite_temp_master"];
  }

  protected override item = (name: Bytes): Table => new Table(this.owner, name);
  protected override unknown = (name: Bytes): Bytes => `Unknown table: ${name}`;

  override _get(name: Bytes): Table {
    const draft = this.#drafts.get(name);
    return draft?.draft ? draft : super._get(name);
  }

  Add(name: Bytes): Table {
    checkName("table", name);
    if (this.Exist(name)) throw new GbError(`Table already exists: ${name}`);
    const table = new Table(this.owner, name, { fields: [], key: [] });
    this.#drafts.set(name, table);
    return table;
  }

  Remove(name: Bytes): void {
    const sql = `DROP TABLE ${quoteName(this._get(name).Name)}`;
    this.owner.driver.run(sql, undefined, "Unable to delete table");
  }
}

interface Draft {
  /** `rest` is what follows the type. */
  readonly fields: { name: Bytes; type: Bytes; rest: Bytes }[];
  key: Bytes[];
}

class Table extends GbObject {
  Type: Bytes = "";
  readonly Fields = new Fields(this);
  readonly Indexes = new Indexes(this);

  constructor(readonly Connection: Owner, readonly Name: Bytes, public draft?: Draft) {
    super();
  }

  override get gbClass(): GbClass {
    return TABLE;
  }

  get driver(): Driver {
    return this.Connection.driver;
  }

  get openDraft(): Draft {
    if (!this.draft) throw new GbError("Table already exists");
    return this.draft;
  }

  Update(): void {
    if (!this.draft?.fields.length) throw new GbError("No field");
    const { fields, key } = this.draft;
    const [serial, another] = fields.filter(({ type }) => type === FIELD_TYPES.Serial.sql);
    if (another) throw new GbError("Only one serial field is allowed");
    if (serial && key.join() !== serial.name) {
      throw new GbError("The serial field must be the primary key");
    }
    const parts = fields.map(({ name, type, rest }) => {
      const isRequired = !serial && key.includes(name) && !rest.includes("NOT NULL");
      return `${quoteName(name)} ${type}${rest}${isRequired ? " NOT NULL" : ""}`;
    });
    if (!serial && key.length > 0) parts.push(`PRIMARY KEY (${key.map(quoteName)})`);
    const sql = `CREATE TABLE ${quoteName(this.Name)} ( ${parts.join(", ")} )`;
    this.driver.run(sql, undefined, "Cannot create table");
    this.draft = undefined;
  }

  get PrimaryKey(): GbArray | null {
    return stringArray([...this.draft?.key ?? primaryKeyOf(this.driver, this.Name)]);
  }

  set PrimaryKey(names: GbArray | null) {
    const draft = this.openDraft;
    draft.key = namesIn(names).map((name) => {
      const field = draft.fields.find((one) => lowerCase(one.name) === lowerCase(name));
      if (!field) throw new GbError(`Unknown field: ${name}`);
      return field.name;
    });
  }

  get System(): boolean {
    return this.Name.startsWith("sqlite_");
  }
}

class Fields extends Named<GbObject> {
  constructor(private readonly table: Table) {
    super();
  }

  override get gbClass(): GbClass {
    return FIELDS;
  }

  protected override names(): Bytes[] {
    return this.table.driver.ask("SELECT name FROM pragma_table_info($1)", this.table.Name).flat();
  }

  protected override unknown = (name: Bytes): Bytes =>
    `Unable to find field ${this.table.Name}.${name}`;

  protected override item(name: Bytes): GbObject {
    const { driver, Name: table } = this.table;
    const [[declaration, fallback]] = driver
      .ask("SELECT type, dflt_value FROM pragma_table_info($1) WHERE name = $2", table, name);
    const type = name === serialOf(driver, table) ? "Serial" : declaredType(declaration);
    const value = CONSTANT.test(fallback) ? driver.run(`SELECT ${fallback}`).rows[0][0] : null;
    const collation = new RegExp(
      `[(,]\\s*\\W?${RegExp.escape(name)}\\W[^,]*\\bcollate\\s+(\\w+)`,
      "i",
    );
    return objectOf(FIELD, {
      Name: name,
      Table: this.table,
      Type: FIELD_TYPES[type].code,
      Length: declaredLength(declaration),
      Default: fromStored(value, type),
      Collation: collation.exec(definitionOf(driver, table))?.[1] ?? "",
    });
  }

  Add(name: Bytes, code: number, length = 0, fallback: Variant = null, collation = ""): void {
    const { fields } = this.table.openDraft;
    checkName("field", name);
    if (collation) checkName("collation", collation);
    if (fields.some((field) => lowerCase(field.name) === lowerCase(name))) {
      throw new GbError(`Field already exists: ${this.table.Name}.${name}`);
    }
    const type = Object.values(FIELD_TYPES).find((one) => one.code === code);
    if (!type) throw new GbError("Bad field type");
    fields.push({
      name,
      type: type === FIELD_TYPES.String && length > 0 ? `VARCHAR(${length})` : type.sql,
      rest: (collation && ` COLLATE ${collation}`) +
        (isNull(fallback) ? "" : ` NOT NULL DEFAULT ${literal(fallback)}`),
    });
  }
}

class Indexes extends Named<GbObject> {
  constructor(private readonly table: Table) {
    super();
  }

  override get gbClass(): GbClass {
    return INDEXES;
  }

  protected override names(): Bytes[] {
    return this.table.driver.ask(
      "SELECT name FROM pragma_index_list($1) ORDER BY 1",
      this.table.Name,
    ).flat();
  }

  protected override unknown = (name: Bytes): Bytes =>
    `Unable to find index ${this.table.Name}.${name}`;

  protected override item(name: Bytes): GbObject & { Name: Bytes } {
    const { driver, Name: table } = this.table;
    const [[unique, origin]] = driver
      .ask('SELECT "unique", origin FROM pragma_index_list($1) WHERE name = $2', table, name);
    return objectOf(INDEX, {
      Name: name,
      Table: this.table,
      Fields: stringArray(driver.ask("SELECT name FROM pragma_index_info($1)", name).flat()),
      Primary: origin === "pk",
      Unique: unique === "1",
    });
  }

  Add(name: Bytes, fields: GbArray | null, unique = false): void {
    const { driver, Name: table, Fields } = this.table;
    checkName("index", name);
    if (this.Exist(name)) throw new GbError(`Index already exists: ${table}.${name}`);
    // SQLite would take an unknown name in quotes for a string.
    const unknown = namesIn(fields).find((field) => !Fields.Exist(field));
    if (unknown !== undefined) throw new GbError(`Unknown field: ${table}.${unknown}`);
    const index = `${unique ? "UNIQUE " : ""}INDEX ${quoteName(name)}`;
    const sql = `CREATE ${index} ON ${quoteName(table)} ( ${namesIn(fields).map(quoteName)} )`;
    driver.run(sql, undefined, "Cannot create index");
  }

  Remove(name: Bytes): void {
    if (!this.Exist(name)) throw new GbError(`Unknown index: ${this.table.Name}.${name}`);
    this.table.driver.run(`DROP INDEX ${quoteName(name)}`, undefined, "Unable to delete index");
  }
}

const TABLES = namedClass(".Connection.Tables", "Table", [
  "Add(Name As String, Optional Type As String) As Table",
  "Remove(Name As String)",
]);

const FIELDS = namedClass(".Table.Fields", "Field", [
  "Add(Name As String, Type As Integer, Optional Length As Integer, Default As Variant, Collation As String)",
]);

const INDEXES = namedClass(".Table.Indexes", "Index", [
  "Add(Name As String, Fields As String[], Optional Unique As Boolean)",
  "Remove(Name As String)",
]);

const TABLE = new NativeClass({
  name: "Table",
  help:
    "A table of a database. A new one gets its Fields and PrimaryKey, and then Update makes it.",
  members: [
    "Update()",
    "PrimaryKey As String[]",
    "Type As String",
    "Read Connection As Connection",
    "Read Fields As .Table.Fields",
    "Read Indexes As .Table.Indexes",
    "Read Name As String",
    "Read System As Boolean",
  ],
});

const FIELD = new NativeClass({
  name: "Field",
  help: "A column of a Table.",
  members: [
    ...each("Read * As String", "Collation Name"),
    ...each("Read * As Integer", "Length Type"),
    "Read Default As Variant",
    "Read Table As Table",
  ],
});

const INDEX = new NativeClass({
  name: "Index",
  help: "An index of a Table.",
  members: [
    ...each("Read * As Boolean", "Primary Unique"),
    "Read Fields As String[]",
    "Read Name As String",
    "Read Table As Table",
  ],
});

export const TABLE_CLASSES: NativeClass[] = [TABLES, FIELDS, INDEXES, TABLE, FIELD, INDEX];
