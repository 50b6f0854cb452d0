import { lowerCase } from "../os/bytes.ts";
import { checkInterrupt, pendingSignal } from "../os/interrupt.ts";
import { wrap } from "../runtime/convert.ts";
import { iterate } from "../runtime/dynamic.ts";
import { addLongs } from "../runtime/long.ts";
import { isNumberType, type Type, typeName } from "../runtime/types.ts";
import { ArrayClass } from "../library/arrays/array.ts";
import type { LoopTest, LoopVariable, Statement, StatementOf } from "../syntax/tree.ts";
import { assign } from "./assignments.ts";
import { type Code, constant } from "./code.ts";
import { coerce, notNull } from "./conversions.ts";
import { compileCondition, compileExpression, compileUsedObject } from "./expressions.ts";
import { bind } from "./members.ts";
import { findLocal, findSymbol, isInherited, unknownName } from "./names.ts";
import { binary, unary } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { compileBlock } from "./statements.ts";

export function pollJs(c: Scope): string {
  if (!c.unit.options.interruptible) return "";
  return `if(${c.use(pendingSignal)}[0]!==0)${c.call(checkInterrupt)};`;
}

/** `head` is a JavaScript loop up to its body, and `first` runs before the statements. */
function loop(c: Scope, head: string, first: string, body: readonly Statement[]): string {
  const label = c.unit.newName("loop");
  c.frame.loops.push(label);
  const js = `${label}:${head}{${pollJs(c)}${first}${compileBlock(c, body)}}`;
  c.frame.loops.pop();
  return js;
}

function testJs(c: Scope, { condition, until }: LoopTest): string {
  return `(${c.mark(condition)},${until ? "!" : ""}${compileCondition(c, condition)})`;
}

export function compileLoop(c: Scope, { before, after, body }: StatementOf<"loop">): string {
  if (!after) return loop(c, `while(${before ? testJs(c, before) : true})`, "", body);
  const js = loop(c, "do", before ? `if(!${testJs(c, before)})break;` : "", body);
  return `${js}while(${testJs(c, after)});`;
}

/** Declares the loop's variable if it has a type, unless that would change nothing. */
function declareVariable(c: Scope, { target, type }: LoopVariable, usual: string): void {
  if (target.kind !== "name") return;
  const { name } = target;
  if (!type) {
    const isKnown = name.startsWith("$") || findLocal(c, name) || findSymbol(c, name);
    if (isKnown || isInherited(c, name)) return;
    return unknownName(c, name, target, `give it a type here, as in '${name} As ${usual}'`);
  }
  const resolved = c.unit.resolveType(type);
  if (c.blocks.at(-2)!.get(lowerCase(target.name))?.type === resolved) return;
  c.declare(target.name, resolved);
}

/** A counter that passes its type's limit ends the loop, where Gambas would wrap and never end. */
function advanceJs(c: Scope, counter: Code, step: Code): [advance: string, after: string] {
  const { js, type } = counter;
  if (type === "Long") return [`${js}=${c.call(addLongs, js, step.js)}`, ""];
  if (type === "Single") return [`${js}=Math.fround(${js}+${step.js})`, ""];
  if (type === "Integer") return [`${js}+=${step.js}`, `${js}|=0;`];
  return [`${js}+=${step.js}`, type === "Float" ? "" : `${js}=${c.call(wrap, js, `"${type}"`)};`];
}

function countingLoop(
  c: Scope,
  node: StatementOf<"for">,
  from: Code,
  to: Code,
  given: Code,
): string {
  const { target } = node.variable;
  const counter = compileExpression(c, target);
  if (!isNumberType(counter.type) && counter.type !== "Variant") {
    c.fail(`A For loop counts with a number, not with ${typeName(counter.type)}`, target);
  }
  const isLocal = target.kind === "name" && counter.type !== "Variant" && findLocal(c, target.name);
  const stepType: Type = counter.type === "Byte" || counter.type === "Short"
    ? "Integer"
    : counter.type;
  const end = c.hidden("end", stepType);
  const step = given.constant === undefined
    ? c.hidden("step", stepType)
    : coerce(c, given, stepType);
  const stepping = given.constant === undefined
    ? `,${step.js}=${coerce(c, given, stepType).js}`
    : "";
  const start = `${assign(c, target, from)};const ${end.js}=${
    coerce(c, to, stepType).js
  }${stepping};`;
  const test = (operator: "<=" | ">=") => binary(c, operator, counter, end, node).js;
  const rises = binary(c, ">=", step, constant(0, "Integer"), node).js;
  const goesOn = given.constant === undefined
    ? `${rises}?${test("<=")}:${test(">=")}`
    : test(Number(given.constant) >= 0 ? "<=" : ">=");
  const [advance, after] = isLocal
    ? advanceJs(c, counter, step)
    : [`${c.mark(node)},${assign(c, target, binary(c, "+", counter, step, node))}`, ""];
  return `{${start}${loop(c, `for(;${goesOn};${advance})`, "", node.body)}${after}}`;
}

export function compileFor(c: Scope, node: StatementOf<"for">): string {
  const [from, to] = [node.from, node.to].map((bound) => compileExpression(c, bound));
  let step = node.step ? compileExpression(c, node.step) : constant(1, "Integer");
  if (node.down) {
    step = typeof step.constant === "number"
      ? constant(-step.constant, step.type)
      : unary(c, "-", step);
  }
  return c.inBlock(() => {
    declareVariable(c, node.variable, "Integer");
    return countingLoop(c, node, from, to, step);
  });
}

export function compileEach(c: Scope, node: StatementOf<"each">): string {
  const items = c.hold(compileUsedObject(c, node.items));
  return c.inBlock(() => {
    const { variable, body } = node;
    if (variable) declareVariable(c, variable, "Variant");
    const take = (js: string, type: Type) =>
      variable ? `${c.at(node)}${assign(c, variable.target, { js, type })};` : "";
    const [array, item] = [c.unit.newName("items"), c.unit.newName("item")];
    if (items.type instanceof ArrayClass) {
      const { element } = items.type;
      const head = `for(let ${array}=${
        notNull(c, items)
      },${item}=0;${item}<${array}.count;${item}++)`;
      return loop(
        c,
        head,
        take(`(${array}.data[${item}]${element === "Boolean" ? "!==0" : ""})`, element),
        body,
      );
    }
    const bound = bind(c, items, "_next");
    const source = bound?.holder ?? c.call(iterate, coerce(c, items, "Variant").js);
    return loop(
      c,
      `for(const ${item} of ${source})`,
      take(item, bound?.member.type ?? "Variant"),
      body,
    );
  });
}
