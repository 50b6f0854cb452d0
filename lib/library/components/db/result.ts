import { type Bytes, fromText, lowerCase, toBuffer } from "../../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../../runtime/classes.ts";
import { fromVariant, toString } from "../../../runtime/convert.ts";
import { GbError } from "../../../runtime/errors.ts";
import { box, defaultValue, isNull, typeOf, unbox, type Variant } from "../../../runtime/types.ts";
import { arrayOf, type GbArray } from "../../arrays/array.ts";
import type { Rows } from "./driver.ts";
import { Named, namedClass } from "./named.ts";
import { Parameters, quoteName } from "./sql.ts";
import type { Owner } from "./tables.ts";
import {
  BlobValue,
  declaredLength,
  declaredType,
  FIELD_TYPES,
  type FieldType,
  fromStored,
  type Stored,
  storedType,
  toStored,
} from "./values.ts";
import { each, objectOf } from "../members.ts";

interface Column {
  readonly name: Bytes;
  /** `table.name`, or for an expression its name. */
  readonly fullName: Bytes;
  readonly type: FieldType;
  /** Its type as the table spells it, or "". */
  readonly declaration: string;
}

/** The table that an editable result changes. */
export interface Target {
  readonly table: Bytes;
  /** The fields that tell its rows apart. Without them the result adds rows. */
  readonly key?: readonly Bytes[];
  readonly serial: Bytes | undefined;
}

function columnsOf({ columns, rows }: Rows, serial?: Bytes): Column[] {
  return columns.map(({ name: text, column, table, type: declaration }, i) => {
    const name = fromText(text);
    const type = declaration ? declaredType(declaration) : storedType(rows[0]?.[i] ?? null);
    return {
      name,
      fullName: table && text === column ? `${fromText(table)}.${name}` : name,
      type: name === serial ? "Serial" : type,
      declaration: declaration ?? "",
    };
  });
}

/** What is assigned to a field, in the field's own type. */
function toField(value: Variant, { type, declaration }: Column): Stored {
  if (isNull(value)) return null;
  if (!declaration || value instanceof BlobValue) return toStored(value);
  try {
    if (type === "Blob") return toBuffer(toString(value));
    // Every integer column of SQLite has 64 bits.
    const wanted = type === "Integer" || type === "Serial" ? "Long" : type;
    return toStored(box(fromVariant(value, wanted), wanted));
  } catch (error) {
    throw error instanceof GbError ? new GbError("Type mismatch", -1, error.message) : error;
  }
}

export class Result extends GbObject {
  Index = -1;
  readonly columns: readonly Column[];
  readonly #rows: Stored[][];
  /** What has been assigned to the current row, by column. */
  readonly #changes = new Map<number, Stored>();
  readonly #places = new Map<Bytes, number>();

  constructor(readonly Connection: Owner, found: Rows, private readonly target?: Target) {
    super();
    this.columns = columnsOf(found, target?.serial);
    this.#rows = target && !target.key ? [this.columns.map(() => null)] : found.rows;
    this.MoveFirst();
  }

  override get gbClass(): GbClass {
    return RESULT;
  }

  /** The place of a field, given as `name`, `table.name` or a number, or -1. */
  find(field: Bytes): number {
    if (!this.#places.has(field)) {
      const isIt = (name: Bytes) => lowerCase(name) === lowerCase(field);
      const named = this.columns.findIndex(({ name, fullName }) => isIt(name) || isIt(fullName));
      const isPlace = named < 0 && /^\d+$/.test(field) && Number(field) < this.columns.length;
      this.#places.set(field, isPlace ? Number(field) : named);
    }
    return this.#places.get(field)!;
  }

  placeOf(field: Bytes): number {
    const place = this.find(field);
    if (place >= 0) return place;
    throw new GbError(/^-?\d+$/.test(field) ? "Bad field index" : `Unknown field: ${field}`);
  }

