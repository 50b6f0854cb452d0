// The first values of variables.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { GbClass, GbObject } from "../runtime/classes.ts";
import type { Type } from "../runtime/types.ts";
import type { GbArray } from "../library/arrays/array.ts";
import { type StatementOf, type Variable, walk } from "../syntax/tree.ts";
import { coerce } from "./conversions.ts";
import { compileAs, compileExpression } from "./expressions.ts";
import type { Scope } from "./scope.ts";
import { variableType } from "./symbols.ts";

function fillWithStructs(array: GbArray, struct: GbClass): GbObject {
  for (let i = 0; i < array.count; i++) array.data[i] = struct.create();
  return array;
}

/** The array or struct that a variable embeds, if it does. */
export function embeddedJs(c: Scope, variable: Variable): string | undefined {
  const element = c.unit.resolveType(variable.type);
  if (variable.isEmbeddedStruct && typeof element === "string") {
    c.fail(`${element} is not a struct`, variable.type);
  }
  if (!variable.bounds) return variable.isEmbeddedStruct ? `${c.use(element)}.create()` : undefined;
  const sizes = variable.bounds.map((bound) => compileAs(c, bound, "Integer"));
  const array = `${c.use(variableType(c.unit, variable))}.create(${sizes})`;
  return variable.isEmbeddedStruct ? c.call(fillWithStructs, array, c.use(element)) : array;
}

/** What a variable starts with, unless that is its type's default. */
export function initialJs(c: Scope, variable: Variable, type: Type): string | undefined {
  const { initial } = variable;
  return initial ? coerce(c, compileExpression(c, initial), type).js : embeddedJs(c, variable);
}

const SELF_CONTAINED = [undefined, "literal", "unary", "binary", "array", "collection", "new"];

/** Whether its first value needs no other name, and so can be made before anything runs. */
function isSelfContained({ initial, bounds }: Variable): boolean {
  let result = true;
  walk([initial, bounds], ({ kind }) => result &&= SELF_CONTAINED.includes(kind as string));
  return result;
}

/** Declares what subs share, and gives the code for the first values that can be made at once. */
export function declareSubVariables(c: Scope): string {
  const { subVariables } = c.output;
  return c.unit.program.subVariables.map((variable) => {
    const key = lowerCase(variable.name);
    if (subVariables.has(key) || c.unit.module.symbols.has(key)) return "";
    const local = c.output.share(c.hidden(variable.name, variableType(c.unit, variable)));
    subVariables.set(key, local);
    const initial = isSelfContained(variable) && initialJs(c, variable, local.type);
    return initial ? `${c.at(variable)}${local.js}=${initial};` : "";
  }).join("");
}

function usesLocals(c: Scope, { initial, bounds }: Variable): boolean {
  let found = false;
  walk([initial, bounds], ({ kind, name }) => {
    found ||= kind === "name" &&
      (lowerCase(name as Bytes) === "param" || !!c.find(name as Bytes)?.frame);
  });
  return found;
}

function compileVariable(c: Scope, node: StatementOf<"dim">, variable: Variable): string {
  const key = lowerCase(variable.name);
  if (c.blocks.at(-1)!.has(key)) c.fail(`'${variable.name}' is already declared`, variable);
  const type = variableType(c.unit, variable);
  const initial = initialJs(c, variable, type);
  const isOnce = node.isStatic || (node.isShared && !usesLocals(c, variable));
  const shared = node.isShared ? c.output.subVariables.get(key) : undefined;
  const local = shared?.type === type ? c.introduce(shared) : c.declare(variable.name, type);
  if (node.isStatic || node.isShared) c.output.share(local);
  const isSet = local === shared && isSelfContained(variable) &&
    c.unit.program.subVariables.find(({ name }) => lowerCase(name) === key)!.start ===
      variable.start;
  if (initial === undefined || isSet) return "";
  if (!isOnce) return `${local.js}=${initial};`;
  const done = c.output.share(c.hidden("initialized", "Boolean")).js;
  return `if(!${done}){${done}=true;${local.js}=${initial};}`;
}

export function compileDim(c: Scope, node: StatementOf<"dim">): string {
  return node.variables.map((variable) => compileVariable(c, node, variable)).join("");
}
