// Every built-in function, operation and class, by name.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Builtin } from "./builtin.ts";
import { type GbClass, type Implementation, NativeClass } from "./classes.ts";
import { OBSERVER } from "./events.ts";
import { ERROR } from "./handling.ts";
import { INTRINSIC_FUNCTIONS } from "./intrinsics.ts";
import { IO_CLASSES, IO_FUNCTIONS, IO_OPERATIONS } from "./io/index.ts";
import { OBJECT } from "./object_class.ts";
import { ParameterList } from "./parameter_list.ts";
import { classLookup, REFLECTION_CLASSES } from "./reflection.ts";
import { parseSignature, type Signature } from "./signature.ts";
import { primitiveNamed, type Type } from "./types.ts";
import { arrayClass } from "./values/array.ts";
import { VALUE_CLASSES, VALUE_FUNCTIONS, VALUE_OPERATIONS } from "./values/index.ts";

export function builtinFunctions(): Builtin[] {
  return [...VALUE_FUNCTIONS, ...IO_FUNCTIONS, ...INTRINSIC_FUNCTIONS];
}

export function nativeClasses(): NativeClass[] {
  return [
    ...VALUE_CLASSES,
    ...IO_CLASSES,
    ...REFLECTION_CLASSES,
    OBJECT,
    ParameterList.type,
    ERROR,
    OBSERVER,
  ];
}

let functions: Map<Bytes, Builtin> | undefined;
let classes: Map<Bytes, NativeClass> | undefined;

export function builtinFunction(name: Bytes): Builtin | undefined {
  functions ??= new Map(
    builtinFunctions().flatMap((builtin) =>
      builtin.names.map((name) => [name.toLowerCase(), builtin] as const)
    ),
  );
  return functions.get(lowerCase(name));
}

export function nativeClass(name: Bytes): NativeClass | undefined {
  classes ??= new Map(nativeClasses().map((type) => [type.name.toLowerCase(), type]));
  return classes.get(lowerCase(name));
}

export function operation(name: string): Builtin["forms"] {
  return VALUE_OPERATIONS[name] ?? IO_OPERATIONS[name];
}

/** A type in a built-in signature. */
export function builtinType(name: string): Type {
  if (name.endsWith("[]")) return arrayClass(builtinType(name.slice(0, -2)));
  return primitiveNamed(name) ?? builtinClass(name);
}

export function builtinClass(name: string): GbClass {
  const found = nativeClass(name);
  if (!found) throw new Error(`a built-in signature names the unknown class ${name}`);
  return found;
}

export interface Form {
  readonly text: string;
  readonly signature: Signature;
  readonly run: Implementation;
}

const parsedForms = new Map<Builtin["forms"], Form[]>();

export function formsOf(forms: Builtin["forms"]): Form[] {
  let parsed = parsedForms.get(forms);
  if (!parsed) {
    parsed = Object.entries(forms).map(([text, run]) => ({
      text,
      run,
      signature: parseSignature(text, builtinType),
    }));
    parsedForms.set(forms, parsed);
  }
  return parsed;
}

NativeClass.resolve = builtinType;
classLookup.find = nativeClass;
classLookup.all = nativeClasses;
