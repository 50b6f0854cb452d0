import { lowerCase } from "../os/bytes.ts";
import { NativeClass } from "../runtime/classes.ts";
import { poke } from "../runtime/io/pointers.ts";
import { builtinFunction, formsOf } from "../runtime/registry.ts";
import { copyFields, UserClass } from "../runtime/user_class.ts";
import type { Expression, ExpressionOf, StatementOf } from "../syntax/tree.ts";
import { compileArguments } from "./calls.ts";
import { type Code, property } from "./code.ts";
import { coerce, notNull, typeJs } from "./conversions.ts";
import { compileAs, compileExpression, compileObject, compileRead } from "./expressions.ts";
import { callOperation } from "./functions.ts";
import { bind, privateSymbol, superMember, writeIndex, writeMember } from "./members.ts";
import * as names from "./names.ts";
import { binary } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { isKind } from "./symbols.ts";

function store(c: Scope, variable: Code, value: Code): string {
  return `${variable.js}=${coerce(c, value, variable.type).js}`;
}

function assignName(c: Scope, target: ExpressionOf<"name">, value: Code): string {
  const { name } = target;
  const local = names.findLocal(c, name);
  if (local) return store(c, local, value);
  const symbol = names.findSymbol(c, name);
  if (isKind(symbol, "variable")) return store(c, names.variableCode(c, symbol, target), value);
  if (isKind(symbol, "property") || names.isInherited(c, name)) {
    return writeMember(c, names.me(c), name, value);
  }
  if (symbol) c.fail(`'${name}' is not a variable`, target);
  return names.unknownName(c, name, target);
}

function assignMember(c: Scope, target: ExpressionOf<"member">, value: Code): string {
  if (target.object.kind === "super") {
    const { member: { key, type, kind, isStatic }, holder } = superMember(c, target.name, target);
    const self = isStatic ? holder : names.me(c).js;
    if (kind === "variable") return store(c, { js: property(self, key), type }, value);
    return `Reflect.set(${holder},${JSON.stringify(key)},${coerce(c, value, type).js},${self})`;
  }
  const symbol = privateSymbol(c, target);
  if (isKind(symbol, "variable")) return store(c, names.variableCode(c, symbol, target), value);
  const object = compileObject(c, target.object);
  const field = object.type instanceof UserClass
    ? object.type.fields.find(({ name }) => lowerCase(name) === lowerCase(target.name))
    : undefined;
  if (!(field?.isEmbedded && field.type instanceof UserClass)) {
    return writeMember(c, object, target.name, value);
  }
  return c.call(
    copyFields,
    property(notNull(c, object), field.key),
    notNull(c, coerce(c, value, field.type)),
  );
}

/** `Mid(text, …) = x` and `Integer@(pointer) = x` */
function assignCall(c: Scope, target: ExpressionOf<"call">, value: Code): string {
  const builtin = target.callee.kind === "name" ? builtinFunction(target.callee.name) : undefined;
  const [first, ...others] = compileArguments(c, target.args);
  if (first && builtin?.names[0].startsWith("Mid")) {
    return assign(
      c,
      target.args[0].value!,
      callOperation(c, "Mid", [first, value, ...others], target),
    );
  }
  if (!first || !builtin?.names[0].endsWith("@")) c.fail("This cannot be assigned to", target);
  const { type } = formsOf(builtin.forms).at(-1)!.signature;
  return c.call(poke, typeJs(c, type), coerce(c, first, "Pointer").js, coerce(c, value, type).js);
}

function variableJs(c: Scope, root: Expression): string {
  return names.shellVariableJs(c, names.shellVariableName(c, root)!);
}

/** Changes a shell variable atomically. `change` sees it as `root`, and gives the new value. */
function update(
  c: Scope,
  root: Expression,
  variable: string,
  operand: Code | undefined,
  change: (current: Code, operand: Code) => string,
): string {
  const parameters: [string, Code["type"]][] = [["operand", operand?.type ?? "Null"], [
    "current",
    "Variant",
  ]];
  const closure = c.closure(root, parameters, (held, current) => {
    c.known.set(root, current);
    const js = change(current, operand?.constant === undefined ? held : operand);
    c.known.delete(root);
    return `return ${js};`;
  });
  // The operand is evaluated first, because other shells wait while the change runs.
  return `${variable}.update(${closure.js}.bind(null,${operand?.js ?? "null"}))`;
}

