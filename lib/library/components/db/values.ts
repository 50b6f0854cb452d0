// Gambas's values as SQLite stores them, and back.
import { type Bytes, fromBuffer, fromText, toBuffer, toText } from "../../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../../runtime/classes.ts";
import { typeMismatch } from "../../../runtime/errors.ts";
import { longFrom } from "../../../runtime/long.ts";
import {
  Boxed,
  boxFloat,
  type Long,
  TYPE_CODES,
  typeOf,
  unbox,
  type Variant,
} from "../../../runtime/types.ts";
import { dateFromUnix, dateToUnix, DAY, toLocal } from "../../../runtime/values/dates.ts";
import { timeZone } from "../../../runtime/values/time_zone.ts";
import { boxInteger } from "../../conversions/val.ts";

/** A bigint is an INTEGER, and a number a REAL. */
export type Stored = null | bigint | number | string | Uint8Array;

/** For each type of field: its constant in `DB`, and how a new table declares it. */
export const FIELD_TYPES = {
  Blob: { code: -2, sql: "BLOB" },
  Serial: { code: -1, sql: "INTEGER PRIMARY KEY AUTOINCREMENT" },
  Boolean: { code: TYPE_CODES.Boolean, sql: "BOOL" },
  Integer: { code: TYPE_CODES.Integer, sql: "INT4" },
  Long: { code: TYPE_CODES.Long, sql: "BIGINT" },
  Float: { code: TYPE_CODES.Float, sql: "FLOAT8" },
  Date: { code: TYPE_CODES.Date, sql: "DATETIME" },
  String: { code: TYPE_CODES.String, sql: "TEXT" },
} as const;

export type FieldType = keyof typeof FIELD_TYPES;

const DECLARATIONS: readonly [RegExp, FieldType][] = [
  [/blob/i, "Blob"],
  [/bool|tinyint|^bit$/i, "Boolean"],
  [/big ?int|int8/i, "Long"],
  [/int/i, "Integer"],
  [/real|floa|doub|numeric|decimal/i, "Float"],
  [/date|time/i, "Date"],
];

export function declaredType(declaration: string): FieldType {
  return DECLARATIONS.find(([pattern]) => pattern.test(declaration))?.[1] ?? "String";
}

export function declaredLength(declaration: string): number {
  return Number(/char\w*\s*\((\d+)/i.exec(declaration)?.[1] ?? 0);
}

/** The type of a column that declares none. */
export function storedType(value: Stored): FieldType {
  if (value instanceof Uint8Array) return "Blob";
  return typeof value === "bigint" ? "Long" : typeof value === "number" ? "Float" : "String";
}

export class BlobValue extends GbObject {
  #data: Bytes;

  constructor(data: Bytes, private readonly onChange?: (data: Bytes) => void) {
    super();
    this.#data = data;
  }

  override get gbClass(): GbClass {
    return BLOB;
  }

  get Data(): Bytes {
    return this.#data;
  }

  set Data(data: Bytes) {
    this.onChange?.(data);
    this.#data = data;
  }

  get Length(): number {
    return this.#data.length;
  }
}

export const BLOB: NativeClass = new NativeClass({
  name: "Blob",
  help: "The bytes in a BLOB field of a Result.",
  members: ["Data As String", "Read Length As Integer"],
});

/** Local time, as Gambas stores it. */
function dateToSql(date: number): string {
  const time = date < DAY ? date : dateToUnix(toLocal(date));
  return new Date(time).toISOString().replace("T", " ").replace(/(\.000)?Z/, "").slice(
    date < DAY ? 11 : 0,
  );
}

const SQL_DATE =
  /^(\d{4}-\d\d-\d\d)?(?:(?:^|[ T])(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+]\d\d:\d\d)?)?$/;

function dateFromSql(text: string): number | undefined {
  const [found, day, time = "00:00", zone] = SQL_DATE.exec(text) ?? [];
  const unix = Date.parse(`${day ?? "1970-01-01"}T${time}${zone ?? "Z"}`);
  if (!found || Number.isNaN(unix)) return undefined;
  return day ? dateFromUnix(unix) - (zone ? 0 : timeZone().offset) : unix;
}

export function toStored(value: Variant): Stored {
  if (value === null) return null;
  if (value instanceof BlobValue) return toBuffer(value.Data);
  if (value instanceof GbObject) return typeMismatch("Standard type", value.gbClass.name);
  if (typeof value === "string") {
    // As text, these bytes would not come back whole.
    const text = toText(value);
    return text.includes("\0") || fromText(text) !== value ? toBuffer(value) : text;
  }
  const [type, number] = [typeOf(value), unbox(value) as Long | boolean];
  if (type === "Date") return number === 0 ? null : dateToSql(Number(number));
  return type === "Float" || type === "Single" ? Number(number) : BigInt(number);
}

const TRUTH = new Map([["1", true], ["t", true], ["true", true], ["0", false], ["f", false], [
  "false",
  false,
]]);

/** SQLite lets any column hold anything. What does not fit the type comes as it is stored. */
export function fromStored(value: Stored, type: FieldType): Variant {
  if (value === null) return null;
  if (value instanceof Uint8Array) return fromBuffer(value);
  const truth = type === "Boolean" ? TRUTH.get(String(value).toLowerCase()) : undefined;
  if (truth !== undefined) return truth;
  if (typeof value === "string") {
    const date = type === "Date" ? dateFromSql(value) : undefined;
    return date === undefined ? fromText(value) : new Boxed("Date", date);
  }
  if (typeof value === "number") return boxFloat(value);
  if (type === "Float" && Number.isSafeInteger(Number(value))) return boxFloat(Number(value));
  return type === "Long" ? new Boxed("Long", longFrom(value)) : boxInteger(longFrom(value));
}
