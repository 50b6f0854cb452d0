import { GbClass, type GbObject, type Slots } from "../../runtime/classes.ts";
import type { Type } from "../../runtime/types.ts";
import { UserClass } from "../../runtime/user_class.ts";
import { GbArray } from "../arrays/array.ts";

export function isStruct(type: Type): type is UserClass {
  return type instanceof UserClass && type.isStruct;
}

export function slotsOf(object: GbObject): Slots {
  return object as unknown as Slots;
}

/** A struct's variable. An embedded struct or array lies inside it; any other is a reference. */
export interface StructField {
  readonly key: string;
  readonly type: Type;
  readonly isEmbedded: boolean;
  /** The items of an embedded array, and how many; else undefined and 1. */
  readonly element: Type | undefined;
  readonly count: number;
}

const known = new WeakMap<UserClass, readonly StructField[]>();

export function structFields(type: UserClass): readonly StructField[] {
  let fields = known.get(type);
  if (fields) return fields;
  // In a new struct, only what is embedded is not Null.
  const sample = slotsOf(type.create());
  fields = type.fields.map(({ key, type }) => {
    const value = sample[key];
    const isEmbedded = type instanceof GbClass && value !== null;
    const array = value instanceof GbArray ? value : undefined;
    return { key, type, isEmbedded, element: array?.element, count: array?.count ?? 1 };
  });
  known.set(type, fields);
  return fields;
}
