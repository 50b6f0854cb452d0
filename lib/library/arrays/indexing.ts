import type { Arguments } from "../../runtime/calls.ts";
import { getIndex } from "../../runtime/dynamic.ts";
import { box, type Variant } from "../../runtime/types.ts";
import { GbArray } from "./array_object.ts";

/** An index that a plain list has, which needs no search for a member. */
function isPlace(list: Variant, index: Variant | undefined): list is GbArray {
  return list instanceof GbArray && list.gbClass === list.arrayClass && list.bounds === null &&
    typeof index === "number" && index >>> 0 === index && index < list.count;
}

/** `value[…]` of a Variant, which most often holds a list. */
export function indexVariant(value: Variant, args: Arguments): Variant {
  return args.length === 1 && isPlace(value, args[0])
    ? box(value.at(args[0] as number), value.element)
    : getIndex(value, args);
}
