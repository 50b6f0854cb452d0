// The class `Object`.
import type { Bytes } from "../../os/bytes.ts";
import { GbObject, NativeClass } from "../../runtime/classes.ts";
import { callMember, construct, getMember, setMember } from "../../runtime/dynamic.ts";
import { GbError, nullObject } from "../../runtime/errors.ts";
import * as events from "../../runtime/events.ts";
import { structSize } from "../extern/c_values.ts";
import { isStruct } from "../memory/structs.ts";
import { argumentsIn, classNamed, findClass } from "./reflection.ts";
import type { Variant } from "../../runtime/types.ts";
import type { GbArray } from "../arrays/array.ts";
import { addressOf } from "../format/display.ts";

type Maybe = GbObject | null;

function given(object: Maybe): GbObject {
  return object ?? nullObject();
}

export const OBJECT: NativeClass = new NativeClass({
  name: "Object",
  help: "Works on any object: its class, its members by name, and its events.",
  members: [
    "Address(Object As Object) As Pointer",
    "Attach(Object As Object, Parent As Object, Name As String)",
    "Call(Object As Object, Method As String, Optional Arguments As Array) As Variant",
    "CanRaise(Object As Object, Event As String) As Boolean",
    "Class(Object As Object) As Class",
    "Detach(Object As Object)",
    "GetProperty(Object As Object, Property As String) As Variant",
    "Is(Object As Object, Class As String) As Boolean",
    "IsLocked(Object As Object) As Boolean",
    "IsValid(Object As Object) As Boolean",
    "Lock(Object As Object)",
    "New(Class As String, Optional Arguments As Array) As Object",
    "Parent(Object As Object) As Object",
    "Raise(Object As Object, Event As String, Optional Arguments As Array) As Boolean",
    "SetProperty(Object As Object, Property As String, Value As Variant)",
    "SizeOf(Object As Object) As Integer",
    "Type(Object As Object) As String",
    "Unlock(Object As Object)",
  ].map((member) => `Static ${member}`),
  omitted: ["Count"],
  statics: {
    Address: (object: Maybe) => object ? addressOf(object) : 0,
    Attach(object: Maybe, parent: Maybe, name: Bytes): void {
      events.attach(given(object), given(parent), name);
    },
    Call: (object: Maybe, name: Bytes, args?: GbArray | null) =>
      callMember(object, name, argumentsIn(args)),
    CanRaise: (object: Maybe, event: Bytes) => events.hasHandler(given(object), event),
    Class: (object: Maybe) => given(object).gbClass,
    Detach: (object: Maybe) => events.detach(given(object)),
    GetProperty: (object: Maybe, name: Bytes) => getMember(object, name),
    Is(object: Maybe, name: Bytes): boolean {
      const type = findClass(name);
      return object !== null && type !== undefined && object.gbClass.inherits(type);
    },
    IsLocked: (object: Maybe) => events.isLocked(given(object)),
    IsValid: (object: Maybe) => object !== null,
    Lock: (object: Maybe) => events.changeLock(given(object), 1),
    New: (name: Bytes, args?: GbArray | null) => construct(classNamed(name), argumentsIn(args)),
    Parent: (object: Maybe) => events.parentOf(given(object)),
    Raise: (object: Maybe, event: Bytes, args?: GbArray | null) =>
      events.raise(given(object), event, argumentsIn(args)),
    SetProperty: (object: Maybe, name: Bytes, value: Variant) => setMember(object, name, value),
    SizeOf(object: Maybe): number {
      const { gbClass } = given(object);
      if (isStruct(gbClass)) return structSize(gbClass);
      throw new GbError("Object.SizeOf is supported by gsh for structs only");
    },
    Type: (object: Maybe) => given(object).gbClass.name,
    Unlock: (object: Maybe) => events.changeLock(given(object), -1),
  },
});
