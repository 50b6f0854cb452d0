// Statements that hold other statements.
import { parseArguments, parseExpression, parsePostfix, parseType } from "./expressions.ts";
import { endLine, parseBody, parseList } from "./lines.ts";
import { literal } from "./literals.ts";
import type { Parser } from "./parser.ts";
import type { Span } from "./source.ts";
import { atStatementEnd, type StatementParser } from "./statements.ts";
import type {
  Branch,
  Case,
  CaseTest,
  Expression,
  LoopTest,
  LoopVariable,
  Statement,
} from "./tree.ts";
import { startsBash } from "./bash_compound.ts";

const CLOSER =
  /end[ \t]*(?:if|select|with|class|struct|module|sub|function|procedure)\b|case[ \t]+else\b|\}|(?:end|else(?:[ \t]*if)?|case|default|next|wend|loop|done|until)(?![\w$./-]|(?<!else)\?|[ \t]*[-+*&]?=|:(?!;))/iy;

/** The words that are next, in lower case and without blanks, if they end or divide a block. */
export function peekCloser(p: Parser): string | undefined {
  const { from, to, key } = p.peek();
  const closer = p.match(CLOSER, from)?.[0].toLowerCase().replace(/[ \t]/g, "");
  if (!closer || ((key === "case" || key === "until") && startsBash(p, from))) return undefined;
  // A sub may have any name, and `Done` is no keyword of Gambas.
  const calls = p.text[to] === "(" || (key === "done" && p.isGambas);
  const isVariable = p.isDeclared(key) && p.match(/[[!]|[ \t]*(?:&\/|[/\\^%])=/y, to);
  return (calls && p.definesSub(key)) || isVariable ? undefined : closer;
}

/** One open block: reads its parts up to each word that divides or closes it. */
export class Block {
  /** `span` is the opening word; `closer` is spelt as a message should show it. */
  constructor(
    private readonly p: Parser,
    private readonly span: Span,
    private readonly closer: string,
  ) {
    p.state.closers.push(closer);
  }

  /** Reads the rest of a line of the block's own. A fault in it leaves the block open. */
  header<T>(parse: () => T): T | undefined {
    return this.p.recover(() => {
      const result = parse();
      if (!this.p.accept(";") && this.p.peek().kind !== "end") this.p.unexpected();
      return result;
    });
  }

  /** Statements, and which of `endings` came after them. */
  until(...endings: string[]): [body: Statement[], ending: string] {
    const { p } = this;
    const body = p.having({ inline: false }, () => parseBody(p));
    const ending = peekCloser(p);
    if (ending !== undefined && endings.includes(ending)) {
      p.skipBlanks();
      p.take(CLOSER);
      return [body, ending];
    }
    const message = `'${p.written(this.span)}' has no matching '${this.closer}'`;
    if (p.atEnd) p.unfinished(message, this.span);
    this.close();
    return p.failAt(message, this.span);
  }

  close(): void {
    this.p.state.closers.pop();
  }

  /** The statements of a block that has one part. */
  body(...endings: string[]): Statement[] {
    const [body] = this.until(...endings);
    this.close();
    return body;
  }
}

/** Stands in for what a faulty line should have had. The program will not run. */
function missing(p: Parser): Expression {
  return literal("Null", "", p.span(p.pos));
}

/** A condition, whose parts `And If` or `Or If` may join. */
function parseCondition(p: Parser): Expression {
  let left = parseExpression(p);
  for (let count = 0; p.peek().key === "and" || p.peek().key === "or"; count++) {
    if (count >= 1000) p.refuse("A condition has more than 1000 parts");
    const operator = p.next().key === "and" ? "and if" : "or if";
    p.expect("If");
    p.continueLine();
    const right = parseExpression(p);
    left = { kind: "binary", operator, left, right, start: left.start, end: right.end };
  }
  return left;
}

function parseInlineIf(p: Parser, start: number, condition: Expression): Statement {
  return p.having({ inline: true }, () => {
    const branches = [{ condition, body: parseList(p) }];
    const otherwise = p.accept("else") ? parseList(p) : [];
    return { kind: "if", branches, otherwise, ...p.since(start) };
  });
}

/** A line whose `Then` has a statement after it. */
const INLINE_IF = /(?:(?!:;).)*\bthen[ \t]+(?!:;)[^' \t\n#]/iy;

function parseIfHead(p: Parser): Expression {
  const condition = parseCondition(p);
  if (!p.accept("then") && p.peek().kind !== "end") p.expected("'Then'");
  return condition;
}

function parseIf(p: Parser, start: number): Statement {
  const opener = p.since(start);
  // A faulty condition must still open a block, unless the line is complete in itself.
  let condition = p.match(INLINE_IF)
    ? parseIfHead(p)
    : p.recover(() => parseIfHead(p)) ?? missing(p);
  if (p.peek().kind !== "end") return parseInlineIf(p, start, condition);
  const block = new Block(p, opener, "Endif");
  const branches: Branch[] = [];
  while (true) {
    const [body, ending] = block.until("endif", "else", "elseif");
    branches.push({ condition, body });
    if (ending === "elseif") condition = block.header(() => parseIfHead(p)) ?? missing(p);
    else {
      const otherwise = ending === "else" ? block.until("endif")[0] : [];
      block.close();
      return { kind: "if", branches, otherwise, ...p.since(start) };
    }
  }
}

function parseCaseTests(p: Parser): CaseTest[] {
  const tests: CaseTest[] = [];
  const like = p.accept("like");
  do {
    p.continueLine();
    const value = p.peek().key === "to" ? undefined : parseExpression(p);
    if (value && p.peek().key !== "to") tests.push({ kind: like ? "like" : "equal", value });
    else {
      p.next();
      // A range may be open, so only a number on the next line is taken for its end.
      const open = (atStatementEnd(p) && !p.match(/[ \t]*\n\s*-?\d+[ \t]*[,'\n]/y)) ||
        p.peek().key === ",";
      tests.push({ kind: "range", from: value, to: open ? undefined : parseExpression(p) });
    }
  } while (p.accept(","));
  return tests;
}

function parseSelect(p: Parser, start: number): Statement {
  const block = new Block(p, p.since(start), "End Select");
  const value = block.header(() => (p.accept("case"), parseExpression(p))) ?? missing(p);
  const endings = ["case", "caseelse", "default", "endselect"];
  let [body, ending] = block.until(...endings);
  if (body.length > 0) p.recover(() => p.failAt("Expected 'Case'", body[0]));
  const cases: Case[] = [];
  while (ending !== "endselect") {
    const tests = ending === "case" ? block.header(() => parseCaseTests(p)) : undefined;
    [body, ending] = block.until(...endings);
    cases.push({ tests, body });
  }
  block.close();
  return { kind: "select", value, cases, ...p.since(start) };
}

function parseLoopVariable(p: Parser, target: Expression): LoopVariable {
  if (target.kind !== "name" || !p.accept("as")) return { target };
  p.declare(target.name);
  return { target, type: parseType(p) };
}

function parseForHead(p: Parser) {
  if (p.accept("each")) {
    const first = parseExpression(p);
    if (atStatementEnd(p)) return { kind: "each", items: first } as const;
    const variable = parseLoopVariable(p, first);
    p.expect("In");
    return { kind: "each", variable, items: parseExpression(p) } as const;
  }
  const variable = parseLoopVariable(p, parsePostfix(p));
  if (p.accept("in")) return { kind: "each", variable, items: parseExpression(p) } as const;
  p.expect("=");
  const from = parseExpression(p);
  const down = p.accept("downto");
  if (!down) p.expect("To");
  const to = parseExpression(p);
  const step = p.accept("step") ? parseExpression(p) : undefined;
  return { kind: "for", variable, from, to, step, down } as const;
}

function parseFor(p: Parser, start: number): Statement {
  const block = new Block(p, p.since(start), "Next");
  const head = block.header(() => parseForHead(p)) ?? { kind: "block" };
  const body = block.body("next");
  return { ...head, body, ...p.since(start) };
}

function parseLoopTest(p: Parser): LoopTest | undefined {
  const until = p.accept("until");
  return until || p.accept("while") ? { until, condition: parseCondition(p) } : undefined;
}

function parseDo(p: Parser, start: number): Statement {
  const block = new Block(p, p.since(start), "Loop or done");
  const before = block.header(() => parseLoopTest(p));
  const [body, ending] = block.until("loop", "done");
  block.close();
  const after = ending === "done"
    ? { until: true, condition: literal("Boolean", "true", p.span(p.pos)) }
    : parseLoopTest(p);
  return { kind: "loop", before, after, body, ...p.since(start) };
}

function plainBlock(closer: string): StatementParser {
  return (p, start) => {
    const block = new Block(p, p.since(start), closer);
    // After a blank, `(` may also start a group of commands.
    const hasArguments = closer === "End" && p.match(/\(|[ \t]+\((?:\d|(?:"[^"\n]*"|\$?\w+),)/y);
    const args = hasArguments ? block.header(() => parseArguments(p).args) : undefined;
    return { kind: "block", args, body: block.body(closer.toLowerCase()), ...p.since(start) };
  };
}

/** `compile NAME` … `end compile` passes the lines between to the built-in command. */
function parseCompile(p: Parser, start: number): Statement {
  const name = p.take(/[ \t]+(?:"([^"\n]+)"|([^\s"']+))/y) ?? p.expected("a name for the script");
  const head = p.since(start);
  endLine(p);
  const text = p.take(/([^]*?)(?<=^|:;)[ \t]*end[ \t]+compile\b/imy);
  if (!text) {
    p.state.closers.push("end compile");
    p.unfinished("'compile' has no matching 'end compile'", head);
  }
  const args = [name[1] ?? name[2], text[1]].map((item) => ({
    value: literal("String", item, head),
  }));
  const callee: Expression = { kind: "name", name: "compile", ...head };
  const value: Expression = { kind: "call", callee, args, spread: false, ...head };
  return { kind: "evaluate", value, ...head };
}

export const BLOCK_STATEMENTS: Readonly<Record<string, StatementParser>> = {
  "{": plainBlock("}"),
  begin: plainBlock("End"),
  compile: parseCompile,
  do: parseDo,
  for: parseFor,
  if: parseIf,
  lambda: plainBlock("End"),
  repeat(p, start) {
    const body = new Block(p, p.since(start), "Until").body("until");
    const after = { until: true, condition: parseCondition(p) };
    return { kind: "loop", after, body, ...p.since(start) };
  },
  select: parseSelect,
  while(p, start) {
    const block = new Block(p, p.since(start), "Wend");
    const before = { until: false, condition: block.header(() => parseCondition(p)) ?? missing(p) };
    return { kind: "loop", before, body: block.body("wend"), ...p.since(start) };
  },
  with(p, start) {
    const block = new Block(p, p.since(start), "End With");
    const object = block.header(() => parseExpression(p)) ?? missing(p);
    const body = block.body("endwith");
    // `With x = New T` assigns first.
    if (object.kind !== "binary" || object.operator !== "=") {
      return { kind: "with", object, body, ...p.since(start) };
    }
    const span = p.since(start);
    const assignment: Statement = {
      kind: "assign",
      target: object.left,
      value: object.right,
      ...span,
    };
    const inner: Statement = { kind: "with", object: object.left, body, ...span };
    return { kind: "block", body: [assignment, inner], ...span };
  },
};
