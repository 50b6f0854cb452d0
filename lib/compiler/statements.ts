import { Quit } from "../runtime/errors.ts";
import { currentEvent } from "../runtime/events.ts";
import { handle, lastError } from "../runtime/handling.ts";
import { writeValue } from "../library/objects/serialization.ts";
import { print, printError } from "../library/files/standard.ts";
import { held, release } from "../runtime/lifetime.ts";
import { builtinClass } from "../library/registry.ts";
import {
  type Argument,
  type CaseTest,
  type Expression,
  type Statement,
  type StatementOf,
} from "../syntax/tree.ts";
import { compileAssignment, compileEvaluation, compileSwap } from "./assignments.ts";
import type { Code } from "./code.ts";
import { compileChain, compileKill, compileStatements } from "./commands.ts";
import { coerce, shown, typeJs } from "./conversions.ts";
import { compileExit, compileWithExits } from "./exits.ts";
import { compileAs, compileCondition, compileExpression, compileObject } from "./expressions.ts";
import { compileJump, compileMachine, compileReturn, hasLabels } from "./jumps.ts";
import { compileEach, compileFor, compileLoop } from "./loops.ts";
import { binary } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { compileDim } from "./variables.ts";
import { compileArguments, variantsJs } from "./calls.ts";
import { arrayClass, arrayOf } from "../library/arrays/array.ts";
import { compileBash } from "./bash.ts";

/** Statements that share the variables of the block that they are in. */
export function compileBody(c: Scope, body: readonly Statement[], isRoot = false): string {
  if (hasLabels(body)) return compileMachine(c, body, isRoot);
  return compileStatements(c, body);
}

export function compileBlock(c: Scope, body: readonly Statement[]): string {
  return c.inBlock(() => compileBody(c, body));
}

/** As in Gambas, every item is evaluated before any is written. */
function compilePrint(c: Scope, node: StatementOf<"print">): string {
  const stream = node.stream ? compileExpression(c, node.stream).js : "null";
  const text = node.items.map((item) => shown(c, compileExpression(c, item))).join("+") || '""';
  // As under gbs3, which compiles without debugging information.
  if (node.to === "debug") return "";
  return `${node.to === "error" ? c.call(printError, text) : c.call(print, stream, text)};`;
}

function compileIf(c: Scope, { branches, otherwise }: StatementOf<"if">): string {
  const tests = branches.map(({ condition, body }) => {
    const test = `${c.mark(condition)},${compileCondition(c, condition)}`;
    return `if(${test}){${compileBlock(c, body)}}`;
  });
  return firstOf(c, tests, compileBlock(c, otherwise));
}

/** `if…else if…`, kept flat when it is long, because V8 parses each `else` one level deeper. */
function firstOf(c: Scope, branches: string[], otherwise: string): string {
  if (branches.length <= 100) return [...branches, `{${otherwise}}`].join("else ");
  const label = c.unit.newName("choice");
  return `${label}:{${
    branches.map((js) => `${js.slice(0, -1)}break ${label};}`).join("")
  }${otherwise}}`;
}

function caseTestJs(c: Scope, value: Code, test: CaseTest): string {
  const compare = (operator: "=" | "like" | ">=" | "<=", other: Expression) =>
    c.marking(
      other,
      () => coerce(c, binary(c, operator, value, compileExpression(c, other), other), "Boolean"),
    ).js;
  if (test.kind !== "range") return compare(test.kind === "like" ? "like" : "=", test.value);
  return `${test.from ? compare(">=", test.from) : true}&&${
    test.to ? compare("<=", test.to) : true
  }`;
}

function compileSelect(c: Scope, node: StatementOf<"select">): string {
  const code = compileExpression(c, node.value);
  const value = c.hidden("selected", code.type);
  const branches = node.cases.map(({ tests, body }) => {
    const test = tests?.map((one) => caseTestJs(c, value, one)).join("||") ?? true;
    return `if(${test}){${compileBlock(c, body)}}`;
  });
  return `{const ${value.js}=${code.js};${firstOf(c, branches, "")}}`;
}

function compileWith(c: Scope, node: StatementOf<"with">): string {
  const object = compileObject(c, node.object);
  const local = { ...c.hidden("with", object.type), named: object.named };
  c.frame.hoisted.push(local);
  c.withs.push(local);
  const body = compileBlock(c, node.body);
  c.withs.pop();
  return `${local.js}=${object.js};${body}`;
}

