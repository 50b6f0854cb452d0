// What of the components goes with a stage or task into its child gsh.
import type { Bytes } from "../../os/bytes.ts";
import { GbObject, NativeClass } from "../../runtime/classes.ts";
import type { Variant } from "../../runtime/types.ts";
import { currentOf, loadedComponents, signatureClass } from "./loading.ts";

/** An object that holds something open, which a child can open again. */
interface Portable extends GbObject {
  /** Plain data, for `resume`. */
  suspend(): unknown;
  resume(state: unknown): void;
}

export interface Carried {
  /** Tells which variables hold the same object. */
  readonly id: number;
  readonly type: Bytes;
  readonly state: unknown;
}

const ids = new WeakMap<GbObject, number>();
let lastId = 0;
const remade = new Map<number, GbObject>();

export function carry(value: Variant): Carried | undefined {
  const isNative = value instanceof GbObject && value.gbClass instanceof NativeClass;
  if (!isNative || !("suspend" in value)) return undefined;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return { id: ids.get(value)!, type: value.gbClass.name, state: (value as Portable).suspend() };
}

export function remake({ id, type, state }: Carried): GbObject {
  if (!remade.has(id)) {
    const object = signatureClass(type)!.create() as Portable;
    object.resume(state);
    remade.set(id, object);
  }
  return remade.get(id)!;
}

export type CarriedComponents = readonly { readonly name: Bytes; readonly current?: Carried }[];

export function carryComponents(): CarriedComponents {
  return [...loadedComponents].map((name) => ({ name, current: carry(currentOf(name).object) }));
}

/** It must come before any other `remake`. */
export function restoreComponents(components: CarriedComponents): void {
  for (const { name, current } of components) {
    loadedComponents.add(name);
    currentOf(name).object = current ? remake(current) : null;
  }
}
