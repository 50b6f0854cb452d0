// Colours for a line, from what the parser makes of it.
import { builtinNamed } from "../builtins/index.ts";
import { expandTilde } from "../exec/words/tilde.ts";
import type { Bytes } from "../os/bytes.ts";
import { isMethodPath } from "../plugins/path.ts";
import type { Shell } from "../shell/shell.ts";
import type { Word } from "../syntax/command_tree.ts";
import { KEYWORDS } from "../syntax/keywords.ts";
import { parseWhole } from "../syntax/lines.ts";
import { Parser, ParseState, type Piece, type Vocabulary } from "../syntax/parser.ts";
import type { Token } from "../syntax/scanner.ts";
import { SourceError } from "../syntax/source.ts";
import { literalText } from "../syntax/words.ts";
import { canOnlyBeFolder, folderNamed } from "./fallback.ts";

/** What a stretch of a line is. `name` is a Gambas name, and `unknown` a command that is missing. */
export type Role =
  | "plain"
  | "command"
  | "unknown"
  | "keyword"
  | "name"
  | "variable"
  | "number"
  | "string"
  | "comment"
  | "error";

interface Note {
  role: Role;
  readonly start: number;
  end: number;
}

/** Parsing more than this at each key would be felt, in bytes. */
const LONGEST_TEXT = 20_000;

const IS_KEYWORD = new Set(
  [...KEYWORDS, "?", "??", "Elseif", "Shl", "Shr"].map((word) => word.toLowerCase()),
);
const GAMBAS_STRING = /"(?:#\{[^}\n]*\}|[^"\\\n]|\\.)*"?/y;

/** How a part of a word starts that is quoted, or that stands for a value. */
const QUOTED = /\$?['"]/y;
const VALUE = /\$[^ \t]|#\{|`|\{\$?[A-Za-z_]\w*[}.[(]/y;

/** In bash's own text: a string, a variable, or a reserved word. */
const BASH_TOKEN =
  /"(?:[^"\\]|\\.)*"?|'[^']*'?|\$\w+|\$\{[^}]*\}|(?<![^\s;(])(if|then|elif|else|fi|for|select|in|while|until|do|done|case|esac|function|\[\[|\]\])(?![^\s;)])/g;

/** The parser, noting what it takes each stretch for. A later note lies over an earlier one. */
class NotingParser extends Parser {
  readonly notes: Note[] = [];
  /** The end of the latest alias. What is read from its text has no place in the line. */
  #aliasEnd = 0;

  constructor(text: Bytes, state: ParseState, private readonly isKnown: (name: Bytes) => boolean) {
    super({ name: "", text }, state);
  }

  override peek(): Token {
    const token = super.peek();
    const to = token.kind === "quote"
      ? token.from + this.match(GAMBAS_STRING, token.from)![0].length
      : token.to;
    const role = this.#roleOfToken(token);
    if (role) this.#note(role, token.from, to);
    return token;
  }

  override reading<T>(piece: Piece, parse: () => T): T {
    const role = this.#roleOfPiece(piece);
    const note = role && this.#note(role, this.pos, this.pos);
    if (!note) return parse();
    try {
      const result = parse();
      note.end = this.span(this.pos).end;
      if (piece === "bash") this.#noteBash(note);
      if (piece === "name") note.role = this.#roleOfName(result as Word);
      return result;
    } catch (error) {
      if (error instanceof SourceError && error.incomplete) note.end = this.source.text.length;
      if (piece === "bash") this.#noteBash(note);
      throw error;
    }
  }

  override attempt<T>(parse: () => T | undefined): T | undefined {
    const { length } = this.notes;
    const result = super.attempt(parse);
    if (result === undefined) this.notes.length = length;
    return result;
  }

  override expand(name: Bytes, to: number, replacement: Bytes): void {
    this.#note("command", this.pos, this.pos + name.length);
    this.#aliasEnd = this.span(this.pos, to).end;
    super.expand(name, to, replacement);
  }

