// The words of a command line, as code that makes the words of a plan.
import { evaluateArithmetic } from "../exec/words/arithmetic.ts";
import { expandParameter, valueOfWord } from "../exec/words/parameters.ts";
import { wordText } from "../exec/words/words.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Part as PlanPart, WordVariable, WordVariables } from "../runtime/plan.ts";
import type { Variant } from "../runtime/types.ts";
import type { Part, Word } from "../syntax/command_tree.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { assign } from "./assignments.ts";
import type { Code } from "./code.ts";
import { compileAs, compileExpression } from "./expressions.ts";
import type { Host } from "./host.ts";
import * as names from "./names.ts";
import { binary } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { isKind } from "./symbols.ts";
import type { ShellVariable } from "../runtime/callable.ts";

function variablePart(host: Host, variable: ShellVariable, name: Bytes, quoted: boolean): PlanPart {
  const value = variable.get();
  if (value !== null || variable.exists()) return { kind: "value", value, quoted };
  host.unsetUsed(name);
  return { kind: "value", value, quoted, unset: name };
}

function partJs(c: Scope, part: Part): string {
  if (part.kind !== "value") return JSON.stringify(part);
  const { value, quoted } = part;
  if (value.kind === "parameter") return `...${parameterJs(c, value, quoted)}`;
  const name = names.shellVariableName(c, value);
  if (name === undefined) {
    return `{kind:"value",value:${compileAs(c, value, "Variant")},quoted:${quoted}}`;
  }
  const variable = names.shellVariableJs(c, name);
  const js = c.call(variablePart, c.host, variable, JSON.stringify(name), String(quoted));
  return part.mayBeUnset ? `{...${js},unset:undefined}` : js;
}

export function wordJs(c: Scope, word: Word): string {
  return `[${word.map((part) => partJs(c, part))}]`;
}

/** A function that puts its argument into a variable, or a part of one. */
export function storeJs(
  c: Scope,
  target: Expression,
  type: "String" | "Integer" | "Variant",
  append = false,
): string {
  return c.closure(target, [["value", type]], (value) => {
    const stored = append ? binary(c, "&", compileExpression(c, target), value, target) : value;
    return `${assign(c, target, stored)};`;
  }).js;
}

/** The Gambas variable or constant of this name, if there is one. */
export function declaredName(c: Scope, name: Bytes, span: Span): Expression | undefined {
  const symbol = names.findSymbol(c, name);
  const isValue = names.findLocal(c, name) || isKind(symbol, "variable") || isKind(symbol, "const");
  return isValue ? { kind: "name", name, start: span.start, end: span.end } : undefined;
}

function declaredVariable(value: Variant, store?: (value: Variant) => void): WordVariable {
  return { get: () => value, exists: () => value !== null, set: (to) => store?.(value = to) };
}

function declaredJs(c: Scope, node: Expression, isAssigned: boolean): string {
  const store = isAssigned ? [storeJs(c, node, "Variant")] : [];
  return c.call(declaredVariable, compileAs(c, node, "Variant"), ...store);
}

function wordVariables(host: Host, declared: [Bytes, WordVariable][]): WordVariables {
  return {
    named: (name) =>
      declared.find(([key]) => key === lowerCase(name))?.[1] ?? host.wordVariable(name),
    unsetUsed: (name) => host.unsetUsed(name),
  };
}

const NAME_IN_ARITHMETIC =
  /(\+\+|--)?\s*(?<![\w#])([A-Za-z_]\w*)(?=\s*(\+\+|--|(?:[-+*/%&|^]|<<|>>)?=(?!=))?)/g;

/** What the names in some arithmetic mean. A declared `n` or `$n` comes before the shell's `$n`. */
function variablesJs(c: Scope, arithmetic: readonly Word[], span: Span): string {
  const text = arithmetic.flat().map((part) => part.kind === "value" ? " " : part.text).join("");
  const uses = Map.groupBy(text.matchAll(NAME_IN_ARITHMETIC), (use) => lowerCase(use[2]));
  const declared = [...uses].flatMap(([name, all]) => {
    const node = declaredName(c, name, span) ?? declaredName(c, `$${name}`, span);
    const isAssigned = all.some(([, before, , after]) => before ?? after);
    return node ? `["${name}",${declaredJs(c, node, isAssigned)}]` : [];
  });
  return c.call(wordVariables, c.host, `[${declared}]`);
}

function parameterJs(c: Scope, node: ExpressionOf<"parameter">, quoted: boolean): string {
  const { variable, form, index, operands } = node;
  const name = names.shellVariableName(c, variable);
  const variableJs = name === undefined
    ? declaredJs(c, variable, form.operator?.endsWith("=") ?? false)
    : `${c.host}.wordVariable(${JSON.stringify(name)})`;
  const lazily = (word: Word) => c.closure(node, [], () => `return ${wordJs(c, word)};`).js;
  const arithmetic = [index ?? [], ...form.operator === ":" ? operands : []];
  return c.call(
    expandParameter,
    `{...${c.use(form)},quoted:${quoted},variable:${variableJs},index:${
      index && wordJs(c, index)
    },` +
      `operands:[${operands.map(lazily)}],variables:${variablesJs(c, arithmetic, node)}}`,
  );
}

/** `${…}` in an expression. */
export function compileParameter(c: Scope, node: ExpressionOf<"parameter">): Code {
  return { js: c.call(valueOfWord, parameterJs(c, node, node.form.all !== "@")), type: "Variant" };
}

export function compileArithmetic(c: Scope, node: ExpressionOf<"arithmetic">): Code {
  const text = c.call(wordText, wordJs(c, node.text));
  return { js: c.call(evaluateArithmetic, text, variablesJs(c, [node.text], node)), type: "Long" };
}
