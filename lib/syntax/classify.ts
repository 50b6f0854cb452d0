// Decides whether a line is a Gambas statement or a command. docs/commands.md gives the rules.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { refuseBashHabit } from "./bash_habits.ts";
import { BLOCK_STATEMENTS } from "./blocks.ts";
import { declarationStatements } from "./declarations.ts";
import { MAY_BE_PROGRAM } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import {
  ASSIGNMENTS,
  atStatementEnd,
  parseAssignment,
  SIMPLE_STATEMENTS,
  type StatementParser,
} from "./statements.ts";
import { SYSTEM_STATEMENTS } from "./system_statements.ts";
import { type Expression, type ExpressionOf, type Statement, walk } from "./tree.ts";

let table: Map<string, StatementParser> | undefined;

/** Made at first use, because the modules that it draws on import each other. */
function parserFor(keyword: string): StatementParser | undefined {
  table ??= new Map(Object.entries({
    ...SIMPLE_STATEMENTS,
    ...SYSTEM_STATEMENTS,
    ...BLOCK_STATEMENTS,
    ...declarationStatements(),
  }));
  return table.get(keyword);
}

const SEARCH_PATHS = ["scriptpath", "subspath", "classpath", "structpath"];
const NOT_IN_GAMBAS = ["begin", "include", "lambda", "module"];
const OBJECT_KEYWORDS = ["me", "super", "last"];

function parseKeywordStatement(p: Parser): Statement {
  const start = p.offset;
  return parserFor(p.next().key)!(p, start);
}

/** Tries a reading of this line alone, which must use all of the statement. */
function attemptStatement(p: Parser, parse: () => Statement | undefined): Statement | undefined {
  return p.attempt(() => {
    const statement = parse();
    return atStatementEnd(p) ? statement : undefined;
  });
}

const CLAUSE = /[ \t](?:(?:to|for|wait|next|event|from|input|as)\b|#)/i;

/** `sleep 5 & $pid = $!` and `mkdir $HOME/bin` parse as Gambas, but only by accident. */
function isAccident(keyword: string, { operator }: ExpressionOf<"binary">): boolean {
  const isPause = keyword === "sleep" || keyword === "wait";
  return (isPause ? ["&", "=", "<", ">"] : ["/", "-", "*", "=", "<", ">"]).includes(operator);
}

/** Whether a statement has something that only Gambas would write, and no word it would not. */
function looksLikeGambas(p: Parser, keyword: string, statement: Statement): boolean {
  const words = p.written(statement).replace(/"(?:[^"\\]|\\.)*"|\$\(.*\)|`.*`/g, "");
  let gambas = CLAUSE.test(words);
  // In `kill {pid}` the braces are a command's, though Gambas too allows them around a name.
  // In `mkdir logs .cache` the dot starts a word.
  let foreign = /\{\w+\}|[\w)\]][ \t]+[.!]/.test(
    words.replace(/^\w+|\b(?:to|for|wait|from|as)\b/gi, ","),
  );
  const ignored = new Set<unknown>();
  walk(statement, (found) => {
    const node = found as unknown as Expression;
    if (ignored.has(node)) return;
    // Commands have `$(…)` and `"#{…}"` too, so what is inside them tells nothing.
    if (node.kind === "output" || node.kind === "status" || node.kind === "template") {
      walk(node, (inner) => ignored.add(inner));
    }
    if (node.kind === "call" && node.callee.kind === "name") ignored.add(node.callee);
    if (node.kind === "name" && p.isDeclared(node.name)) gambas = true;
    else if (node.kind === "name") {
      foreign ||= !node.name.startsWith("$") && !p.isClass(node.name);
    }
    if (node.kind === "operation" && node.args[0]?.kind === "binary") {
      foreign ||= isAccident(keyword, node.args[0]);
    }
    gambas ||= node.kind === "call" || node.kind === "array" || node.kind === "with" ||
      (node.kind === "binary" && (node.operator === "&" || node.operator === "&/"));
    foreign ||= node.kind === "with" && !p.isInWith;
  });
  return gambas && !foreign;
}

