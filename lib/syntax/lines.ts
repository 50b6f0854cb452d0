// Lines: statements and commands, joined by pipes, `&&`, `||`, `;` and `&`.
import { expandAlias } from "./aliases.ts";
import { parseBash } from "./bash_compound.ts";
import { peekCloser } from "./blocks.ts";
import { parseOnValue, parseStatement } from "./classify.ts";
import { atReadCommand, parseCommand, parseRedirections, readHereDocument } from "./commands.ts";
import { atIncludeDirective, parseKeywordless } from "./declarations.ts";
import type { Parser } from "./parser.ts";
import { parseDirective } from "./preprocessor.ts";
import type { Link, Stage } from "./command_tree.ts";
import type { Expression, Statement } from "./tree.ts";
import { atComment } from "./words.ts";

function atTerminator(p: Parser): boolean {
  return p.terminator !== "" && p.sees(p.terminator);
}

/** Moves past any comment and the end of the line, and then its here-documents. */
export function endLine(p: Parser): void {
  p.skipBlanks();
  if (p.skip(":;")) return;
  if (p.char === "'" || p.char === "#") p.reading("comment", () => p.pos = p.lineEnd());
  if (!p.skip("\n") && !p.atEnd) p.unexpected();
  p.leaveExpansion();
  for (const pending of p.pendingTexts.splice(0)) {
    p.reading("document", () => readHereDocument(p, pending));
  }
  for (const [name, alias] of p.pendingAliases.splice(0)) p.state.aliases.set(name, alias);
}

function atLineEnd(p: Parser): boolean {
  p.skipBlanks();
  return p.atEnd || p.char === "\n" || p.sees(":;") || p.char === "'" || atComment(p);
}

/** Moves to the next line after a final `|` or `&&`. */
function continueCommand(p: Parser): void {
  const operator = p.span(p.pos - 1);
  while (p.skipBlanks(), p.atEnd || p.char === "\n" || atComment(p)) {
    if (p.atEnd) p.unfinished("Expected a command after this", operator);
    endLine(p);
  }
}

/** The commands inside brackets or backticks, from after the opening one. */
export function parseEnclosed(p: Parser, terminator: string, start: number): Statement[] {
  const opening = p.since(start);
  p.state.closers.push(terminator);
  const body = p.having({ terminator, inline: false, continuesLines: true }, () => parseBody(p));
  if (p.atEnd) p.unfinished(`This has no closing ${terminator}`, opening);
  p.state.closers.pop();
  if (!p.skip(terminator)) p.unexpected();
  return body;
}

export function parseSubstitution(
  p: Parser,
  kind: "output" | "status",
  terminator: string,
  start: number,
): Expression {
  return { kind, body: parseEnclosed(p, terminator, start), ...p.since(start) };
}

function parseStage(p: Parser): Stage {
  p.skipBlanks();
  const start = p.offset;
  const bash = parseBash(p);
  if (bash) return { kind: "block", subshell: false, body: [bash], redirections: [] };
  const onValue = parseOnValue(p);
  if (!onValue && p.skip("(")) {
    const body = parseEnclosed(p, ")", start);
    return { kind: "block", subshell: true, body, redirections: parseRedirections(p) };
  }
  const statement = onValue ??
    (atReadCommand(p) ? undefined : parseKeywordless(p) ?? parseStatement(p));
  if (statement) {
    return {
      kind: "block",
      subshell: false,
      body: [statement],
      redirections: parseRedirections(p),
    };
  }
  if (expandAlias(p)) return p.nested(() => parseStage(p));
  return p.reading("command", () => parseCommand(p));
}

/** `a |> b |> c` or `a |< b |< c` */
function parseFitting(p: Parser, kind: "tee" | "join", parsePart: (p: Parser) => Stage): Stage {
  const hub = parsePart(p);
  const branches: { stage: Stage; errors: boolean }[] = [];
  for (let found; p.skipBlanks(), found = p.take(kind === "tee" ? /(&?)\|>/y : /(&?)\|</y);) {
    continueCommand(p);
    branches.push({ stage: parsePart(p), errors: found[1] === "&" });
  }
  return branches.length === 0 ? hub : { kind, hub, branches };
}