  get #row(): Stored[] {
    if (!this.Available) throw new GbError("Result is not available");
    return this.#rows[this.Index];
  }

  get #target(): Target {
    if (!this.target) throw new GbError("Result is read-only");
    return this.target;
  }

  #value(stored: Stored, place: number): Variant {
    const { type, name } = this.columns[place];
    const value = fromStored(stored, type);
    return type === "Blob"
      ? new BlobValue(toString(value), (data) => this._put(data, name))
      : value;
  }

  _get(field: Bytes): Variant {
    const [row, place] = [this.#row, this.placeOf(field)];
    return this.#value(this.#changes.has(place) ? this.#changes.get(place)! : row[place], place);
  }

  _put(value: Variant, field: Bytes): void {
    const [, { serial }, place] = [this.#row, this.#target, this.placeOf(field)];
    const column = this.columns[place];
    if (column.name !== serial) this.#changes.set(place, toField(value, column));
  }

  *[Symbol.iterator](): Generator<undefined> {
    for (let index = 0; !this.MoveTo(index);) {
      const count = this.Count;
      yield;
      // After a `Delete`, the next row has taken this one's place.
      if (this.Count === count) index++;
    }
  }

  /** An array of the field's type, or of Variants if some value has another. */
  All(field: Bytes): GbArray {
    const place = this.placeOf(field);
    const values = this.#rows.map((row) => this.#value(row[place], place));
    const declared = this.columns[place].type;
    if (declared === "Blob") return arrayOf("Object", values);
    const type = declared === "Serial" ? "Integer" : declared;
    if (values.some((value) => value !== null && typeOf(value) !== type)) {
      return arrayOf("Variant", values);
    }
    return arrayOf(type, values.map((value) => unbox(value) ?? defaultValue(type)));
  }

  /** As its kin, it gives True if there is no such row. */
  MoveTo(index: number): boolean {
    if (index !== this.Index) this.#changes.clear();
    this.Index = index in this.#rows ? index : -1;
    return !this.Available;
  }

  MoveFirst = (): boolean => this.MoveTo(0);
  MoveLast = (): boolean => this.MoveTo(this.Max);
  MoveNext = (): boolean => this.MoveTo(this.Index + 1);
  MovePrevious = (): boolean => this.MoveTo(this.Index - 1);

  #where(parameters: Parameters): Bytes {
    return this.#target.key!
      .map((name) => `${quoteName(name)} IS ${parameters.add(this.#row[this.placeOf(name)])}`)
      .join(" AND ");
  }

  Update(): void {
    const [row, { table, key }] = [this.#row, this.#target];
    if (this.#changes.size === 0) return;
    // In a new row, Null leaves a field its default.
    const changes = [...this.#changes].filter(([, value]) => key || value !== null);
    const parameters = new Parameters();
    const names = `(${changes.map(([place]) => quoteName(this.columns[place].name))})`;
    const values = `(${changes.map(([, value]) => parameters.add(value))})`;
    const sql = key
      ? `UPDATE ${quoteName(table)} SET ${names} = ${values} WHERE ${this.#where(parameters)}`
      : `INSERT INTO ${quoteName(table)} ${
        changes.length ? `${names} VALUES ${values}` : "DEFAULT VALUES"
      }`;
    this.Connection.driver.run(sql, parameters, `Cannot ${key ? "modify" : "create"} record`);
    if (key) { for (const [place, value] of changes) row[place] = value; }
    this.#changes.clear();
  }

  Delete(keep = false): void {
    const [, { table, key }] = [this.#row, this.#target];
    this.#changes.clear();
    if (!key) return;
    const parameters = new Parameters();
    const sql = `DELETE FROM ${quoteName(table)} WHERE ${this.#where(parameters)}`;
    this.Connection.driver.run(sql, parameters, "Cannot delete record");
    if (!keep) this.#rows.splice(this.Index, 1);
    this.MoveTo(this.Index);
  }

  get Available(): boolean {
    return this.Index >= 0;
  }

  get Count(): number {
    return this.#rows.length;
  }

  get Length(): number {
    return this.Count;
  }

  get Max(): number {
    return this.Count - 1;
  }

  get Editable(): boolean {
    return this.target !== undefined;
  }

  get Fields(): GbObject {
    return new ResultFields(this);
  }
}

/** Its names are the columns' numbers, since two columns may share a name. */
class ResultFields extends Named<GbObject> {
  constructor(private readonly result: Result) {
    super();
  }

  override get gbClass(): GbClass {
    return RESULT_FIELDS;
  }

  protected override names = (): Bytes[] => Object.keys(this.result.columns);
  protected override unknown = (name: Bytes): Bytes => `Unknown field: ${name}`;
  protected override find = (name: Bytes): Bytes | undefined =>
    this.names()[this.result.find(name)];

  protected override item(place: Bytes): GbObject {
    const { columns } = this.result;
    const { name, fullName, type, declaration } = columns[Number(place)];
    const tables = new Set(columns.map((one) => one.fullName.slice(0, -one.name.length)));
    return objectOf(RESULT_FIELD, {
      Name: tables.size > 1 ? fullName : name,
      Result: this.result,
      Type: FIELD_TYPES[type].code,
      Length: declaredLength(declaration),
    });
  }
}

const RESULT_FIELDS = namedClass(".Result.Fields", "ResultField");

const RESULT_FIELD = new NativeClass({
  name: "ResultField",
  help: "A column of a Result.",
  members: [
    "Read Length As Integer",
    "Read Name As String",
    "Read Result As Result",
    "Read Type As Integer",
  ],
});

const RESULT = new NativeClass({
  name: "Result",
  help: "The rows of a query. One is current: For Each visits them, and result!name is a field.",
  members: [
    "_get(Field As String) As Variant",
    "_put(Value As Variant, Field As String)",
    "_next()",
    "All(Field As String) As Array",
    "Delete(Optional Keep As Boolean)",
    ...each("Move*() As Boolean", "First Last Next Previous"),
    "MoveTo(Index As Integer) As Boolean",
    "Update()",
    ...each("Read * As Boolean", "Available Editable"),
    ...each("Read * As Integer", "Count Index Length Max"),
    "Read Connection As Connection",
    "Read Fields As .Result.Fields",
  ],
});

export const RESULT_CLASSES: NativeClass[] = [RESULT, RESULT_FIELD, RESULT_FIELDS];