/** A keyword that is also the name of a program, as `mkdir` is. */
function parseAmbiguous(p: Parser): Statement | undefined {
  const { key, text } = p.peek();
  if (p.isGambas) {
    const statement = attemptStatement(p, () => parseKeywordStatement(p));
    if (statement) return statement;
  }
  const statement = attemptStatement(p, () => {
    // `exec ["a",` may go on to the next line, but `sleep 1 &` may not.
    const continuesLines = !p.match(/.*&[ \t]*$/my);
    const parsed = p.having({ continuesLines }, () => parseKeywordStatement(p));
    return looksLikeGambas(p, key, parsed) ? parsed : undefined;
  });
  if (text !== "kill" || statement?.kind !== "evaluate" || statement.value.kind !== "operation") {
    return statement;
  }
  return {
    kind: "kill",
    value: statement.value.args[0],
    start: statement.start,
    end: statement.end,
  };
}

function startsKeywordStatement(p: Parser): boolean {
  const { key, text, to } = p.peek();
  if (!parserFor(key)) return false;
  const next = p.text[to] ?? "\n";
  const after = p.tokenFrom(to);
  if (key === "?" || key === "??") return true;
  if (next === "(" && p.definesSub(key)) return false;
  if (key === "{") return " \t\n:".includes(next) && !p.match(/\{[ \t]*[\w$]+\(/y);
  // `link-check`, `do/it` and `Error.Raise` only begin with a keyword.
  if (/[./:]/.test(next) && after.kind !== "end") return false;
  if (next === "-" && !/\d/.test(p.text[to + 1] ?? "")) return false;
  if (Object.hasOwn(ASSIGNMENTS, after.key) || ("[!".includes(next) && p.isDeclared(key))) {
    return false;
  }
  if (p.isGambas && NOT_IN_GAMBAS.includes(key) && p.definesSub(key)) return false;
  if (key === "let") return next !== "(";
  if (key === "export") {
    const isHeading = (p.isGambas || p.state.inClass) && !p.state.inSub;
    return isHeading || (after.kind === "end" && text !== key);
  }
  return key !== "compile" || (!p.isGambas && after.key !== "(" && !p.isDeclared(key));
}

const SETTING = /[A-Z_][A-Z\d_]*=[^\s"([]*[ \t]+[A-Za-z./]/y;

/** A statement that starts with a variable, a class or a call. */
function parseNamed(p: Parser): Statement | undefined {
  const { key, text, to } = p.peek();
  const next = p.text[to] ?? "\n";
  const assigns = Object.hasOwn(ASSIGNMENTS, p.tokenFrom(to).key);
  const reaches = ".[(!".includes(next);
  if (next === "(" && !p.isDeclared(key) && hasAlias(p, text, true)) return undefined;
  const isKnown = key.startsWith("$") || p.isDeclared(key) || OBJECT_KEYWORDS.includes(key);
  // `LANG=C sort` is a command, even where `lang` is declared.
  if (isKnown && p.match(SETTING)) return attemptStatement(p, () => parseAssignment(p));
  if (next === "(" || (isKnown && (reaches || assigns))) return parseAssignment(p);
  if (assigns && SEARCH_PATHS.includes(key)) return parseSearchPath(p);
  if (reaches && p.isClass(text)) return parseAssignment(p);
  if (hasSpacedSuffix(p, isKnown)) return attemptPlainly(p);
  if (p.isGambas || p.state.inClass) {
    // A bare name may be a sub or a program; the compiler knows which.
    const isBare = p.tokenFrom(to).kind === "end" || p.match(/[ \t]*(?:[|;)`]|&[&|])/y, to);
    if (isBare && !(p.isGambas && p.definesSub(key))) return undefined;
    return attemptStatement(p, () => parseAssignment(p));
  }
  // What can only be meant as Gambas gets Gambas's error, which names the unknown variable.
  if (!(reaches || (assigns && next === " ")) || p.isCommand(text)) return undefined;
  return attemptPlainly(p);
}

/** `Total (4, 5)` and `names [0] = "a"`, in a script. */
function hasSpacedSuffix(p: Parser, isKnown: boolean): boolean {
  const { text, to } = p.peek();
  const { key, from } = p.tokenFrom(to);
  if (
    from === to || p.isGambas || p.state.inClass || !["(", "[", "."].includes(key) || p.alias(text)
  ) return false;
  return isKnown || (key === "(" && (p.isSub(text) || p.vocabulary.isFunction(text)));
}

/** An assignment, or a call with brackets: the statements that no command looks like. */
function attemptPlainly(p: Parser): Statement | undefined {
  return attemptStatement(p, () => {
    const statement = parseAssignment(p);
    return statement.kind === "assign" || p.text[p.pos - 1] === ")" ? statement : undefined;
  });
}

/** `{Step} += 1`. In `{editor} notes` the braces give a command its name. */
function parseBraced(p: Parser, name: Bytes, to: number): Statement | undefined {
  const isStatement = ".[(!".includes(p.text[to] ?? " ") ||
    Object.hasOwn(ASSIGNMENTS, p.tokenFrom(to).key) || (p.definesSub(name) && !p.isDeclared(name));
  return isStatement ? attemptStatement(p, () => parseAssignment(p)) : undefined;
}

function hasAlias(p: Parser, name: Bytes, parameters: boolean): boolean {
  return p.alias(name)?.parameters === parameters;
}

function parseSearchPath(p: Parser): Statement {
  const statement = parseAssignment(p) as Statement & { kind: "assign" };
  const target = statement.target as Expression & { kind: "name" };
  return { ...statement, target: { ...target, name: `$${lowerCase(target.name)}` } };
}

/** `bin/x` and `.venv.d/run`, but not `x/=2`. */
const PATH = /[\w.+-]*\/(?!=)/y;
const LABEL = /(?:([A-Za-z_][\w?]*)|\{(\w+)\})([ \t]*):(?=[ \t]*(?:$|'|:;))/my;

/** `(a).Method()` and `[a, b].Method()`, which in a script would be commands. */
export function parseOnValue(p: Parser): Statement | undefined {
  if (!p.isGambas || !p.match(/[([].*[)\]]\.[A-Za-z_]/y)) return undefined;
  return attemptStatement(p, () => parseAssignment(p));
}

/** The statement that is next, or undefined if what is next is a command. */
export function parseStatement(p: Parser): Statement | undefined {
  p.skipBlanks();
  const start = p.offset;
  const label = p.match(LABEL);
  // In a script, `echo :` is a command.
  if (label && (label[3] === "" || (p.isGambas && !p.isCommand(label[1] ?? "")))) {
    p.pos += label[0].length;
    return { kind: "label", name: label[1] ?? label[2], ...p.since(start) };
  }
  if (p.match(PATH)) return undefined;
  refuseBashHabit(p);
  const { kind, key, text } = p.peek();
  if (startsKeywordStatement(p)) {
    if (!MAY_BE_PROGRAM.has(key)) return parseKeywordStatement(p);
    if (text === "kill" || p.vocabulary.isProgram(text)) return parseAmbiguous(p);
    // `move a b` can only mean the user's own sub.
    const parse = () => parseKeywordStatement(p);
    return !p.isGambas && p.isSub(key) ? attemptStatement(p, parse) : parse();
  }
  if (kind === "name") return parseNamed(p);
  if (p.match(/@\$?\w+\(|\.(?:[A-Za-z_]\w*(?![\w/-])|\[)/y)) return parseAssignment(p);
  if (key === "!" && p.isInWith) return attemptPlainly(p);
  const braced = p.match(/\{([\w$?]+)\}/y);
  return braced ? parseBraced(p, braced[1], p.pos + braced[0].length) : undefined;
}
