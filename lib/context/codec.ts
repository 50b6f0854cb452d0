import { type Bytes, lowerCase } from "../os/bytes.ts";
import { type Field, type GbClass, GbObject, type Slots } from "../runtime/classes.ts";
import { fromVariant } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { longFrom } from "../runtime/long.ts";
import {
  box,
  type Primitive,
  primitiveNamed,
  type Type,
  typeOf,
  unbox,
  type Value,
  type Variant,
} from "../runtime/types.ts";
import { UserClass } from "../runtime/user_class.ts";
import { ArrayClass, arrayClass, GbArray } from "../library/arrays/array.ts";
import { Collection } from "../library/collections/collection.ts";
import { dateFromUnix, dateToUnix } from "../runtime/values/dates.ts";

/**
 * A value as JSON, with one character for each byte of a string. Null, Booleans, Integers and
 * Strings are themselves, and other scalars carry their type: `{"Float": 2}`.
 */
export type Plain = Scalar | { [type: string]: Scalar } | PlainObject;

type Scalar = null | boolean | number | Bytes;

interface PlainObject {
  class?: Bytes;
  /** An object that has occurred before, by its number in the order of occurrence. */
  same?: number;
  bounds?: number[];
  /** Scalars of the element's type need not carry it. */
  items?: Plain[];
  mode?: number;
  default?: Plain;
  entries?: [Bytes, Plain][];
  fields?: Record<Bytes, Plain>;
  /** For a native object that only names something: the arguments that make it again. */
  recipe?: Bytes[];
  /** On the outermost object: the classes written in gsh that the value needs. */
  sources?: Record<Bytes, Bytes>;
}

/** Finds a class. Where there is none of that name, `source` defines it. */
export type ClassFinder = (name: Bytes, source?: Bytes) => GbClass | undefined;

function isScalarType(type: Type): type is Primitive {
  return typeof type === "string" && type !== "Variant" && type !== "Object";
}

/** What JSON has no number for becomes a string. */
function scalarToPlain(value: Value, type: Primitive): Scalar {
  if (type === "Boolean") return Boolean(value);
  if (type === "Date") return value ? new Date(dateToUnix(value as number)).toISOString() : null;
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "number") return value as Scalar;
  return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? value : String(value);
}

function malformed(): never {
  throw new GbError("the stored value is malformed");
}

function scalarFromPlain(plain: Plain, type: Primitive): Value {
  if (type === "Date") {
    if (plain === null) return 0;
    return dateFromUnix(Date.parse(String(plain))) || malformed();
  }
  if (typeof plain === "object") malformed();
  if (typeof plain === "string" && (type === "Long" || type === "Pointer")) {
    return /^-?\d+$/.test(plain) ? longFrom(BigInt(plain)) : malformed();
  }
  if (type === "Float" || type === "Single") {
    return type === "Float" ? Number(plain) : Math.fround(Number(plain));
  }
  return type === "Pointer" && typeof plain === "number" ? plain : fromVariant(plain, type);
}

/** A private variable may have the name of an inherited one. */
function fieldsByLabel(type: UserClass): Map<Bytes, Field> {
  const fields = new Map<Bytes, Field>();
  for (const field of type.fields) {
    let label = lowerCase(field.name);
    while (fields.has(label)) label += "+";
    fields.set(label, field);
  }
  return fields;
}

function isStorable(object: GbObject): boolean {
  if (object instanceof GbArray || object instanceof Collection || "recipe" in object) return true;
  let type: GbClass | undefined = object.gbClass;
  while (type instanceof UserClass) type = type.parent;
  return type === undefined;
}

/** The most that one shell variable holds. */
export const LIMITS = { bytes: 256 << 20, elements: 10_000_000 } as const;

/** Thrown as soon as a value is seen to be past one of the `LIMITS`. */
export class LimitError extends Error {
  constructor(readonly limit: keyof typeof LIMITS) {
    super(limit);
  }
}

