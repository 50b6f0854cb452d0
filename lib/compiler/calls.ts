// Calls of subs, methods and functions.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { byRefResults, checkCount, invoke } from "../runtime/calls.ts";
import { stringAddress } from "../library/memory/cell.ts";
import { callMember, callValue } from "../runtime/dynamic.ts";
import { notEnoughArguments } from "../runtime/errors.ts";
import { callbackPointer } from "../library/extern/extern.ts";
import { builtinFunction, formsOf } from "../library/registry.ts";
import type { Signature } from "../runtime/signature.ts";
import type { Span } from "../syntax/source.ts";
import type { Argument, Expression, ExpressionOf } from "../syntax/tree.ts";
import { assign } from "./assignments.ts";
import { type Code, property } from "./code.ts";
import { siteJs } from "./commands.ts";
import { coerce, orFailure } from "./conversions.ts";
import { commonType, compileExpression, compileUsedObject } from "./expressions.ts";
import { accepts, type ArgumentCodes, argumentsJs, callFunction } from "./functions.ts";
import { bind, nameArguments, privateSymbol, superMember } from "./members.ts";
import * as names from "./names.ts";
import type { Scope } from "./scope.ts";
import { isKind, type Symbol } from "./symbols.ts";
import { scalarOf } from "../library/memory/scalars.ts";
import { fieldAddress } from "./addresses.ts";

type Call = ExpressionOf<"call">;

export function compileArguments(c: Scope, args: readonly Argument[]): ArgumentCodes {
  return args.map(({ value }) => value && compileExpression(c, value));
}

export function variantsJs(c: Scope, args: ArgumentCodes): string {
  return `[${args.map((code) => code ? coerce(c, code, "Variant").js : "undefined")}]`;
}

/** Adds to a call the assignments of its `ByRef` arguments. `result(i)` is where each is found. */
function copyBack(
  c: Scope,
  call: Code,
  args: readonly Argument[],
  result: (i: number) => Code,
): Code {
  const places = args.flatMap(({ byRef }, i) => byRef ? [i] : []);
  if (places.length === 0) return call;
  // All are read before any is assigned, since an assignment may call another sub.
  const held = places.map((i) => ({ ...result(i), name: c.temporary() }));
  const stores = held.map(({ name, type }, i) =>
    assign(c, args[places[i]].value!, { js: name, type })
  );
  const value = c.temporary();
  const steps = [
    `${value}=${call.js}`,
    ...held.map(({ name, js }) => `${name}=${js}`),
    ...stores,
    value,
  ];
  return { js: `(${steps})`, type: call.type };
}

/** A call whose signature is known. Throws a `GbError` if the arguments cannot fit it. */
export function boundCall(
  c: Scope,
  signature: Signature,
  args: readonly Argument[],
  codes: ArgumentCodes,
  build: (list: string[]) => string,
): Code {
  checkCount(signature, codes.length);
  if (!accepts(signature, codes)) notEnoughArguments();
  const call = { js: build(argumentsJs(c, signature, codes)), type: signature.type };
  return copyBack(c, call, args, (i) => {
    const parameter = signature.parameters[i];
    if (!parameter?.byRef) c.fail("Argument cannot be passed by reference", args[i].value!);
    return { js: `${c.use(byRefResults)}[${i}]`, type: parameter.type };
  });
}

/** A call that passes a list of Variants, which it may change. */
function lateCall(c: Scope, node: Call, build: (list: string) => string): Code {
  let list = variantsJs(c, compileArguments(c, node.args));
  if (node.spread) {
    const rest = c.rest ?? c.fail("'...' needs a sub that takes '...'", node);
    list = `[...${list},...${c.reach(rest).js}]`;
  }
  if (!node.args.some(({ byRef }) => byRef)) return { js: build(list), type: "Variant" };
  const held = c.temporary();
  const call: Code = { js: build(`${held}=${list}`), type: "Variant" };
  return copyBack(c, call, node.args, (i) => ({ js: `${held}[${i}]`, type: "Variant" }));
}

