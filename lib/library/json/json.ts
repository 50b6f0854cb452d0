// The class `JSON`, and gsh's own JSON, which loses nothing.
import type { Bytes } from "../../os/bytes.ts";
import { type GbClass, NativeClass } from "../../runtime/classes.ts";
import { Boxed, type Variant } from "../../runtime/types.ts";
import { checkKey, COLLECTION, Collection } from "../collections/collection.ts";
import { type Dialect, readJson } from "./reader.ts";
import { writeJson } from "./writer.ts";

/** `JSON.Null`. As in Gambas it is a pointer, which a Collection can hold where Null cannot. */
const NULL_POINTER = 1;

function isJsonNull(value: Variant): boolean {
  return value instanceof Boxed && value.type === "Pointer" && value.value === NULL_POINTER;
}

/** A Collection that keeps the keys whose value is Null. */
class JsonCollection extends Collection {
  override get gbClass(): GbClass {
    return JSON_COLLECTION;
  }

  override _put(value: Variant, key: Bytes): void {
    this.store(isJsonNull(value) ? null : value, checkKey(key));
  }

  override Copy(): JsonCollection {
    return this.copyInto(new JsonCollection(this.mode));
  }
}

const GAMBAS: Dialect = { create: () => new Collection(), dropsNulls: true, isWhole: false };
const GAMBAS_WITH_NULLS: Dialect = {
  ...GAMBAS,
  create: () => new JsonCollection(),
  dropsNulls: false,
};
const WHOLE: Dialect = { ...GAMBAS, dropsNulls: false, isWhole: true };

/** Unlike `JSON.Decode`, this keeps every member, and refuses anything after the value. */
export function decodeJson(text: Bytes): Variant {
  return readJson(text, WHOLE);
}

/** Unlike `JSON.Encode`, this always gives valid JSON and loses no digit. `indent` is for a level. */
export function encodeJson(value: Variant, indent: number | Bytes = ""): Bytes {
  const unit = typeof indent === "number" ? " ".repeat(indent) : indent;
  return writeJson(value, { indent: unit, isWhole: true });
}

function decodeFirst(text: Bytes, keepNulls = false): Variant {
  return readJson(text, keepNulls ? GAMBAS_WITH_NULLS : GAMBAS);
}

function encodeCompact(value: Variant): Bytes {
  return writeJson(value, { indent: "", isWhole: false });
}

export const JSON_COLLECTION: NativeClass = new NativeClass({
  name: "JSONCollection",
  parent: COLLECTION,
  help: "A Collection that keeps the keys whose value is Null.",
  members: ["Copy() As JSONCollection"],
  create: (mode?: number) => new JsonCollection(mode),
  instances: JsonCollection,
});

export const JSON_CLASS: NativeClass = new NativeClass({
  name: "JSON",
  help: "Reads and writes JSON. Objects are Collections, and arrays are Variant[].",
  members: [
    "Static Decode(JSONString As String, Optional UseNull As Boolean) As Variant",
    "Static FromString(JSONString As String, Optional UseNull As Boolean) As Variant",
    "Static Encode(Value As Variant) As String",
    "Static ToString(Value As Variant) As String",
    "Static Read Null As Variant",
  ],
  statics: {
    Decode: decodeFirst,
    FromString: decodeFirst,
    Encode: encodeCompact,
    ToString: encodeCompact,
    Null: new Boxed("Pointer", NULL_POINTER),
  },
});