  #note(role: Role, from: number, to: number): Note | undefined {
    const note = { role, ...this.span(from, to) };
    if (note.start < this.#aliasEnd) return undefined;
    this.notes.push(note);
    return note;
  }

  #noteBash({ start, end }: Note): void {
    for (
      const { 0: text, 1: keyword, index } of this.source.text.slice(start, end).matchAll(
        BASH_TOKEN,
      )
    ) {
      const role = keyword ? "keyword" : text.startsWith("$") ? "variable" : "string";
      this.notes.push({ role, start: start + index, end: start + index + text.length });
    }
  }

  #roleOfToken({ kind, key, from }: Token): Role | undefined {
    if (kind === "quote") return "string";
    if (kind === "number") return "number";
    if (IS_KEYWORD.has(key) && !this.isDeclared(key) && !/[.!]/.test(this.text[from - 1] ?? "")) {
      return "keyword";
    }
    if (kind === "name") return key.startsWith("$") ? "variable" : "name";
  }

  #roleOfPiece(piece: Piece): Role | undefined {
    if (piece === "comment") return "comment";
    if (piece === "document") return "string";
    if (piece !== "part") return "plain";
    if (this.match(QUOTED)) return "string";
    if (this.match(VALUE)) return "variable";
  }

  /** Only running the line would tell what `$tool` or `bin/*` names. */
  #roleOfName(word: Word): Role {
    const name = literalText(word);
    if (name === undefined) return "plain";
    if (this.definesSub(name) || this.isKnown(name)) return "command";
    return /[*?[{]/.test(name) ? "plain" : "unknown";
  }
}

/** Remembers the answers, since each key asks again and `PATH` may be slow. */
function remembering(ask: (name: Bytes) => boolean): (name: Bytes) => boolean {
  const answers = new Map<Bytes, boolean>();
  return (name) => answers.get(name) ?? answers.set(name, ask(name)).get(name)!;
}

/** Serves one prompt. It only asks after names: nothing is compiled, included or run. */
export class Highlighter {
  readonly #vocabulary: Vocabulary;
  readonly #isKnown: (name: Bytes) => boolean;

  constructor(shell: Pick<Shell, "vocabulary" | "linker" | "variables">) {
    const { vocabulary, linker } = shell;
    const isProgram = remembering(vocabulary.isProgram);
    this.#vocabulary = { ...vocabulary, isProgram, include: (name) => ({ name, text: "" }) };
    this.#isKnown = remembering((name) =>
      [":", "time"].includes(name) || isMethodPath(name) || builtinNamed(name) !== undefined ||
      vocabulary.isSub(name) || isProgram(expandTilde(name)) ||
      linker.findScript(name) !== undefined || folderNamed(shell, expandTilde(name)) !== undefined
    );
  }

  /** The role of each byte of a line, which follows the `earlier` lines of its block. */
  roles(earlier: Bytes, line: Bytes): Role[] {
    const text = `${earlier}${line}\n`;
    const roles = new Array<Role>(line.length).fill("plain");
    if (text.length > LONGEST_TEXT) return roles;
    if (earlier === "" && canOnlyBeFolder(line, this.#vocabulary)) return roles.fill("command");
    const inLine = (offset: number) => Math.max(offset - earlier.length, 0);
    for (const { role, start, end } of this.#notes(text)) {
      roles.fill(role, inLine(start), inLine(end));
    }
    return roles;
  }

  #notes(text: Bytes): Note[] {
    const state = new ParseState(this.#vocabulary, false);
    const parser = new NotingParser(text, state, this.#isKnown);
    try {
      parseWhole(parser);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      state.errors.push(error);
    }
    const mistakes = state.errors
      .filter(({ incomplete, message }) => !incomplete && !message.includes("no closing"));
    return parser.notes.concat(mistakes.map(({ place }) => ({ ...place, role: "error" })));
  }
}