class Writer {
  readonly classes = new Map<Bytes, GbClass>();
  readonly #numbers = new Map<GbObject, number>();
  readonly #used = { bytes: 0, elements: 0 };

  constructor(private readonly isLimited = false) {}

  write(value: Variant): Plain {
    if (typeof value === "string") this.#use("bytes", value.length);
    if (value instanceof GbObject) return this.#object(value);
    const type = typeOf(value) as Primitive;
    if (typeof value !== "object" && type !== "Float") return value;
    return value === null ? null : { [type]: scalarToPlain(unbox(value), type) };
  }

  #object(object: GbObject): PlainObject {
    const same = this.#numbers.get(object);
    if (same !== undefined) return { same };
    const type = object.gbClass;
    if (!isStorable(object)) {
      throw new GbError(
        `an object of class ${type.name} belongs to one process, and cannot be stored`,
      );
    }
    this.#numbers.set(object, this.#numbers.size);
    this.#note(type);
    const plain: PlainObject = { class: type.name };
    if ("recipe" in object) plain.recipe = object.recipe as Bytes[];
    if (object instanceof GbArray) this.#array(object, plain);
    if (object instanceof Collection) this.#collection(object, plain);
    if (type instanceof UserClass) {
      plain.fields = Object.create(null) as Record<Bytes, Plain>;
      for (const [label, { key, type: declared }] of fieldsByLabel(type)) {
        plain.fields[label] = this.write(box((object as unknown as Slots)[key], declared));
      }
    }
    return plain;
  }

  #array(array: GbArray, plain: PlainObject): void {
    const { element } = array;
    this.#use("elements", array.count);
    const items = array.items();
    if (element === "String") {
      this.#use("bytes", (items as Bytes[]).reduce((sum, item) => sum + item.length, 0));
    }
    if (array.Dim > 1) plain.bounds = array.bounds!;
    if (element === "String" || element === "Integer") plain.items = items as Plain[];
    else if (isScalarType(element)) plain.items = items.map((item) => scalarToPlain(item, element));
    else plain.items = items.map((item) => this.write(item as Variant));
  }

  #collection(collection: Collection, plain: PlainObject): void {
    this.#use("elements", collection.Count);
    if (collection.mode !== 0) plain.mode = collection.mode;
    if (collection.Default !== null) plain.default = this.write(collection.Default);
    plain.entries = Array.from(collection.entries(), ([key, value]) => [key, this.write(value)]);
  }

  #use(what: keyof typeof LIMITS, amount: number): void {
    if (this.isLimited && (this.#used[what] += amount) > LIMITS[what]) throw new LimitError(what);
  }

  #note(type: Type | undefined): void {
    if (typeof type !== "object" || this.classes.has(type.name)) return;
    this.classes.set(type.name, type);
    if (type instanceof ArrayClass) this.#note(type.element);
    if (!(type instanceof UserClass)) return;
    this.#note(type.parent);
    for (const field of type.fields) this.#note(field.type);
  }
}

function emptyObject(type: GbClass, { bounds, entries, mode, recipe }: PlainObject): GbObject {
  if (type instanceof UserClass) return type.allocate();
  if (type instanceof ArrayClass) return type.create(...bounds ?? []);
  if (!type.creation) malformed();
  return entries ? type.create(mode) : recipe ? type.create(...recipe.map(String)) : malformed();
}

class Reader {
  readonly #objects: GbObject[] = [];
  readonly #classes = new Map<Bytes, GbClass>();

  constructor(
    private readonly findClass: ClassFinder,
    private readonly sources: Record<Bytes, Bytes> = {},
  ) {}

  read(plain: Plain): Variant {
    if (typeof plain !== "object" || plain === null) return plain;
    if ("same" in plain) return this.#objects[plain.same as number] ?? malformed();
    if ("class" in plain) return this.#object(plain as PlainObject);
    const [name, scalar] = Object.entries(plain)[0] ?? malformed();
    const type = primitiveNamed(name);
    return type && isScalarType(type) ? box(scalarFromPlain(scalar, type), type) : malformed();
  }

