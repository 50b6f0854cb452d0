import type { Bytes } from "../os/bytes.ts";
import type { Parser } from "./parser.ts";

const ALIAS_NAME = /[^ \t\n|&;<>()'"`$\\=]+/y;
const NEXT_WORD = /[ \t]+([\w.+-]+)(?![^ \t\n|&;<>)])/y;

/** Splits `(a, b)` at the commas outside brackets and quotes. Gives the end too. */
function splitArguments(p: Parser, open: number): [args: Bytes[], end: number] {
  const args: Bytes[] = [];
  let from = open + 1;
  let depth = 0;
  for (let at = from; at < p.text.length && p.text[at] !== "\n"; at++) {
    const char = p.text[at];
    const quoted = p.match(/"(?:[^"\\\n]|\\.)*"|'[^'\n]*'/y, at);
    if (quoted) at += quoted[0].length - 1;
    else if ("([{".includes(char)) depth++;
    else if (depth > 0) depth -= Number(")]}".includes(char));
    else if (char === "," || char === ")") {
      args.push(p.text.slice(from, at).replace(/^[ \t]+/, ""));
      if (char === ")") return [args, at + 1];
      from = at + 1;
    }
  }
  return p.fail("The arguments of this alias have no closing ')'", open);
}

/** Replaces the alias that is next, if one is, by its text. */
export function expandAlias(p: Parser): boolean {
  const name = p.match(ALIAS_NAME)?.[0];
  const alias = name && !p.isWithinAlias(name) ? p.alias(name) : undefined;
  if (!name || !alias) return false;
  let end = p.pos + name.length;
  let { text } = alias;
  if (alias.parameters) {
    let args: Bytes[] = [];
    if (p.text[end] === "(") [args, end] = splitArguments(p, end);
    text = text.replace(/(?<![<>&])&(?:(\d)|\{(\d+)\})/g, (_, a, b) => args[(a ?? b) - 1] ?? "");
  } else if (/['"`$\\=]/.test(p.text[end] ?? "")) return false;
  else if (text.endsWith(" ")) {
    // As in bash, `alias sudo='sudo '` lets the next word be an alias too.
    const [whole = "", word = ""] = p.match(NEXT_WORD, end) ?? [];
    const next = p.alias(word);
    if (next && !next.parameters) [text, end] = [text + next.text, end + whole.length];
  }
  p.spend(text.length + 1);
  p.expand(name, end, text);
  return true;
}
