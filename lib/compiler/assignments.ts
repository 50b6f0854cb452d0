import { lowerCase } from "../os/bytes.ts";
import { poke } from "../library/memory/pointers.ts";
import { builtinFunction, formsOf } from "../library/registry.ts";
import { copyFields, UserClass } from "../runtime/user_class.ts";
import type { Expression, ExpressionOf, StatementOf } from "../syntax/tree.ts";
import { compileArguments } from "./calls.ts";
import { type Code, property } from "./code.ts";
import { coerce, notNull, typeJs } from "./conversions.ts";
import { compileAs, compileExpression, compileRead, compileUsedObject } from "./expressions.ts";
import { callOperation } from "./functions.ts";
import { append, editedText } from "./idioms.ts";
import { privateSymbol, superMember, writeIndex, writeMember } from "./members.ts";
import * as names from "./names.ts";
import { binary } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { assignShared, callShared, changeShared } from "./shell_variables.ts";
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
  const shared = c.unit.program.isGambas ? "" : `, or write $${name} for a shell variable`;
  return names.unknownName(c, name, target, `declare it with Dim${shared}`);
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
  const object = compileUsedObject(c, target.object);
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

/** A JavaScript expression that stores a value. As in Gambas, the value is evaluated first. */
export function assign(c: Scope, target: Expression, value: Code): string {
  const shared = assignShared(c, target, value);
  if (shared) return shared;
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

export function compileAssignment(c: Scope, node: StatementOf<"assign">): string {
  const { target, operator, value } = node;
  if (value.kind === "read" && !value.type) {
    return assign(c, target, compileRead(c, value, compileExpression(c, target).type));
  }
  if (!operator) return assign(c, target, editedText(c, node) ?? compileExpression(c, value));
  const shared = changeShared(c, node);
  if (shared) return shared;
  const [old, operand] = [compileExpression(c, target), compileExpression(c, value)];
  const appended = operator === "&" ? append(c, old, operand) : undefined;
  return assign(c, target, appended ?? binary(c, operator, old, operand, node));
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

/** A call as a statement. */
export function compileEvaluation(c: Scope, value: Expression): string {
  // Nobody receives the lines of `@name()` here, so they are shown.
  if (value.kind === "runVariable") return `${c.host}.display(${compileAs(c, value, "Variant")})`;
  return callShared(c, value) ?? compileExpression(c, value).js;
}
