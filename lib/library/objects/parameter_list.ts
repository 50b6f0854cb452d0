import type { Bytes } from "../../os/bytes.ts";
import { GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { unknownMember } from "../../runtime/dynamic.ts";
import { outOfBounds } from "../../runtime/errors.ts";
import * as events from "../../runtime/events.ts";
import type { Variant } from "../../runtime/types.ts";
import { arrayOf, type GbArray } from "../arrays/array.ts";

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
