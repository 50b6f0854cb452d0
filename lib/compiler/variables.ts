// The first values of variables.
import { lowerCase } from "../os/bytes.ts";
import type { GbClass, GbObject } from "../runtime/classes.ts";
import type { Type } from "../runtime/types.ts";
import type { GbArray } from "../library/arrays/array.ts";
import type { StatementOf, Variable } from "../syntax/tree.ts";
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

export function compileDim(c: Scope, node: StatementOf<"dim">): string {
  return node.variables.map((variable) => {
    if (c.blocks.at(-1)!.has(lowerCase(variable.name))) {
      c.fail(`'${variable.name}' is already declared`, variable);
    }
    const type = variableType(c.unit, variable);
    const initial = initialJs(c, variable, type);
    const local = c.declare(variable.name, type);
    const assignment = initial === undefined ? "" : `${local.js}=${initial};`;
    if (!node.isStatic) return assignment;
    c.output.share(local);
    const done = c.output.share(c.hidden("initialized", "Boolean")).js;
    return `if(!${done}){${done}=true;${assignment}}`;
  }).join("");
}
