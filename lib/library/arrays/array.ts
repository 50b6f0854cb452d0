// The array classes, and ways to make an array.
import { type Bytes, toBuffer } from "../../os/bytes.ts";
import { type GbClass, type GbObject, NativeClass } from "../../runtime/classes.ts";
import { convert, toInteger } from "../../runtime/convert.ts";
import { badArgument, badDimensions } from "../../runtime/errors.ts";
import { box, type Type, typeName, type Value, type Variant } from "../../runtime/types.ts";
import { BASE_MEMBERS, membersFor } from "./array_members.ts";
import { BOUNDS, GbArray } from "./array_object.ts";
import { allocate, storageOf } from "./array_storage.ts";
import { locateFields, LONGEST_LINE, split } from "../text/split.ts";

export { GbArray };

const MOST_DIMENSIONS = 8;

export const ARRAY: NativeClass = new NativeClass({
  name: "Array",
  help: "The parent of every array class, such as String[] and Integer[].",
  members: BASE_MEMBERS,
  types: { Bounds: BOUNDS },
  instances: class extends GbArray {
    constructor() {
      super(arrayClass("Variant"), [], 0);
    }
  },
});

export class ArrayClass extends NativeClass {
  readonly holdsBooleans: boolean;
  /** Whether `===` compares two items. */
  readonly holdsScalars: boolean;

  constructor(readonly element: Type) {
    const types: Record<string, Type> = { T: element, Array: ARRAY };
    super({
      name: `${typeName(element)}[]`,
      parent: ARRAY,
      members: membersFor(element),
      types,
      statics: { FromString: bytesFromString },
      create: (...sizes: Sizes) => dimension(new GbArray(this, [], 0), sizes),
      instances: class extends GbArray {
        constructor(...sizes: Sizes) {
          super(arrayClass(element), [], 0);
          dimension(this, sizes);
        }
      },
    });
    types["T[]"] = this;
    this.holdsBooleans = element === "Boolean";
    this.holdsScalars = typeof element === "string" && !["Variant", "Object"].includes(element);
  }

  /** An array of any type converts to a copy with items of this one. */
  override convertFrom(object: GbObject): GbArray | undefined {
    if (!(object instanceof GbArray)) return undefined;
    const items = object.items().map((item) => convert(item, object.element, this.element));
    return object.shaped(arrayOf(this.element, items));
  }
}

type Sizes = [first?: number, ...others: Variant[]];

/** Gives a new array its size in each dimension. */
function dimension(array: GbArray, [first = 0, ...others]: Sizes): GbArray {
  if (others.length >= MOST_DIMENSIONS) badDimensions();
  if (others.length > 0) array.bounds = [first, ...others.map(toInteger)];
  if (array.bounds?.some((size) => size < 1)) badArgument();
  array.count = array.bounds?.reduce((product, size) => product * size) ?? Math.max(first, 0);
  array.data = allocate(array.element, array.count);
  return array;
}

function bytesFromString(text: Bytes): GbArray {
  return new GbArray(arrayClass("Byte"), toBuffer(text), text.length);
}

const primitiveArrays = new Map<Type, ArrayClass>();
/** Weak, because a shell may define a class again and again. */
const objectArrays = new WeakMap<GbClass, ArrayClass>();

export function arrayClass(element: Type): ArrayClass {
  const isPrimitive = typeof element === "string";
  const known = isPrimitive ? primitiveArrays.get(element) : objectArrays.get(element);
  if (known) return known;
  const made = new ArrayClass(element);
  if (isPrimitive) primitiveArrays.set(element, made);
  else objectArrays.set(element, made);
  return made;
}

/** Takes the list over. */
export function arrayOf(element: Type, items: Value[]): GbArray {
  return new GbArray(arrayClass(element), storageOf(element, items), items.length);
}

let strings: ArrayClass | undefined;

/** Takes the list over. */
export function stringArray(items: Bytes[]): GbArray {
  return new GbArray(strings ??= arrayClass("String"), items, items.length);
}

/** `Split` */
export function splitToArray(
  text: Bytes,
  separators: Bytes = "",
  escape: Bytes = "",
  ignoreVoid = false,
  keepEscape = false,
): GbArray {
  if (text.length > LONGEST_LINE || (escape !== "" && text.includes(escape[0]))) {
    return stringArray(split(text, separators, escape, ignoreVoid, keepEscape));
  }
  const places = locateFields(text, separators, ignoreVoid);
  return new GbArray(strings ??= arrayClass("String"), places, places.length, text);
}

let variantLists: ArrayClass | undefined;

/** Takes the list over. */
export function variantArray(items: Variant[]): GbArray {
  return new GbArray(variantLists ??= arrayClass("Variant"), items, items.length);
}

export function variants(array: GbArray): Variant[] {
  return array.items().map((item) => box(item, array.element));
}
