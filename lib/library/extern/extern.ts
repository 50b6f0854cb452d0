import { type Bytes, isAscii } from "../../os/bytes.ts";
import { environmentChanges } from "../../os/environment.ts";
import { errno } from "../../os/libc.ts";
import { flushCStreams } from "./c_streams.ts";
import { findSymbol, openLibrary } from "../../os/libraries.ts";
import type { Implementation } from "../../runtime/classes.ts";
import { GbError } from "../../runtime/errors.ts";
import { longFrom } from "../../runtime/long.ts";
import type { Signature } from "../../runtime/signature.ts";
import { defaultValue, type Long, type Type, typeOf, unbox } from "../../runtime/types.ts";
import type { Value, Variant } from "../../runtime/types.ts";
import { fromPointer, lastingPointer, Loan, unsupportedType } from "./c_values.ts";
import { flushAll } from "../streams/descriptor_channel.ts";
import { forgetPages } from "../memory/memory.ts";

/** `System.Error`: errno as the last C function left it. */
export const lastErrno = { value: 0 };

type CType = "i32" | "u8" | "i16" | "i64" | "f32" | "f64";
type CValue = number | bigint;
type CFunction = (...args: CValue[]) => CValue;

const C_TYPES: Partial<Record<Type & string, CType>> = {
  Boolean: "i32",
  Byte: "u8",
  Short: "i16",
  Integer: "i32",
  Long: "i64",
  Pointer: "i64",
  Single: "f32",
  Float: "f64",
};

/** Undefined for what is passed as a pointer. */
function numberTypeOf(type: Type): CType | undefined {
  if (type === "Variant" || type === "Date") unsupportedType(type);
  return typeof type === "string" ? C_TYPES[type] : undefined;
}

function definitionOf(parameters: readonly Type[], result: Type): Deno.UnsafeCallbackDefinition {
  const cType = (type: Type) => numberTypeOf(type) ?? "i64";
  return { parameters: parameters.map(cType), result: result === "Void" ? "void" : cType(result) };
}

const wide = new BigInt64Array(1);
const halves = new Int32Array(wide.buffer);

/** `BigInt`, which is slow for a number as large as an address. */
function toWide(value: Long): bigint {
  if (typeof value === "bigint") return value;
  halves[0] = value;
  halves[1] = Math.floor(value / 2 ** 32);
  return wide[0];
}

function toC(type: Type, value: Value, pointerTo: (value: Value) => number): CValue {
  const cType = numberTypeOf(type);
  if (!cType) return BigInt(pointerTo(value));
  return cType === "i64" ? BigInt(value as Long) : Number(value);
}

function fromC(type: Type, value: CValue): Value {
  if (type === "Void") return null;
  if (type === "Boolean") return value !== 0;
  if (typeof value === "number") return value;
  const long = longFrom(value);
  return type === "Long" || type === "Pointer" ? long : fromPointer(type, long);
}

/** `libm:6` is `libm.so.6`. */
function fileOf(library: Bytes): Bytes {
  if (/\.so(\.|$)/.test(library)) return library;
  return library.replace(/(?::([^:/]*))?$/, (_, version) => version ? `.so.${version}` : ".so");
}

/** The address of a symbol, or null. Throws if there is no such library. */
export function externSymbol(library: Bytes, symbol: Bytes): Deno.PointerValue {
  const file = fileOf(library);
  const opened = openLibrary(file);
  if (typeof opened !== "string") return findSymbol(opened, symbol);
  throw new GbError(`Cannot find dynamic library '${file}': ${opened}`, 60);
}

/** What a callback has thrown. It cannot unwind through C, so it waits for the call's end. */
let heldBack: { thrown: unknown } | undefined;

/** C may keep a pointer that it was given, or return one into it, so recent loans stay valid. */
const recentLoans: Loan[] = [];
const MOST_LOANS = 64;
let loansMade = 0;

function newLoan(): Loan {
  return recentLoans[loansMade++ % MOST_LOANS] = new Loan();
}

function afterCall(): void {
  lastErrno.value = errno();
  // The function may have printed, changed the environment or unmapped memory.
  flushCStreams();
  environmentChanges.count++;
  forgetPages();
  if (heldBack === undefined) return;
  const { thrown } = heldBack;
  heldBack = undefined;
  throw thrown;
}

/** The value of a call that took or gave more than plain numbers. */
function finish(returned: CValue, result: Type, loan?: Loan): Value {
  loan?.settle();
  // A function that returns its buffer, as `getcwd` does, has not lost what it wrote there.
  if (result !== "String" && result !== "Pointer" && loan?.changedString) {
    const hint = "pass a Byte[] or a Pointer from Alloc for it to write into";
    throw new GbError("The C function wrote into a String, which gsh does not support", 71, hint);
  }
  const value = fromC(result, returned);
  forgetPages();
  return value;
}