  #object(plain: PlainObject): GbObject {
    const type = this.#classNamed(String(plain.class));
    const object = emptyObject(type, plain);
    this.#objects.push(object);
    if (object instanceof GbArray) this.#array(object, plain);
    if (object instanceof Collection) this.#collection(object, plain);
    if (type instanceof UserClass) this.#fields(object, type, plain);
    return object;
  }

  #array(array: GbArray, { items = [] }: PlainObject): void {
    if (!Array.isArray(items)) malformed();
    if (array.bounds === null) array.Resize(items.length);
    if (array.count !== items.length) malformed();
    const { data, element } = array;
    for (let i = 0; i < items.length; i++) {
      data[i] = isScalarType(element)
        ? scalarFromPlain(items[i], element)
        : fromVariant(this.read(items[i]), element);
    }
  }

  #collection(collection: Collection, plain: PlainObject): void {
    collection.Default = this.read(plain.default ?? null);
    for (const [key, value] of plain.entries ?? []) collection.store(this.read(value), String(key));
  }

  /** The class may have changed since: a new variable has its default, and a removed one is left out. */
  #fields(object: GbObject, type: UserClass, { fields = {} }: PlainObject): void {
    const declared = fieldsByLabel(type);
    for (const [label, plain] of Object.entries(fields)) {
      const value = this.read(plain);
      const field = declared.get(label);
      if (field) (object as unknown as Slots)[field.key] = fromVariant(value, field.type);
    }
  }

  #classNamed(name: Bytes): GbClass {
    let type = this.#classes.get(name);
    if (type) return type;
    if (name.endsWith("[]")) {
      const element = name.slice(0, -2);
      type = arrayClass(primitiveNamed(element) ?? this.#classNamed(element));
    } else {
      type = this.findClass(name) ?? this.findClass(name, this.#missingSources());
    }
    if (!type) throw new GbError(`Unknown class '${name}'`, 2);
    this.#classes.set(name, type);
    return type;
  }

  #missingSources(): Bytes | undefined {
    const missing = Object.entries(this.sources).filter(([name]) => !this.findClass(name));
    return missing.map(([, source]) => source).join("\n") || undefined;
  }
}

/** The stack is what limits how deeply values may nest. */
function withinStack<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new GbError("the value is too large or too deeply nested to be stored");
  }
}

export function toPlain(value: Variant, { isLimited = false } = {}): Plain {
  const writer = new Writer(isLimited);
  const plain = withinStack(() => writer.write(value));
  const written = [...writer.classes.values()].filter((type) => type instanceof UserClass);
  if (written.length === 0) return plain;
  const sources = Object.fromEntries(written.map((type) => [type.name, type.definition]));
  return { ...plain as PlainObject, sources };
}

export function fromPlain(plain: Plain, findClass: ClassFinder): Variant {
  try {
    return withinStack(() => new Reader(findClass, (plain as PlainObject)?.sources).read(plain));
  } catch (error) {
    // A file that somebody has edited may have any shape.
    if (error instanceof TypeError) malformed();
    throw error;
  }
}

export function valueToText(value: Variant, { isLimited = false } = {}): Bytes {
  return withinStack(() => JSON.stringify(toPlain(value, { isLimited })));
}

export function valueFromText(text: Bytes, findClass: ClassFinder): Variant {
  let plain: Plain;
  try {
    plain = JSON.parse(text);
  } catch {
    malformed();
  }
  return fromPlain(plain, findClass);
}

/** Whether its methods may be a user's or a plugin's. In a JSON string the quotes would be escaped. */
export function holdsUserObjects(text: Bytes): boolean {
  return text.includes(',"sources":{') || text.includes(',"recipe":[');
}

/** A deep copy, in which shared and circular references are kept. */
export function copyValue(value: Variant): Variant {
  const writer = new Writer();
  return withinStack(() =>
    new Reader((name) => writer.classes.get(name)).read(writer.write(value))
  );
}