/** A JavaScript expression that stores a value. As in Gambas, the value is evaluated first. */
export function assign(c: Scope, target: Expression, value: Code): string {
  const root = names.shellRoot(c, target);
  if (root === target) return `${variableJs(c, root)}.set(${coerce(c, value, "Variant").js})`;
  if (root) {
    return update(
      c,
      root,
      variableJs(c, root),
      value,
      (current, held) => `(${assign(c, target, held)},${current.js})`,
    );
  }
  const known = c.known.get(target);
  if (known) return store(c, known, value);
  if (target.kind === "name") return assignName(c, target, value);
  return c.reuse(value.js, (js) => {
    const held = { ...value, js };
    if (target.kind === "member") return assignMember(c, target, held);
    if (target.kind === "index") return writeIndex(c, target, held);
    return target.kind === "call"
      ? assignCall(c, target, held)
      : c.fail("This cannot be assigned to", target);
  });
}

/** The `ShellVariable` behind `symbol.Value` or `sharedmem[name]`. */
function variableBehind(c: Scope, target: Expression): string | undefined {
  if (target.kind !== "member" && target.kind !== "index") return undefined;
  if (target.object.kind !== "name" && target.object.kind !== "with") return undefined;
  const object = compileObject(c, target.object);
  const type = object.named ?? object.type;
  if (!(type instanceof NativeClass && type.options.shellVariables)) return undefined;
  const member = type.member(target.kind === "member" ? target.name : "_get");
  const method = member && type.options.shellVariables[member.name];
  if (!method) return undefined;
  const args = target.kind === "index" ? target.args.map((arg) => compileAs(c, arg, "String")) : [];
  return `${bind(c, object, member.name)!.holder}.${method}(${args})`;
}

/** `+=` and its kin, on a shell variable or on a part of one. */
function changeShellVariable(
  c: Scope,
  node: StatementOf<"assign">,
  root: Expression,
  variable: string,
): string {
  const { target, operator } = node;
  const value = compileExpression(c, node.value);
  const isSum = operator === "+" || operator === "-";
  if (root === target && operator === "&") {
    return `${variable}.append(${coerce(c, value, "String").js})`;
  }
  if (root === target && isSum && value.type === "Integer") {
    return `${variable}.add(${operator === "-" ? `0-${value.js}` : value.js})`;
  }
  return update(c, root, variable, value, (current, held) => {
    const old = compileExpression(c, target);
    // A counter that is not there yet starts from zero.
    const start = isSum ? { ...old, js: `(${old.js}??0)` } : old;
    return `(${assign(c, target, binary(c, operator!, start, held, node))},${current.js})`;
  });
}

export function compileAssignment(c: Scope, node: StatementOf<"assign">): string {
  const { target, operator, value } = node;
  if (value.kind === "read" && !value.type) {
    return assign(c, target, compileRead(c, value, compileExpression(c, target).type));
  }
  if (!operator) return assign(c, target, compileExpression(c, value));
  const root = names.shellRoot(c, target);
  const variable = root ? variableJs(c, root) : variableBehind(c, target);
  if (variable) return changeShellVariable(c, node, root ?? target, variable);
  const [old, operand] = [compileExpression(c, target), compileExpression(c, value)];
  if (operator !== "&" || !old.tail) {
    return assign(c, target, binary(c, operator, old, operand, node));
  }
  const js = `${c.use(old.tail)}.append(${old.js},${coerce(c, operand, "String").js})`;
  return assign(c, target, { js, type: "String" });
}

export function compileSwap(c: Scope, { left, right }: StatementOf<"swap">): string {
  const [a, b] = [left, right].map((side) => ({
    ...compileExpression(c, side),
    name: c.temporary(),
  }));
  const held = ({ name, type }: typeof a): Code => ({ js: name, type });
  return `${a.name}=${a.js};${b.name}=${b.js};${assign(c, left, held(b))};${
    assign(c, right, held(a))
  }`;
}

/** A call as a statement. One on a part of a shell variable stores what it changes. */
export function compileEvaluation(c: Scope, value: Expression): string {
  const object = value.kind === "call" && value.callee.kind === "member"
    ? value.callee.object
    : undefined;
  const root = object && names.shellRoot(c, object);
  if (root) {
    return update(
      c,
      root,
      variableJs(c, root),
      undefined,
      ({ js }) => `(${compileExpression(c, value).js},${js})`,
    );
  }
  // Nobody receives the lines of `@name()` here, so they are shown.
  if (value.kind === "runVariable") return `${c.host}.display(${compileAs(c, value, "Variant")})`;
  return compileExpression(c, value).js;
}
