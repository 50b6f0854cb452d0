// Values on their way between gsh and bash.
import type { BashValue } from "../bash/state/declarations.ts";
import { GbArray, stringArray, variants } from "../library/arrays/array.ts";
import { Collection } from "../library/collections/collection.ts";
import { display } from "../library/format/display.ts";
import type { Variant } from "../runtime/types.ts";

export function fromBash(value: BashValue | undefined): Variant {
  if (typeof value !== "object") return value ?? null;
  if (!("associated" in value)) return stringArray([...value]);
  const collection = new Collection();
  for (const [key, one] of value.associated) collection.Add(one, key);
  return collection;
}

export function toBash(value: Variant): BashValue {
  if (value instanceof GbArray) return variants(value).map(display);
  if (!(value instanceof Collection)) return display(value);
  return { associated: Array.from(value.entries(), ([key, one]) => [key, display(one)]) };
}
