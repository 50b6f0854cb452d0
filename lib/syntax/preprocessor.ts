// `#If`, `#Else` and `#Endif`. Any other line that starts with `#` is a comment.
import { lowerCase } from "../os/bytes.ts";
import { parseExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import type { Expression } from "./tree.ts";

/** The release of Gambas whose language gsh speaks. */
const GAMBAS_VERSION = "3.18.0";

const DIRECTIVE = /[ \t]*#(if|else[ \t]*if|else|end[ \t]*if)\b/iy;

/** Compares only as many numbers as the condition gives, so that 3.18.0 is "3". */
function compareVersion(wanted: string): number {
  const ours = GAMBAS_VERSION.split(".");
  return wanted.split(".").map((part, i) => Number(ours[i]) - Number(part)).find(Boolean) ?? 0;
}

function difference(subject: string, text: string): number | undefined {
  if (subject === "version" || subject === "gambas") return compareVersion(text);
  const actual = subject === "system" ? "linux" : subject === "architecture" && Deno.build.arch;
  return actual ? Number(actual !== text) : undefined;
}

const COMPARISONS: Record<string, (difference: number) => boolean> = {
  "=": (d) => d === 0,
  "<>": (d) => d !== 0,
  "<": (d) => d < 0,
  "<=": (d) => d <= 0,
  ">": (d) => d > 0,
  ">=": (d) => d >= 0,
};

function holds(p: Parser, node: Expression): boolean {
  if (node.kind === "literal" && node.type === "Boolean") return node.text === "true";
  if (node.kind === "name" && ["debug", "exec"].includes(lowerCase(node.name))) return false;
  if (node.kind === "unary" && node.operator === "not") return !holds(p, node.operand);
  if (node.kind === "binary") {
    const { operator, left, right } = node;
    if (operator === "and") return [left, right].map((side) => holds(p, side)).every(Boolean);
    if (operator === "or") return [left, right].map((side) => holds(p, side)).some(Boolean);
    if (left.kind === "name" && right.kind === "literal" && operator in COMPARISONS) {
      const found = difference(lowerCase(left.name), lowerCase(right.text));
      if (found !== undefined) return COMPARISONS[operator](found);
    }
  }
  return p.failAt("#If tests only System, Architecture, Version, Debug, Exec, True or False", node);
}

function parseCondition(p: Parser): boolean {
  const result = holds(p, p.having({ continuesLines: false }, () => parseExpression(p)));
  return p.peek().kind === "end" ? result : p.unexpected();
}

function takeDirective(p: Parser): string | undefined {
  return p.take(DIRECTIVE)?.[1].toLowerCase().replace(/[ \t]/g, "");
}

/** Skips to the `#Endif`, or to a branch that applies if one is `wanted`. */
function skipBranches(p: Parser, wanted: boolean): void {
  for (let depth = 0; p.pos = p.lineEnd(), p.skip("\n");) {
    const directive = takeDirective(p);
    if (directive === "if") depth++;
    else if (directive === "endif" && depth-- === 0) return void p.conditionals.pop();
    else if (depth === 0 && wanted) {
      if (directive === "else" || (directive === "elseif" && parseCondition(p))) return;
    }
  }
}

/** Acts on the directive that is next. Says whether there was one. */
export function parseDirective(p: Parser): boolean {
  const from = p.pos;
  const directive = takeDirective(p);
  if (directive === "if") {
    const span = p.span(from);
    // Outside a Gambas program, "#if you can read this" is a comment.
    const applies = p.isGambas ? parseCondition(p) : p.attempt(() => parseCondition(p));
    if (applies !== undefined) {
      p.conditionals.push(span);
      if (!applies) skipBranches(p, true);
      return true;
    }
  } else if (directive && p.conditionals.length > 0) {
    if (directive === "endif") p.conditionals.pop();
    else skipBranches(p, false);
    return true;
  }
  p.pos = from;
  return false;
}