/** Calls `target`, with `self` as its object if it is a method. */
function callKnown(
  c: Scope,
  node: Call,
  signature: Signature,
  target: string,
  self?: string,
): Code {
  if (node.spread) {
    return lateCall(
      c,
      node,
      (list) => c.call(invoke, c.use(signature), target, self ?? "undefined", list),
    );
  }
  const codes = compileArguments(c, node.args);
  const build = (list: string[]) =>
    self ? `${target}.call(${[self, ...list]})` : `${target}(${list})`;
  return orFailure(c, [], () => boundCall(c, signature, node.args, codes, build));
}

/** The name of a sub, given to a C function, is a pointer through which C calls the sub. */
function noteCallback(c: Scope, argument: Expression): void {
  if (argument.kind !== "name" || names.findLocal(c, argument.name)) return;
  const symbol = names.findSymbol(c, argument.name);
  if (!isKind(symbol, "sub")) return;
  const self = symbol.isStatic ? "undefined" : names.selfJs(c, symbol, argument);
  const js = c.call(callbackPointer, c.use(symbol.owner.signature(symbol)), symbol.js, self);
  c.known.set(argument, { js, type: "Pointer" });
}

function callSymbol(c: Scope, node: Call, symbol: Symbol): Code {
  const self = symbol.isStatic ? undefined : names.selfJs(c, symbol, node);
  if (isKind(symbol, "extern")) {
    for (const { value } of node.args) if (value) noteCallback(c, value);
  }
  return callKnown(c, node, symbol.owner.signature(symbol), symbol.js, self);
}

function callMethod(c: Scope, node: Call, object: Code, name: Bytes): Code {
  return orFailure(c, [object], () => {
    const bound = bind(c, object, name);
    if (bound?.member.kind === "method" && !node.spread) {
      return callKnown(c, node, bound.member, property(bound.holder, bound.member.key));
    }
    const [spelling, key] = nameArguments(name);
    return lateCall(
      c,
      node,
      (list) => c.call(callMember, coerce(c, object, "Variant").js, spelling, list, key),
    );
  });
}

/** `value(…)`, which is the value's `_call`. */
function callObject(c: Scope, node: Call, object: Code): Code {
  const type = object.named ?? object.type;
  if (typeof type !== "string" && type.member("_call")) return callMethod(c, node, object, "_call");
  return lateCall(c, node, (list) => c.call(callValue, coerce(c, object, "Variant").js, list));
}

function operands(c: Scope, node: Call, least: number, most: number): Code[] {
  const args = compileArguments(c, node.args);
  if (args.length > most) c.fail("Too many arguments", node);
  if (args.length < least || args.includes(undefined)) c.fail("Not enough arguments", node);
  return args as Code[];
}

/** Gambas evaluates both values, whichever it then chooses. */
function compileChoice(c: Scope, node: Call): Code {
  const [test, yes, no] = operands(c, node, 3, 3);
  const common = commonType(yes.type, no.type);
  const type = common === "Void" ? "Variant" : common;
  const [t, a, b] = [c.temporary(), c.temporary(), c.temporary()];
  const steps = [
    `${t}=${coerce(c, test, "Boolean").js}`,
    `${a}=${coerce(c, yes, type).js}`,
    `${b}=${coerce(c, no, type).js}`,
  ];
  return { js: `(${steps},${t}?${a}:${b})`, type };
}

function compileIsMissing(c: Scope, node: Call): Code {
  const argument = node.args.length === 1 ? node.args[0].value : undefined;
  const missing = argument?.kind === "name" ? c.find(argument.name)?.missing : undefined;
  return c.reach(missing ?? c.fail("IsMissing takes the name of an optional parameter", node));
}

function compileVarPtr(c: Scope, node: Call): Code {
  const [{ js, type, cell }] = operands(c, node, 1, 1);
  if (type === "String") return { js: c.call(stringAddress, js), type: "Pointer" };
  if (cell) return { js: `${cell}.address`, type: "Pointer" };
  const { value } = node.args[0];
  const symbol = value?.kind === "name" ? names.findSymbol(c, value.name) : undefined;
  if (!isKind(symbol, "variable") || !scalarOf(type)) {
    c.fail("VarPtr takes a string, or a number that Dim or a parameter declares", node);
  }
  const field = [names.selfJs(c, symbol, node), JSON.stringify(symbol.js), c.use(scalarOf(type))];
  return { js: c.call(fieldAddress, ...field), type: "Pointer" };
}

