// Labels, `Goto`, `GoSub`, `Finally` and `Catch`. JavaScript has no goto, so a list of statements
// with any of them becomes a `switch` in a loop, and a jump sets the case to run next.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { remember } from "../runtime/handling.ts";
import { defaultValue } from "../runtime/types.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { type Name, type Statement, type StatementOf, walk } from "../syntax/tree.ts";
import { literalJs } from "./code.ts";
import { compileAs } from "./expressions.ts";
import { pollJs } from "./loops.ts";
import type { Machine, Scope } from "./scope.ts";
import { compileStatement } from "./statements.ts";

/** `Finally` and `Catch` are labels too, under names that no label can have. */
function labelKey(node: Statement): Bytes | undefined {
  if (node.kind === "label") return lowerCase(node.name);
  return node.kind === "finally" || node.kind === "catch" ? `:${node.kind}` : undefined;
}

export function hasLabels(body: readonly Statement[]): boolean {
  return body.some((node) => labelKey(node) !== undefined);
}

function numberLabels(c: Scope, body: readonly Statement[], isRoot: boolean): Map<Bytes, number> {
  const labels = new Map<Bytes, number>();
  for (const node of body) {
    const key = labelKey(node);
    if (key === undefined) continue;
    if (labels.has(key)) c.fail("This label is already declared", node);
    if (node.kind !== "label" && !isRoot && c.unit.program.isGambas) {
      c.fail("'Finally' and 'Catch' cannot be inside a block", node);
    }
    if (node.kind === "finally" && labels.has(":catch")) {
      c.fail("'Finally' must come before 'Catch'", node);
    }
    labels.set(key, labels.size + 1);
  }
  return labels;
}

function usesGoSub(body: readonly Statement[]): boolean {
  let found = false;
  walk(body, (node) => found ||= node.kind === "gosub");
  return found;
}

/** `isRoot` says that these are all the statements of a sub. */
export function compileMachine(c: Scope, body: readonly Statement[], isRoot: boolean): string {
  const labels = numberLabels(c, body, isRoot);
  const [counter, loop, failed] = ["next", "jump", "failed"].map((name) => c.unit.newName(name));
  const subroutine = isRoot && usesGoSub(body) ? c.unit.newName("gosub") : undefined;
  c.frame.machines.push({ labels, counter, loop, subroutine });
  const cases = body.map((node) => {
    const key = labelKey(node);
    if (key === undefined) return compileStatement(c, node);
    return `${key === ":catch" ? `if(!${failed})break;` : ""}case ${labels.get(key)}:`;
  });
  c.frame.machines.pop();
  let js = `${pollJs(c)}switch(${counter}){case 0:${cases.join("\n")}}break;`;
  const handler = labels.get(":finally") ?? labels.get(":catch");
  if (handler) {
    js = `try{${js}}catch(e){if(${failed}${subroutine ? "||nested" : ""})throw e;` +
      `${c.call(remember, "e", c.here)};${failed}=true;${counter}=${handler};}`;
  }
  js = `${loop}:for(;;){${js}}`;
  if (!subroutine) return `{let ${counter}=0,${failed}=false;${js}}`;
  // It gives true when the whole sub is to return, and false to come back from a GoSub.
  return `let result=${defaultResult(c)},${failed}=false;` +
    `const ${subroutine}=(${counter},nested)=>{${js}return true;};${subroutine}(0,false);` +
    `return ${c.frame.givesStatus ? "status" : "result"};`;
}

export function defaultResult(c: Scope): string {
  return literalJs(defaultValue(c.routine.returns ?? "Void"));
}

function jumpTo(c: Scope, kind: "goto" | "gosub", label: Name): string {
  const key = lowerCase(label.name);
  const { machines } = c.frame;
  const machine: Machine | undefined = machines.findLast(({ labels }) => labels.has(key));
  if (!machine) {
    const hint = didYouMean(label.name, machines.flatMap(({ labels }) => [...labels.keys()]));
    c.fail(withHint(`There is no label '${label.name}' in this block or around it`, hint), label);
  }
  const target = machine.labels.get(key);
  if (kind === "goto") return `${machine.counter}=${target};continue ${machine.loop};`;
  if (!machine.subroutine) c.fail("The label of a GoSub cannot be inside a block", label);
  return `if(${machine.subroutine}(${target},true))return true;`;
}

export function compileJump(
  c: Scope,
  { kind, labels, selector }: StatementOf<"goto" | "gosub">,
): string {
  const jumps = labels.map((label) => jumpTo(c, kind, label));
  if (!selector) return jumps[0];
  const cases = jumps.map((jump, i) => `case ${i}:${jump}break;`);
  return `switch(${compileAs(c, selector, "Integer")}){${cases.join("")}}`;
}

export function compileReturn(c: Scope, node: StatementOf<"return">): string {
  const { returns } = c.routine;
  const inSubroutine = c.frame.machines[0]?.subroutine !== undefined;
  if (node.value && returns === "Void" && !c.frame.givesStatus) {
    c.fail("This sub has no 'As' type, so it cannot return a value", node.value);
  }
  const type = c.frame.givesStatus ? "Integer" : returns!;
  const value = node.value
    ? c.hold({ js: compileAs(c, node.value, type), type }).js
    : c.frame.givesStatus
    ? "status"
    : defaultResult(c);
  if (!inSubroutine) return `return ${value};`;
  return node.value
    ? `${c.frame.givesStatus ? "status" : "result"}=${value};return true;`
    : "return !nested;";
}
