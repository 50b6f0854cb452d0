// Commands that only bash can read go to it whole. docs/bash.md gives the rules.
import type { Bytes } from "../os/bytes.ts";
import { arithmeticEnd, skipBash } from "./bash_scanner.ts";
import type { Parser } from "./parser.ts";
import type { Statement } from "./tree.ts";

const STRING = /"(?:[^"\\]|\\[^])*"|(?<![\w'])'[^'\n]*'/g;

/** How much is looked at to tell bash from gsh: of the line itself, and of those after it. */
const LOOK_AHEAD = { line: 20_000, after: 1000 };

const KEYWORDS = ["for", "select", "while", "until", "if", "case", "function", "let"];

/** bash's own commands, which gsh lacks. */
const BUILT_INS =
  "builtin compgen complete declare getopts hash mapfile readarray readonly shift shopt typeset"
    .split(" ");

/** The arguments with which one of gsh's commands acts on bash's state. */
const BASH_FORMS = new Map([
  ["bind", /^(?:-m +\S+ +)?-[xXlpPsSvVqu]\b/],
  ["export", /^-[fn]/],
  ["printf", /^-v/],
  ["unset", /^(?:-[fn]|\S*\[)/],
]);

/** A quick first look, which spares most lines the rest. */
const SUSPECT = new RegExp(
  String.raw`(?:${[...KEYWORDS, ...BUILT_INS, ...BASH_FORMS.keys()].join("|")})(?![^\s;&|()])|` +
    String.raw`\[\[\s|\(\(|[\w:.+-]+[ \t]*\([ \t]*\)\s*[{(]|\w+(?:=\(|\+=|\[)`,
  "y",
);

/** The first command line from here, with its strings emptied, and the first word after it. */
function firstLine(p: Parser): [line: Bytes, next: Bytes] {
  const end = Math.min(p.lineEnd(), p.pos + LOOK_AHEAD.line) + LOOK_AHEAD.after;
  const text = p.text.slice(p.pos, end).replace(STRING, '""')
    .replace(/[ \t]['#] .*|^[ \t]*#.*/gm, "")
    .replace(/(\\|&&|\|)[ \t]*\n/g, "$1 ")
    // Here `:;` is bash's empty command, and not gsh's separator.
    .replace(/((?:\b(?:while|until|if)|\|\||&&)[ \t]+):;/g, "$1: ;");
  const [, line, next] = /^(.*)\s*(\w*)/.exec(text)!;
  return [`${line.split(":;")[0]}\n`, line.includes(":;") ? "" : next];
}

/** gsh has `Do` too, so with `do` on the next line it is the condition that tells. */
function isCommandCondition(p: Parser, condition: Bytes): boolean {
  if (/^true\s*$/.test(condition)) return !/\bwend\b/i.test(p.text.slice(p.pos));
  const word = /^([a-z_][\w-]*)(?=\s+(?![<>=+*&]|and\b|or\b)|\s*$)/.exec(condition)?.[1];
  if (word) return word !== "not" && !p.isDeclared(word);
  return /^(?:\[\[? |\(\(|! |:\s|[A-Z_]+=|[.~]*\/)/.test(condition);
}

function isCompound(p: Parser, line: Bytes, next: Bytes): boolean {
  const [, keyword, rest] = /^(\w*)[ \t]*([^]*)/.exec(line)!;
  const hasDo = /;[ \t]*do\s/.test(rest);
  switch (keyword) {
    case "for":
    case "select": {
      const name = /^(\w+)(?:[ \t]+in\b|\s*$)/.exec(rest)?.[1];
      return hasDo || /^\(\(/.test(rest) && keyword === "for" ||
        (next === "do" && name !== undefined && !p.isDeclared(name));
    }
    case "while":
      return hasDo || (/^(?:IFS=\S*[ \t]+)?read[ \t]+[-\w]/.test(rest) && !p.isDeclared("read")) ||
        (next === "do" && isCommandCondition(p, rest));
    case "until":
      return hasDo || (!p.state.closers.includes("Until") && isCommandCondition(p, rest));
    case "if":
      return /;[ \t]*then\s/.test(rest) || next === "then" || /^\[\[? [^,]* \]\]?;?\s*$/.test(rest);
    case "case":
      return /^(?:\S+|\S*[$`].*?)[ \t]+in\s/.test(rest) || /^\S+\s*$/.test(rest) && next === "in";
    case "function":
      return p.match(/function[ \t]+[\w:.+-]+[ \t]*(?:\([ \t]*\))?\s*\{\s/y) !== null;
    default:
      return false;
  }
}

/** `name() {`. With the brace on the next line, it may also be a call and then a group. */
function definesFunction(p: Parser): boolean {
  const [, name, gap] = p.match(/([\w:.+-]+)[ \t]*\([ \t]*\)(\s*)(?:\{\s|\([ \n])/y) ?? [];
  return name !== undefined && !(gap.includes("\n") && isCallable(p, name));
}

function isCallable(p: Parser, name: Bytes): boolean {
  return p.isSub(name) || p.vocabulary.isFunction(name) || p.alias(name) !== undefined;
}

/** `count+=1` and `row[0]=1` with an unknown name are more likely slips in Gambas. */
function assignsInBash(p: Parser, line: Bytes): boolean {
  const [, name, subscript] = /^([A-Za-z_]\w*)(?:=\(|\+=[("$:]|(\[[^\]]*\]\+?=))/.exec(line) ??
    /^let +"?([A-Za-z_]\w*)(?:"|[-+*/]=|\+\+|--|=)/.exec(line) ?? /^let +("")/.exec(line) ?? [];
  if (name === undefined || p.isDeclared(name)) return false;
  if (!subscript) return true;
  return p.vocabulary.isBashVariable(name) ||
    new RegExp(`\\b${name}=\\(|\\b(?:declare|typeset) .*\\b${name}\\b`).test(p.source.text);
}

function isBuiltIn(p: Parser, line: Bytes): boolean {
  const [, name, rest] = /^(\w*)[ \t]*([^]*)/.exec(line)!;
  // In a class, a bare name may be an inherited method.
  const isStatement = /^(?:[-+*/&]?=|\()/.test(rest) || (p.state.inClass && rest === "\n");
  const isBashs = BUILT_INS.includes(name) ? !isStatement : BASH_FORMS.get(name)?.test(rest);
  return isBashs === true && !p.isSub(name) && !p.isDeclared(name) && !p.alias(name);
}

/** Whether what is next can only be bash. */
export function startsBash(p: Parser, at: number = p.pos): boolean {
  const { pos } = p;
  p.pos = at;
  const isBash = isAtBash(p);
  p.pos = pos;
  return isBash;
}

function isAtBash(p: Parser): boolean {
  if (p.isGambas || !p.match(SUSPECT)) return false;
  if (p.sees("[[")) return true;
  if (p.sees("((")) return !p.text.slice(p.pos, arithmeticEnd(p.text, p.pos) ?? 0).match(/^$|;/);
  if (definesFunction(p)) return true;
  const [line, next] = firstLine(p);
  return isCompound(p, line, next) || assignsInBash(p, line) || isBuiltIn(p, line);
}

export function parseBash(p: Parser): Statement | undefined {
  if (!isAtBash(p)) return undefined;
  p.widen();
  const [start, from] = [p.offset, p.pos];
  p.reading("bash", () => skipBash(p));
  const text = p.text.slice(from, p.pos).replace(/(?<![\\ \t])[ \t]+$/, "");
  return { kind: "bash", text, ...p.since(start) };
}