function compileEval(c: Scope, node: Call): Code {
  const [text, variables] = operands(c, node, 1, 2);
  const context = variables ? coerce(c, variables, "Object").js : "null";
  return {
    js: `${c.host}.evaluateWith(${coerce(c, text, "String").js},${context})`,
    type: "Variant",
  };
}

/** The functions that need more than their arguments' values. */
const INTRINSICS: Record<string, (c: Scope, node: Call) => Code> = {
  eval: compileEval,
  if: compileChoice,
  iif: compileChoice,
  ismissing: compileIsMissing,
  varptr: compileVarPtr,
};

function callBuiltin(c: Scope, node: Call, name: Bytes): Code {
  const key = lowerCase(name);
  if (Object.hasOwn(INTRINSICS, key)) return INTRINSICS[key](c, node);
  if (!node.spread) return callFunction(c, name, compileArguments(c, node.args), node);
  const { signature, run } = formsOf(builtinFunction(name)!.forms).at(-1)!;
  return callKnown(c, node, signature, c.use(run));
}

/** A sub outside the unit, which is found, and found again when it changes, at run time. */
function callLinked(c: Scope, node: Call, name: Bytes, span: Span): Code {
  if (c.unit.options.checkCalls && !names.findSymbol(c, name) && !c.unit.host.hasSub(name)) {
    names.unknownName(c, name, span);
  }
  return lateCall(
    c,
    node,
    (list) => `${c.host}.link(${siteJs(c, span)},${JSON.stringify(name)}).call(${list})`,
  );
}

function callNamed(c: Scope, node: Call, callee: ExpressionOf<"name">): Code {
  const { name } = callee;
  const symbol = names.findSymbol(c, name);
  const isSub = isKind(symbol, "sub") || isKind(symbol, "extern");
  // In Gambas the names of its functions are reserved; a shell script may reuse them for its subs.
  const hidesFunction = isSub &&
    (callee.isBraced || (!c.unit.program.isGambas && !(symbol as Symbol).owner.declaration));
  if (names.isFunction(name) && !hidesFunction) return callBuiltin(c, node, name);
  const local = names.findLocal(c, name);
  if (isSub && (!local || typeof local.type === "string")) {
    const isLate = (symbol as Symbol).redefined && isKind(symbol, "sub");
    return isLate ? callLinked(c, node, name, callee) : callSymbol(c, node, symbol as Symbol);
  }
  if (local || symbol || name.startsWith("$")) {
    return callObject(c, node, compileExpression(c, callee));
  }
  if (names.isInherited(c, name)) return callMethod(c, node, names.me(c), name);
  if (c.unit.isLaterClass(name)) return callObject(c, node, names.laterClassCode(c, name));
  const found = c.unit.host.hasSub(name) ? undefined : c.unit.findClass(name);
  return found ? callObject(c, node, names.classCode(c, found)) : callLinked(c, node, name, callee);
}

function callSuper(c: Scope, node: Call, name: Bytes): Code {
  const { member, holder } = superMember(c, name, node.callee);
  const self = member.isStatic ? undefined : names.me(c).js;
  return callKnown(c, node, member, property(holder, member.key), self);
}

export function compileCall(c: Scope, node: Call): Code {
  const { callee } = node;
  if (callee.kind === "name") return callNamed(c, node, callee);
  if (callee.kind === "super") return callSuper(c, node, "_call");
  if (callee.kind !== "member") return callObject(c, node, compileExpression(c, callee));
  if (callee.object.kind === "super") return callSuper(c, node, callee.name);
  const symbol = privateSymbol(c, callee);
  if (isKind(symbol, "sub")) return callSymbol(c, node, symbol);
  return callMethod(c, node, compileUsedObject(c, callee.object), callee.name);
}