/** The type that C gives an argument after `...`. */
function promoted(value: Variant): Type {
  const type = typeOf(value);
  if (type === "Single") return "Float";
  return type === "Byte" || type === "Short" ? "Integer" : type;
}

function findFunction(library: Bytes, name: Bytes, types: Type[], result: Type): CFunction {
  const address = externSymbol(library, name);
  if (!address) {
    throw new GbError(`Cannot find symbol '${name}' in dynamic library '${library}'`, 61);
  }
  const definition = definitionOf(types, result);
  // `Deno.dlopen` is many times as quick, but does not tell a variadic function of its Floats.
  const mayBeVariadic = /[iu].*f/.test(definition.parameters.join());
  if (!mayBeVariadic && isAscii(library + name)) {
    return Deno.dlopen(fileOf(library), { [name]: definition }).symbols[name] as CFunction;
  }
  const pointer = new Deno.UnsafeFnPointer(address as Deno.PointerObject<never>, definition);
  return (...args) => Reflect.apply(pointer.call, pointer, args) as CValue;
}

let callersMade = 0;

/** Each function gets code of its own, since V8 calls C directly only where one function is met. */
function callerOf(library: Bytes, name: Bytes, types: Type[], result: Type): Implementation {
  const names = types.map((_, i) => `a${i}`);
  const conversions = types.map((type, i) => {
    const cType = typeof type === "string" && C_TYPES[type];
    if (!cType) return `a${i}=toWide((loan??=newLoan()).pointerTo(a${i}));`;
    return `a${i}=${cType === "i64" ? "toWide" : "Number"}(a${i});`;
  });
  const plainResult = result === "Boolean" ? "" : 'if(!loan&&typeof value==="number")return value;';
  // V8 would take equal texts for one function.
  const code = `/*${callersMade++}*/let run;return(${names})=>{` +
    `let loan;run??=find();${conversions.join("")}flushAll();` +
    `const value=run(${names});afterCall();${plainResult}return finish(value,result,loan);}`;
  const find = () => findFunction(library, name, types, result);
  const values = { find, toWide, newLoan, flushAll, afterCall, finish, result };
  return new Function(...Object.keys(values), code)(...Object.values(values));
}

/** The function that an `Extern` declares. The library is opened at its first call. */
export function bindExtern(library: Bytes, symbol: Bytes, signature: Signature): Implementation {
  const declared = signature.parameters.map((parameter) => parameter.type);
  if (!signature.variadic) return callerOf(library, symbol, declared, signature.type);
  const callers = new Map<string, Implementation>();
  return (...args: Value[]) => {
    const extra = args.splice(declared.length) as Variant[];
    const types = [...declared, ...extra.map(promoted)];
    const key = types.map(numberTypeOf).join() + extra.length;
    if (!callers.has(key)) callers.set(key, callerOf(library, symbol, types, signature.type));
    return callers.get(key)!(...args.concat(extra.map(unbox)) as never[]);
  };
}

const callbacks = new WeakMap<object, Map<Implementation, Long>>();

/**
 * A C function pointer that calls a sub, with `self` as its `this`. It is never freed, since C may
 * keep it, so the same sub always gives the same pointer.
 */
export function callbackPointer(signature: Signature, sub: Implementation, self?: object): Long {
  const made = callbacks.get(self ?? sub) ?? new Map<Implementation, Long>();
  callbacks.set(self ?? sub, made);
  if (!made.has(sub)) made.set(sub, makeCallback(signature, sub, self));
  return made.get(sub)!;
}

function makeCallback(signature: Signature, sub: Implementation, self?: object): Long {
  const types = signature.parameters.map((parameter) => parameter.type);
  const { type } = signature;
  const give = (value: Value) =>
    type === "Void" ? undefined : toC(type, value, (object) => lastingPointer(type, object));
  const run = (...args: CValue[]) => {
    try {
      forgetPages();
      const values = args.map((value, i) => fromC(types[i], value));
      if (!heldBack) return give(Reflect.apply(sub, self, values));
    } catch (thrown) {
      heldBack = { thrown };
    }
    return give(type === "String" ? null : defaultValue(type));
  };
  const callback = new Deno.UnsafeCallback(definitionOf(types, type), run as () => never);
  return longFrom(Deno.UnsafePointer.value(callback.pointer));
}
