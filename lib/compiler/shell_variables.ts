// Statements that change a shell variable, or a part of one, atomically among all shells.
import { NativeClass } from "../runtime/classes.ts";
import type { Type } from "../runtime/types.ts";
import type { Expression, StatementOf } from "../syntax/tree.ts";
import { assign } from "./assignments.ts";
import type { Code } from "./code.ts";
import { coerce } from "./conversions.ts";
import { compileAs, compileExpression, compileObject } from "./expressions.ts";
import { bind } from "./members.ts";
import { shellRoot, shellVariableJs, shellVariableName } from "./names.ts";
import { binary } from "./operators.ts";
import type { Scope } from "./scope.ts";

/** A shell variable: where the source names it, and the code for its `ShellVariable`. */
interface Named {
  readonly root: Expression;
  readonly js: string;
}

function variableAt(c: Scope, node: Expression): Named | undefined {
  const root = shellRoot(c, node);
  return root && { root, js: shellVariableJs(c, shellVariableName(c, root)!) };
}

/** The variable behind `symbol.Value` or `sharedmem[name]`. */
function variableBehind(c: Scope, target: Expression): Named | undefined {
  if (target.kind !== "member" && target.kind !== "index") return undefined;
  if (target.object.kind !== "name" && target.object.kind !== "with") return undefined;
  const object = compileObject(c, target.object);
  const type = object.named ?? object.type;
  if (!(type instanceof NativeClass && type.options.shellVariables)) return undefined;
  const member = type.member(target.kind === "member" ? target.name : "_get");
  const method = member && type.options.shellVariables[member.name];
  if (!method) return undefined;
  const args = target.kind === "index" ? target.args.map((arg) => compileAs(c, arg, "String")) : [];
  return { root: target, js: `${bind(c, object, member.name)!.holder}.${method}(${args})` };
}

/** The indexes and arguments between a variable and the part of it that `node` is. */
function argumentsOnPath(node: Expression, root: Expression): Expression[] {
  if (node === root) return [];
  if (node.kind === "member") return argumentsOnPath(node.object, root);
  if (node.kind === "index") return [...argumentsOnPath(node.object, root), ...node.args];
  if (node.kind !== "call") return [];
  const given = node.args.flatMap(({ value, byRef }) => value && !byRef ? [value] : []);
  return [...argumentsOnPath(node.callee, root), ...given];
}

/**
 * `change` sees a copy of the variable in place of its name, and alters it. Other shells wait
 * meanwhile, so the operand and whatever else `node` needs are evaluated first.
 */
function update(
  c: Scope,
  { root, js }: Named,
  node: Expression,
  operand: Code,
  change: (operand: Code) => string,
): string {
  const needed = argumentsOnPath(node, root);
  const codes = [operand, ...needed.map((one) => compileExpression(c, one))];
  const types = [...codes.map(({ type }) => type), "Variant" as const];
  const parameters = types.map((type): [string, Type] => ["given", type]);
  const closure = c.closure(root, parameters, (held, ...others) => {
    const known = [...needed, root];
    known.forEach((one, i) => c.known.set(one, others[i]));
    const changed = change(operand.constant === undefined ? held : operand);
    for (const one of known) c.known.delete(one);
    return `return(${changed},${others.at(-1)!.js});`;
  });
  return `${js}.update(${closure.js}.bind(null,${codes.map((code) => code.js)}))`;
}

/** Undefined here, and below, if the target is no part of a shell variable. */
export function assignShared(c: Scope, target: Expression, value: Code): string | undefined {
  const variable = variableAt(c, target);
  if (variable?.root === target) return `${variable.js}.set(${coerce(c, value, "Variant").js})`;
  return variable && update(c, variable, target, value, (held) => assign(c, target, held));
}

/** `+=` and its kin. */
export function changeShared(c: Scope, node: StatementOf<"assign">): string | undefined {
  const { target, operator } = node;
  const variable = variableAt(c, target) ?? variableBehind(c, target);
  if (!variable) return undefined;
  const value = compileExpression(c, node.value);
  const isSum = operator === "+" || operator === "-";
  if (variable.root === target && operator === "&") {
    return `${variable.js}.append(${coerce(c, value, "String").js})`;
  }
  if (variable.root === target && isSum && value.type === "Integer") {
    return `${variable.js}.add(${operator === "-" ? `0-${value.js}` : value.js})`;
  }
  return update(c, variable, target, value, (held) => {
    const old = compileExpression(c, target);
    // A counter that is not there yet starts from zero.
    const start = isSum ? { ...old, js: `(${old.js}??0)` } : old;
    return assign(c, target, binary(c, operator!, start, held, node));
  });
}

/** A call of a method as a statement, which stores what the method changes. */
export function callShared(c: Scope, node: Expression): string | undefined {
  if (node.kind !== "call" || node.callee.kind !== "member") return undefined;
  const variable = variableAt(c, node.callee.object);
  const nothing: Code = { js: "null", type: "Null" };
  return variable && update(c, variable, node, nothing, () => compileExpression(c, node).js);
}
