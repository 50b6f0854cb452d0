// `Read … As` and `Write … As`, in Gambas 3.18's own format, so that each reads the other's files.
import type { Bytes } from "../../os/bytes.ts";
import { GbClass, GbObject } from "../../runtime/classes.ts";
import { fromVariant } from "../../runtime/convert.ts";
import { callMember } from "../../runtime/dynamic.ts";
import { GbError } from "../../runtime/errors.ts";
import { box, primitiveNamed, TYPE_CODES, typeCode, typeOf, unbox } from "../../runtime/types.ts";
import type { Primitive, Type, Value, Variant } from "../../runtime/types.ts";
import type { UserClass } from "../../runtime/user_class.ts";
import { ArrayClass, arrayClass, GbArray } from "../arrays/array.ts";
import { COLLECTION, Collection } from "../collections/collection.ts";
import { CompareMode } from "../comparing/compare.ts";
import { runningProgram } from "../application/application.ts";
import { endOfFile } from "../streams/failures.ts";
import { decodeScalar, encodeScalar, scalarOf, SCALARS } from "../memory/scalars.ts";
import type { Stream } from "../streams/stream.ts";
import { inputOf, outputOf } from "../files/stream_statements.ts";
import { isStruct, slotsOf, structFields } from "../memory/structs.ts";

/** The byte before an object. In lower case, arrays and objects go on with their class's name. */
const Tag = { null: "\0", again: "@", array: "A", collection: "C", object: "O" } as const;

function unserializable(hint: Bytes): never {
  throw new GbError("Serialization error", 67, hint);
}

/** One byte up to 127, else two or four, high byte first, whose top bits say which. */
function encodeLength(length: number): Bytes {
  if (length < 0x80) return String.fromCharCode(length);
  if (length < 0x4000) return encodeScalar(SCALARS.Short, length | 0x8000, false);
  return encodeScalar(SCALARS.Integer, length | 0xc0000000, false);
}

class Writer {
  /** An object that a stream has seen is written as its number, which also ends cycles. */
  readonly #numbers = new WeakMap<GbObject, number>();
  #count = 0;

  constructor(private readonly stream: Stream) {}

  value(type: Type, value: Value): void {
    const { stream } = this;
    const scalar = scalarOf(type);
    if (scalar) stream.write(encodeScalar(scalar, value, stream.littleEndian));
    else if (type === "String") this.#string(value as Bytes);
    else if (type === "Variant") this.#variant(value as Variant);
    else if (type !== "Null") this.#object(value as GbObject | null, type === "Object");
  }

  #string(text: Bytes): void {
    const { stream } = this;
    stream.write(stream.NullTerminatedString ? `${text}\0` : encodeLength(text.length) + text);
  }

  #variant(value: Variant): void {
    if (value instanceof GbObject) return this.#object(value, true);
    this.stream.write(String.fromCharCode(typeCode(typeOf(value))));
    this.value(typeOf(value), unbox(value));
  }

  #object(object: GbObject | null, withName: boolean): void {
    const { stream } = this;
    if (!object) return stream.write(Tag.null);
    const { gbClass } = object;
    if (isStruct(gbClass)) return this.#struct(object, gbClass);
    const number = this.#numbers.get(object);
    if (number) return stream.write(Tag.again + encodeScalar(SCALARS.Integer, number));
    const begin = (tag: Bytes, name = withName ? gbClass.name : "") => {
      this.#numbers.set(object, ++this.#count);
      stream.write(name ? tag.toLowerCase() + String.fromCharCode(name.length) + name : tag);
    };
    if (gbClass.member("_write")) {
      begin(Tag.object);
      callMember(object, "_write", [stream]);
    } else if (object instanceof GbArray) {
      begin(Tag.array);
      stream.write(String.fromCharCode(typeCode(object.element)) + encodeLength(object.count));
      this.#elements(object);
    } else if (object instanceof Collection) {
      const ignoresCase = object.mode === CompareMode.IgnoreCase;
      begin(ignoresCase ? Tag.collection.toLowerCase() : Tag.collection, "");
      this.#entries(object);
    } else unserializable(`${gbClass.name} has no _write method`);
  }

  #elements(array: GbArray): void {
    for (const item of array.items()) this.value(array.element, item);
  }

  #entries(collection: Collection): void {
    this.stream.write(encodeLength(collection.Count));
    for (const [key, value] of collection.entries()) {
      this.stream.write(encodeLength(key.length) + key);
      this.#variant(value);
    }
  }

  #struct(struct: GbObject, type: UserClass): void {
    for (const field of structFields(type)) {
      const value = slotsOf(struct)[field.key];
      if (field.isEmbedded && value instanceof GbArray) this.#elements(value);
      else this.value(field.type, value);
    }
  }
}

class Reader {
  readonly #seen: GbObject[] = [];

  constructor(private readonly stream: Stream) {}

