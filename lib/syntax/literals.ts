import type { Bytes } from "../os/bytes.ts";
import { parseExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import type { Span } from "./source.ts";
import type { Expression, LiteralType } from "./tree.ts";

export function literal(type: LiteralType, text: Bytes | number, span: Span): Expression {
  return { kind: "literal", type, text: String(text), start: span.start, end: span.end };
}

function integer(value: bigint, span: Span): Expression {
  if (BigInt.asIntN(32, value) === value) return literal("Integer", String(value), span);
  return literal(BigInt.asIntN(64, value) === value ? "Long" : "Float", String(value), span);
}

/** A decimal number. Its sign is part of it, so that -2147483648 is an Integer. */
export function parseNumber(p: Parser, from: number, sign: "" | "-"): Expression {
  const text = sign + p.next().text;
  if (p.match(/[A-Za-z_]/y)) p.fail("A number cannot run into a name", from, p.pos + 1);
  if (!Number.isFinite(Number(text))) p.fail("This number is too large", from, p.pos);
  if (/[.eE]/.test(text)) return literal("Float", Number(text), p.span(from));
  return integer(BigInt(text), p.span(from));
}

const BASED = /&(?:[Xx]([01]+)|[Oo]([0-7]+)|[Hh]?([\da-fA-F]+))(&?)(?!\w)/y;

/** `&HFF`, `&X101`, `&O17`. All 16 or 32 bits written out make a signed number, unless `&` follows. */
export function parseBasedNumber(p: Parser): Expression | undefined {
  p.skipBlanks();
  const from = p.pos;
  const [, binary, octal, hex, unsigned] = p.take(BASED) ?? [];
  if (!binary && !octal && !hex) return undefined;
  const value = BigInt(binary ? `0b${binary}` : octal ? `0o${octal}` : `0x${hex}`);
  if (value >> 64n) p.fail("This number is too large", from, p.pos);
  const width = binary?.length ?? (hex ? hex.length * 4 : 0);
  const signed = !unsigned && (width === 16 || width === 32);
  return integer(BigInt.asIntN(signed ? width : 64, value), p.span(from));
}

const ESCAPES: Record<string, string> = {
  "n": "\n",
  "t": "\t",
  "r": "\r",
  "b": "\b",
  "v": "\v",
  "f": "\f",
  "e": "\x1b",
  "0": "\0",
  '"': '"',
  "'": "'",
  "\\": "\\",
  "#": "#",
};

function parseEscape(p: Parser): Bytes {
  const hex = p.take(/\\x([\da-fA-F]{2})/y);
  if (hex) return String.fromCharCode(parseInt(hex[1], 16));
  const escaped = ESCAPES[p.text[p.pos + 1]];
  if (escaped === undefined) {
    p.fail("Unknown escape in a string; a backslash is written \\\\", p.pos, p.pos + 2);
  }
  p.pos += 2;
  return escaped;
}

/** `#{expression}`, from its start. */
export function parseInterpolation(p: Parser): Expression {
  p.pos += 2;
  const value = parseExpression(p);
  p.expect("}");
  return value;
}

/** A string that starts the next line and is no command with arguments. */
const STRING_BELOW = /[ \t]*\n[ \t]*(?="((?:[^"\\\n]|\\.)*)"[ \t]*(?:$|[,)\]';]|&\/?[ \t]*\S))/my;

/** Moves past the opening quote of a string that joins the one just read. */
function takeNextString(p: Parser): boolean {
  if (p.take(p.isGambas ? /[ \t\n]*"/y : /[ \t]*"/y)) return true;
  const below = p.continuesLines && p.pendingTexts.length === 0 && p.match(STRING_BELOW);
  // Outside a Gambas program, a line may be a command's name in quotes.
  if (!below || /^[$`#]|^\S*\//.test(below[1]) || p.isCommand(below[1])) return false;
  p.pos += below[0].length + 1;
  return true;
}

/** A Gambas string, from just after its opening quote. Strings that follow it join it. */
export function parseString(p: Parser, joins = true): Expression {
  const from = p.pos - 1;
  const parts: Expression[] = [];
  let text = "";
  while (true) {
    text += p.take(/[^"\\#\n]*/y)![0];
    if (p.char === "\\") text += parseEscape(p);
    else if (p.sees("#{") && !p.isGambas) {
      parts.push(literal("String", text, p.span(from)), parseInterpolation(p));
      text = "";
    } else if (p.skip("#")) text += "#";
    else if (!p.skip('"')) p.fail("This string has no closing quote", from, p.pos);
    else if (!joins || !takeNextString(p)) break;
  }
  const last = literal("String", text, p.span(from));
  return parts.length === 0 ? last : { kind: "template", parts: [...parts, last], ...p.span(from) };
}
