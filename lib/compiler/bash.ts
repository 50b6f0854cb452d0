// A bash command among gsh's statements. It is given the declared variables that it names.
import { variablesAssigned, variablesRead } from "../syntax/bash_names.ts";
import type { Expression, StatementOf } from "../syntax/tree.ts";
import { assign } from "./assignments.ts";
import { siteJs } from "./commands.ts";
import { compileAs } from "./expressions.ts";
import { findLocal, findSymbol } from "./names.ts";
import type { Scope } from "./scope.ts";
import { isKind } from "./symbols.ts";

export function compileBash(c: Scope, node: StatementOf<"bash">): string {
  const { text, start, end } = node;
  const read = variablesRead(text);
  const locals = [...new Set([...read, ...variablesAssigned(text)])].flatMap((name) => {
    const isVariable = (one: string) => findLocal(c, one) || isKind(findSymbol(c, one), "variable");
    const declared = [`$${name}`, name].find((one) =>
      isVariable(one) || isKind(findSymbol(c, one), "const")
    );
    if (declared === undefined) return [];
    const target: Expression = { kind: "name", name: declared, start, end };
    const set = isVariable(declared)
      ? c.closure(node, [["value", "Variant"]], (value) => `${assign(c, target, value)};`).js
      : "undefined";
    return [`{name:"${name}",value:${compileAs(c, target, "Variant")},set:${set}}`];
  });
  return `status=${c.host}.runBash(${siteJs(c, node)},${JSON.stringify(text)},[${locals}]);`;
}
