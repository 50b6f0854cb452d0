import type { Arguments } from "../../runtime/calls.ts";
import { toInteger } from "../../runtime/convert.ts";
import { getIndex } from "../../runtime/dynamic.ts";
import { tooManyArguments } from "../../runtime/errors.ts";
import { box, type Variant } from "../../runtime/types.ts";
import { GbArray } from "../arrays/array_object.ts";
import { bytesAt } from "../strings/strings.ts";
import { COLLECTION, Collection } from "./collection.ts";

/** An index that a plain list has, which needs no search for a member. */
function isPlace(list: Variant, index: Variant | undefined): list is GbArray {
  return list instanceof GbArray && list.gbClass === list.arrayClass && list.bounds === null &&
    typeof index === "number" && index >>> 0 === index && index < list.count;
}

/** `value[…]` of a Variant, which most often holds a list or a Collection. */
export function indexVariant(value: Variant, args: Arguments): Variant {
  if (typeof value === "string") {
    if (args.length > 2) tooManyArguments();
    return bytesAt(value, toInteger(args[0] ?? null), toInteger(args[1] ?? 1));
  }
  if (args.length !== 1) return getIndex(value, args);
  const index = args[0];
  if (typeof index === "string" && value instanceof Collection && value.gbClass === COLLECTION) {
    return value._get(index);
  }
  return isPlace(value, index)
    ? box(value.at(index as number), value.element)
    : getIndex(value, args);
}
