import type { Bytes } from "../os/bytes.ts";
import { GbClass, GbObject, NativeClass } from "./classes.ts";
import { unknownMember } from "./dynamic.ts";
import { outOfBounds } from "./errors.ts";
import * as events from "./events.ts";
import type { Variant } from "./types.ts";
import { arrayOf, type GbArray } from "./values/array.ts";

/** `Param`, which the compiler makes from the running sub's further arguments. */
export class ParameterList extends GbObject {
  static readonly type: NativeClass = new NativeClass({
    name: "Param",
    help: "The arguments that a sub takes with '...'.",
    members: [
      "_get(Index As Integer) As Variant",
      "_next() As Variant",
      "Read All As Variant[]",
      "Read Count As Integer",
      "Read EventName As String",
      "Read Max As Integer",
      "Read Name As String",
    ],
  });

  constructor(private readonly values: Variant[]) {
    super();
  }

  override get gbClass(): GbClass {
    return ParameterList.type;
  }

  get All(): GbArray {
    return arrayOf("Variant", [...this.values]);
  }

  get Count(): number {
    return this.values.length;
  }

  get Max(): number {
    return this.values.length - 1;
  }

  get Name(): Bytes {
    return unknownMember.name;
  }

  get EventName(): Bytes {
    return events.currentEvent.name;
  }

  _get(index: number): Variant {
    return index >>> 0 < this.values.length ? this.values[index] : outOfBounds();
  }

  [Symbol.iterator](): Iterator<Variant> {
    return this.values[Symbol.iterator]();
  }
}
