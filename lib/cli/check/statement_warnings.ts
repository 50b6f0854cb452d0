// Warnings about Gambas that is valid, but reads as if it did something else.
import { lowerCase } from "../../os/bytes.ts";
import { hasEffect } from "../../syntax/declarations.ts";
import type { Expression, ExpressionOf } from "../../syntax/tree.ts";
import { assignedVariables } from "./command_warnings.ts";
import { nodesIn, type Review } from "./review.ts";

function isNot(node: Expression): node is ExpressionOf<"unary"> {
  return node.kind === "unary" && node.operator === "not";
}

function isText(node: Expression): boolean {
  return node.kind === "template" || (node.kind === "literal" && node.type === "String");
}

/** A position or a count, which people use for "is there any?". */
function isCount(node: Expression): boolean {
  const named = node.kind === "call" ? node.callee : node;
  const name = named.kind === "member" || (named.kind === "name" && named !== node)
    ? named.name
    : "";
  return /^(?:r?instr|len|length|count)$/i.test(name);
}

/** The parts of a condition that are each taken as True or False. */
function testsOf(node: Expression): Expression[] {
  if (isNot(node)) return testsOf(node.operand);
  const joins = node.kind === "binary" && /^(?:and|or)\b/.test(node.operator);
  return joins ? [node, ...testsOf(node.left), ...testsOf(node.right)] : [node];
}

function warnOfConditions(review: Review): void {
  const conditions = [
    ...review.all("if").flatMap(({ branches }) => branches),
    ...review.all("loop").flatMap(({ before, after }) => [before ?? [], after ?? []].flat()),
  ];
  for (const test of conditions.flatMap(({ condition }) => testsOf(condition))) {
    if (test.kind === "status") {
      review.warn(
        "status",
        "A command that succeeds gives 0, which is False. Write = 0 or <> 0",
        test,
      );
    }
    if (test.kind !== "binary" || (test.operator !== "and" && test.operator !== "or")) continue;
    const sides = [test.left, test.right];
    const negatesCount = sides.some((side) => isNot(side) && isCount(side.operand));
    if (negatesCount || (test.operator === "and" && sides.every(isCount))) {
      const word = test.operator === "and" ? "And" : "Or";
      review.warn("bitwise", `On numbers this works bit by bit. Write '${word} If'`, test);
    }
  }
}

/** Whether a string, or a chain of `&`, has a literal that no number has. */
function isNoNumber(node: Expression): boolean {
  if (node.kind === "binary") {
    return node.operator === "&" && [node.left, node.right].some(isNoNumber);
  }
  return node.kind === "literal" && node.type === "String" && /[^-+\d.eE \t]|^ +$/.test(node.text);
}

function warnOfOperators(review: Review): void {
  for (const node of review.all("binary")) {
    const { operator, left, right } = node;
    const isBare = isNot(left) && /^not\b/i.test(review.written(left)) &&
      !/^[ \t]*\)/.test(review.written({ start: left.end, end: right.start }));
    const isCompared = ["=", "<>", "<", ">", "<=", ">=", "==", "like", "begins", "ends"].includes(
      operator,
    );
    if (isBare && isCompared && !(right.kind === "literal" && /Boolean|Null/.test(right.type))) {
      review.warn("precedence", "Not applies before the comparison. Write Not (a = b)", node);
    }
    if (["+", "-", "*", "/"].includes(operator) && [left, right].some(isNoNumber)) {
      const isJoined = [left, right].some((side) => side.kind === "binary");
      const advice = isJoined
        ? `& joins before ${operator}, so put the sum in brackets`
        : "& joins strings";
      review.warnOfFailure(`the text is not a number; ${advice}`, review.placeOf(node));
    }
  }
}