function parsePipe(p: Parser): Stage {
  const stages: Stage[] = [];
  while (true) {
    const stage = parseFitting(p, "join", parseStage);
    stages.push(stage);
    const pipe = p.take(/&\|(?![|<>])|\|(?![|<>])&?/y);
    if (!pipe) return stages.length === 1 ? stage : { kind: "pipe", stages };
    if (pipe[0] !== "|" && "redirections" in stage) {
      stage.redirections.push({ kind: "duplicate", fd: 2, to: 1 });
    }
    continueCommand(p);
  }
}

function pipeline(p: Parser, start: number, stage: Stage): Statement {
  const span = p.since(start);
  const text = p.written(span).replace(/(?<![ \t])[ \t]+$/, "");
  return { kind: "pipeline", stage, text, background: false, start, end: start + text.length };
}

/** A pipeline, or a statement that stands alone. */
function parsePipeline(p: Parser): Statement {
  const start = p.offset;
  const stage = parseFitting(p, "tee", parsePipe);
  const isPlain = stage.kind === "block" && !stage.subshell && stage.redirections.length === 0;
  return isPlain ? stage.body[0] : pipeline(p, start, stage);
}

/** Pipelines joined by `&&` and `||`. */
export function parseChain(p: Parser): Statement {
  return p.nested(() => {
    const start = p.offset;
    const links: Link[] = [];
    let operator: Link["operator"];
    do {
      if (operator) continueCommand(p);
      const negated = p.take(/[ \t]*![ \t]+/y) !== null;
      links.push({ operator, negated, statement: parsePipeline(p) });
    } while ((operator = p.take(/[ \t]*(&&|\|\|)/y)?.[1] as Link["operator"]));
    if (links.length === 1 && !links[0].negated) return links[0].statement;
    return { kind: "chain", links, ...p.since(start) };
  });
}

function inBackground(p: Parser, statement: Statement): Statement {
  if (statement.kind === "pipeline") return { ...statement, background: true };
  const stage: Stage = { kind: "block", subshell: false, body: [statement], redirections: [] };
  const { start, end } = statement;
  return { kind: "pipeline", stage, text: p.written(statement), background: true, start, end };
}

/** Chains separated by `;` and `&`, up to the end of the line. */
export function parseList(p: Parser): Statement[] {
  const list: Statement[] = [];
  while (true) {
    const chain = parseChain(p);
    p.skipBlanks();
    const separator = p.take(/;|&/y)?.[0];
    list.push(separator === "&" ? inBackground(p, chain) : chain);
    p.skipBlanks();
    const isQuotedWord = p.char === "'" && !atComment(p);
    if (!separator || (atLineEnd(p) && !isQuotedWord) || atTerminator(p) || peekCloser(p)) {
      return list;
    }
  }
}

function parseLine(p: Parser): Statement[] {
  const list = parseList(p);
  if (!atLineEnd(p) && !atTerminator(p) && !peekCloser(p)) p.unexpected();
  return list;
}

/** Lines, up to the end of the text or a word that ends a block. */
export function parseBody(p: Parser): Statement[] {
  const body: Statement[] = [];
  while (true) {
    p.skipBlanks();
    if (p.atEnd || atTerminator(p) || peekCloser(p)) return body;
    if (p.char === "#" && p.recover(() => parseDirective(p))) continue;
    if (atLineEnd(p) && !atIncludeDirective(p)) endLine(p);
    else for (const statement of p.recover(() => parseLine(p)) ?? []) body.push(statement);
  }
}

/** A whole source. */
export function parseWhole(p: Parser): Statement[] {
  let body = parseBody(p);
  while (!p.atEnd) {
    p.recover(() => p.fail(`'${p.peek().text}' closes no block here`, p.pos, p.peek().to));
    body = body.concat(parseBody(p));
  }
  endLine(p);
  if (p.conditionals.length > 0) p.unfinished("'#If' has no matching '#Endif'", p.conditionals[0]);
  return body;
}