function compileLambda(c: Scope, args: readonly Argument[], body: readonly Statement[]): string {
  const values = c.call(arrayOf, '"Variant"', variantsJs(c, compileArguments(c, args)));
  const outer = c.rest;
  const rest = c.rest = c.hidden("rest", arrayClass("Variant"));
  c.frame.hoisted.push(rest);
  const js = compileBlock(c, body);
  c.rest = outer;
  return `${rest.js}=${values};${js}`;
}

function compileWrite(c: Scope, node: StatementOf<"write">): string {
  const type = c.unit.resolveType(node.type);
  const stream = compileAs(c, node.stream, builtinClass("Stream"));
  return `${c.call(writeValue, stream, typeJs(c, type), compileAs(c, node.value, type))};`;
}

function compileKind(c: Scope, node: Statement): string {
  switch (node.kind) {
    case "dim":
      return compileDim(c, node);
    case "definition":
      return `${c.use(c.unit)}.pass(${node.index});`;
    case "assign":
      return `${compileAssignment(c, node)};`;
    case "swap":
      return `${compileSwap(c, node)};`;
    case "evaluate":
      return `${compileEvaluation(c, node.value)};`;
    case "print":
      return compilePrint(c, node);
    case "display":
      return node.items.map((item) => `${c.host}.display(${compileAs(c, item, "Variant")});`).join(
        "",
      );
    case "write":
      return compileWrite(c, node);
    case "kill":
      return compileKill(c, node);
    case "if":
      return compileIf(c, node);
    case "select":
      return compileSelect(c, node);
    case "for":
      return compileFor(c, node);
    case "each":
      return compileEach(c, node);
    case "loop":
      return compileLoop(c, node);
    case "with":
      return compileWith(c, node);
    case "block":
      return node.args ? compileLambda(c, node.args, node.body) : compileBlock(c, node.body);
    case "include":
      return compileBody(c, node.body);
    case "try":
      return `try{${compileStatement(c, node.body)}${c.use(lastError)}.failed=false;}` +
        `catch(e){${c.call(handle, "e", c.here)};}`;
    case "assert":
      // Compiled for its errors only: like `Debug`, it does nothing under gbs3.
      compileExpression(c, node.condition);
      return "";
    case "goto":
      return compileExit(c, node) ?? compileJump(c, node);
    case "gosub":
      return compileJump(c, node);
    case "return":
      return compileExit(c, node) ?? compileReturn(c, node);
    case "quit":
      return `throw new ${c.use(Quit)}(${
        node.value ? compileAs(c, node.value, "Integer") : 0
      }&255);`;
    case "break":
    case "continue":
      return compileExit(c, node) ??
        `${node.kind} ${c.frame.loops.at(-1) ?? c.fail("This is not inside a loop", node)};`;
    case "stopEvent":
      return `${c.use(currentEvent)}.stopped=true;`;
    case "pipeline":
      return compileWithExits(c, node);
    case "bash":
      return compileBash(c, node);
    case "chain":
      return compileChain(c, node);
    case "label":
    case "finally":
    case "catch":
      return c.fail("This must stand on a line of its own", node);
  }
}

/** These only hold or declare things, so they have no status and are not traced. */
const PASSIVE = new Set(["definition", "block", "include"]);

export function compileStatement(c: Scope, node: Statement): string {
  const { frame, unit } = c;
  frame.temporaries = 0;
  if (PASSIVE.has(node.kind) && !("args" in node && node.args)) return compileKind(c, node);
  const isTopLevel = c.routine.name === "" && c.blocks.length === 1;
  const startsBlock = isTopLevel && !unit.options.formula ? `${c.host}.nextBlock();` : "";
  const trace = unit.options.trace ? `${c.host}.trace(${c.use(unit.placeOf(node))});` : "";
  const succeeds = frame.givesStatus && node.kind !== "return" ? "status=0;" : "";
  const outer = c.position;
  const js = c.at(node) + startsBlock + trace + succeeds + compileKind(c, node);
  c.position = outer;
  if (!unit.tracksObjects) return js;
  return `{const mark=${c.use(held)}.length;${js}${c.call(release, "mark")};}`;
}