function warnOfPrints(review: Review): void {
  const assigned = assignedVariables(review);
  for (const item of review.all("print").flatMap(({ items }) => items)) {
    if (item.kind === "binary" && item.operator === ">") {
      const namesFile = item.right.kind === "literal" && /^\/|\.[a-z]+$/.test(item.right.text);
      if (namesFile || (isText(item.left) && !isText(item.right))) {
        review.warn(
          "comparison",
          "In a statement, > compares. To redirect, write (Print ...) > file",
          item,
        );
      }
    }
    if (item.kind !== "literal" || review.program.isGambas) continue;
    const name = item.text.matchAll(/\$\{?([A-Za-z_]\w*)/g).map(([, name]) => name)
      .find((name) => assigned.has(lowerCase(name)) || /^(?:HOME|USER|PWD)$/.test(name));
    // A text that labels the value is meant as it stands: `Print "$n is "; $n`.
    const restOfLine = review.written({ start: item.end, end: item.end + 200 }).split("\n")[0];
    if (name && !restOfLine.includes(`$${name}`)) {
      review.warn(
        "unexpanded",
        `A statement's string does not expand $${name}. Write #{$${name}}`,
        item,
      );
    }
  }
}

function warnOfBackticks(review: Review): void {
  const values = [
    ...review.all("dim").flatMap(({ variables }) => variables)
      .filter(({ type }) => lowerCase(type.name) === "string").map(({ initial }) => initial),
    ...review.all("binary").flatMap(({ operator, left, right }) =>
      operator === "&/" || (operator === "=" && isText(right)) ? [left, right] : []
    ),
  ];
  for (const value of values) {
    if (value?.kind !== "status") continue;
    review.warn(
      "status",
      "In a statement, backticks give the status. For the output, write $(...)",
      value,
    );
  }
}

function warnOfFlow(review: Review): void {
  for (const { from, to, step, down, start } of review.all("for")) {
    if (from.kind !== "literal" || to.kind !== "literal" || step) continue;
    if (down ? Number(from.text) < Number(to.text) : Number(from.text) > Number(to.text)) {
      const message = `This loop never runs. Write ${down ? "To" : "DownTo"}`;
      review.warn("no-effect", message, { start, end: to.end });
    }
  }
  for (const node of nodesIn([review.all("for"), review.all("each"), review.all("loop")], "quit")) {
    if (review.written(node) !== "Exit") continue;
    review.warn(
      "exit",
      "In a script, Exit ends the shell. Write Break to leave the loop, or Quit",
      node,
    );
  }
  if (!review.program.isGambas) {
    for (const node of review.all("assert")) {
      review.warn("no-effect", "Assert does nothing. Write If ... Then Error.Raise(...)", node);
    }
  }
  const stopsAtFailures = review.mentions(
    /^(?:#!.*|.*\bset\b.*)[ \t](?:-[a-z]*e[a-z]*|errexit)\b/m,
  );
  for (const { body } of stopsAtFailures ? [] : review.all("try")) {
    const asksForError = /^\s*if[ \t]+(?:not[ \t]+)?error\b/i;
    const isAsked = asksForError.test(review.written({ start: body.end, end: body.end + 80 }));
    if (body.kind !== "pipeline" || body.stage.kind === "block" || !isAsked) continue;
    review.warn("status", "A command that fails is no error without set -e. Test $? instead", body);
  }
}

function warnOfSubs(review: Review): void {
  for (const sub of review.program.declarations) {
    if (sub.kind !== "sub" || lowerCase(sub.header.returns?.name ?? "") !== "boolean") continue;
    const ends = nodesIn(sub.body, "return").length + nodesIn(sub.body, "quit").length > 0;
    if (ends || !sub.body.some(hasEffect)) continue;
    review.warn("no-return", "This never returns True, so as a command it always fails", sub);
  }
}

export function warnOfStatements(review: Review): void {
  warnOfConditions(review);
  warnOfOperators(review);
  warnOfPrints(review);
  warnOfBackticks(review);
  warnOfFlow(review);
  warnOfSubs(review);
}
