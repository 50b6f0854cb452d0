// Every built-in function, operation and class, by name.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Builtin, Operations } from "../runtime/builtin.ts";
import { type GbClass, type Implementation, NativeClass } from "../runtime/classes.ts";
import { OBSERVER } from "../runtime/events.ts";
import { ERROR } from "./objects/error_class.ts";
import { APPLICATION, ARGS, ENV } from "./application/application.ts";
import { ARRAY } from "./arrays/array.ts";
import { BIT_FUNCTIONS } from "./numbers/bit_functions.ts";
import { COLLECTION } from "./collections/collection.ts";
import { COMPONENT, COMPONENTS } from "./components/components.ts";
import { componentClass, signatureClass } from "./components/loading.ts";
import { CONVERSION_FUNCTIONS } from "./conversions/conversion_functions.ts";
import { DATE_FUNCTIONS } from "./dates/date_functions.ts";
import { FILE } from "./files/file.ts";
import { FILE_FUNCTIONS } from "./files/file_functions.ts";
import { FILE_OPERATIONS } from "./files/file_statements.ts";
import { GB } from "./constants.ts";
import { JIT, SYSTEM, USER } from "./system/system.ts";
import { JSON_CLASS, JSON_COLLECTION } from "./json/json.ts";
import { MATH_FUNCTIONS } from "./numbers/math_functions.ts";
import { POINTER_FUNCTIONS } from "./memory/pointers.ts";
import { PROCESS } from "./processes/process.ts";
import { PROCESS_OPERATIONS } from "./processes/exec.ts";
import { REGEXP } from "./regexp/regexp.ts";
import { STAT } from "./files/stat.ts";
import { STREAM } from "./streams/stream.ts";
import { STREAM_FUNCTIONS, STREAM_OPERATIONS } from "./files/stream_statements.ts";
import { STRING_CLASS } from "./strings/string_class.ts";
import { STRING_FUNCTIONS } from "./strings/string_functions.ts";
import { TASK } from "./processes/task.ts";
import { TIMER } from "./application/timer.ts";
import { URL_CLASS } from "./strings/url.ts";
import { randomize } from "./numbers/random.ts";
import { replaceMiddle } from "./strings/strings.ts";
import { sleep, wait, waitNext } from "./streams/event_loop.ts";
import { INTRINSIC_FUNCTIONS } from "./intrinsics.ts";
import { OBJECT } from "./objects/object_class.ts";
import { ParameterList } from "./objects/parameter_list.ts";
import { classLookup, REFLECTION_CLASSES } from "./objects/reflection.ts";
import { parseSignature, type Signature } from "../runtime/signature.ts";
import { primitiveNamed, type Type } from "../runtime/types.ts";
import { arrayClass } from "./arrays/array.ts";

/** The functions that work on values alone. */
export function valueFunctions(): Builtin[] {
  return [
    ...STRING_FUNCTIONS,
    ...CONVERSION_FUNCTIONS,
    ...MATH_FUNCTIONS,
    ...BIT_FUNCTIONS,
    ...DATE_FUNCTIONS,
  ];
}

export function builtinFunctions(): Builtin[] {
  return [
    ...valueFunctions(),
    ...STREAM_FUNCTIONS,
    ...FILE_FUNCTIONS,
    ...POINTER_FUNCTIONS,
    ...INTRINSIC_FUNCTIONS,
  ];
}

export function nativeClasses(): NativeClass[] {
  return [
    ARRAY,
    COLLECTION,
    GB,
    JSON_CLASS,
    JSON_COLLECTION,
    REGEXP,
    STRING_CLASS,
    URL_CLASS,
    APPLICATION,
    ARGS,
    COMPONENT,
    COMPONENTS,
    ENV,
    FILE,
    JIT,
    PROCESS,
    STAT,
    STREAM,
    SYSTEM,
    TASK,
    TIMER,
    USER,
    ...REFLECTION_CLASSES,
    OBJECT,
    ParameterList.type,
    ERROR,
    OBSERVER,
  ];
}

/** What statements such as `Open` and `Sleep` compile to. */
const OPERATIONS: Operations = {
  ...STREAM_OPERATIONS,
  ...FILE_OPERATIONS,
  ...PROCESS_OPERATIONS,
  Sleep: { "(Seconds As Float)": sleep },
  Wait: { "(Optional Seconds As Float)": wait },
  WaitNext: { "()": waitNext },
  Randomize: { "(Optional Seed As Integer)": randomize },
  Mid: {
    "(Text As String, Replacement As String, Start As Integer, Optional Length As Integer) As String":
      replaceMiddle,
  },
};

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
  const found = classes.get(lowerCase(name));
  // A component may extend a class, as gb.args does.
  return found && (componentClass(name) ?? found);
}

export function operation(name: string): Builtin["forms"] {
  return OPERATIONS[name];
}

/** A type in a built-in signature. */
export function builtinType(name: string): Type {
  if (name.endsWith("[]")) return arrayClass(builtinType(name.slice(0, -2)));
  return primitiveNamed(name) ?? builtinClass(name);
}

export function builtinClass(name: string): GbClass {
  const found = nativeClass(name) ?? signatureClass(name);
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