  value(type: Type): Value {
    const scalar = scalarOf(type);
    if (scalar) return decodeScalar(scalar, this.#bytes(scalar.size), this.stream.littleEndian);
    if (type === "String") return this.#string();
    if (isStruct(type)) return this.#struct(type.create(), type);
    return fromVariant(this.#tagged(type), type);
  }

  #bytes(count: number): Bytes {
    return this.stream.channel.readExactly(count);
  }

  #byte(): number {
    return this.#bytes(1).charCodeAt(0);
  }

  #length(): number {
    const first = this.#byte();
    if (first < 0x80) return first;
    let length = first & 0x3f;
    for (let more = first < 0xc0 ? 1 : 3; more > 0; more--) length = length << 8 | this.#byte();
    return length;
  }

  #string(): Bytes {
    if (!this.stream.NullTerminatedString) return this.#bytes(this.#length());
    return this.stream.channel.readUntil("\0") ?? endOfFile();
  }

  #tagged(type: Type): Variant {
    const tag = this.#bytes(1);
    switch (tag) {
      case Tag.null:
        return null;
      case Tag.again:
        return this.#seen[decodeScalar(SCALARS.Integer, this.#bytes(4)) as number - 1] ??
          unserializable("the data refers to an object that it does not hold");
      case Tag.array:
      case Tag.array.toLowerCase():
        return this.#array(tag === Tag.array ? type : this.#class());
      case Tag.collection:
      case Tag.collection.toLowerCase():
        return this.#collection(
          tag === Tag.collection ? CompareMode.Binary : CompareMode.IgnoreCase,
        );
      case Tag.object:
      case Tag.object.toLowerCase():
        return this.#object(tag === Tag.object ? type : this.#class());
    }
    if (type !== "Variant") unserializable("the data is not an object");
    const primitive = primitiveWithCode(tag.charCodeAt(0));
    return primitive === "Null" ? null : box(this.value(primitive), primitive);
  }

  #class(): Type {
    return typeNamed(this.#bytes(this.#byte()));
  }

  #keep<T extends GbObject>(object: T): T {
    this.#seen.push(object);
    return object;
  }

  #array(type: Type): GbArray {
    const code = this.#byte();
    const declared = type instanceof ArrayClass ? type.element : undefined;
    const element = declared && typeCode(declared) === code ? declared : primitiveWithCode(code);
    const array = this.#keep(arrayClass(element).create() as GbArray);
    // It grows as it is read, so that a wrong length meets the end of the file, not of memory.
    for (let left = this.#length(); left > 0; left--) array.Push(this.value(element));
    return array;
  }

  #collection(mode: number): Collection {
    const collection = this.#keep(new Collection(mode));
    for (let left = this.#length(); left > 0; left--) {
      const key = this.#bytes(this.#length());
      collection._put(this.#tagged("Variant"), key);
    }
    return collection;
  }

  #object(type: Type): GbObject {
    if (!(type instanceof GbClass && type.member("_read"))) {
      unserializable("the object's class has no _read method");
    }
    const object = this.#keep(type.create());
    callMember(object, "_read", [this.stream]);
    return object;
  }

  #struct(struct: GbObject, type: UserClass): GbObject {
    const slots = slotsOf(struct);
    for (const { key, type: fieldType, isEmbedded } of structFields(type)) {
      const embedded = slots[key];
      if (isEmbedded && embedded instanceof GbArray) this.#fill(embedded);
      else slots[key] = this.value(fieldType);
    }
    return struct;
  }

  #fill(array: GbArray): void {
    for (let i = 0; i < array.count; i++) array.data[i] = this.value(array.element);
  }
}

function typeNamed(name: Bytes): Type {
  if (name.endsWith("[]")) return arrayClass(typeNamed(name.slice(0, -2)));
  if (name === COLLECTION.name) return COLLECTION;
  return primitiveNamed(name) ?? runningProgram.findClass(name) ??
    unserializable(`there is no class ${name}`);
}

function primitiveWithCode(code: number): Primitive {
  const type = (Object.keys(TYPE_CODES) as Primitive[]).find((name) => TYPE_CODES[name] === code);
  return type && type !== "Void" ? type : unserializable(`no type has the code ${code}`);
}

const readers = new WeakMap<Stream, Reader>();
const writers = new WeakMap<Stream, Writer>();

/** `Read #stream As type`. Null is the default input. */
export function readValue(stream: Stream | null, type: Type): Value {
  const source = inputOf(stream);
  if (!readers.has(source)) readers.set(source, new Reader(source));
  return readers.get(source)!.value(type);
}

/** `Write #stream, value As type`. Null is the default output. */
export function writeValue(stream: Stream | null, type: Type, value: Value): void {
  const target = outputOf(stream);
  if (!writers.has(target)) writers.set(target, new Writer(target));
  writers.get(target)!.value(type, value);
}
