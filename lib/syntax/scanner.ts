import { type Bytes, toText } from "../os/bytes.ts";
import { type Source, SourceError, type Span } from "./source.ts";

/** A Gambas token. Command lines are read by the character instead, from the same position. */
export interface Token {
  /** A `quote` is only the start of a string. `end` is the end of a line or a statement. */
  readonly kind: "name" | "number" | "quote" | "symbol" | "end";
  readonly text: Bytes;
  /** The text in lower case, to compare with keywords and symbols. */
  readonly key: Bytes;
  readonly from: number;
  readonly to: number;
}

/** A name may hold `?`, but in `Then? 1` that is `Print`. */
const NAME = /\$[?#$!@*]|(?:then|else)(?=\?)|(?:[a-z_]|\$(?=\w))[\w$?]*@?/iy;
const NUMBER = /\d+(?:\.(?!\.)\d*)?(?:[eE][-+]?\d+)?/y;
const SYMBOL = /\.\.\.|&\/=|&\|[<>]|&&|\|[|<>&]|<[>=]|[=>]=|&[/=]|[-+*/\\^%]=|;;|\?\?|\$[("{]|[^]/y;

const IN_GAMBAS: Record<string, string> = { "!=": "<>", "&&": "And", "||": "Or" };

/** No quotation or backslash carries it on to the next line. */
const PLAIN_LINE = /^(?:[^'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")*$/;

/** How much of the source is kept in view after the alias in such a line. */
const LOOK_AHEAD = 1000;

/** A position to come back to. */
export interface Mark {
  readonly text: Bytes;
  readonly pos: number;
  readonly shift: number;
  readonly expansion: Expansion | undefined;
}

/** Text that aliases have put at the front of the input. */
interface Expansion {
  /** Where in the source the outermost alias was used. */
  readonly span: Span;
  /** The aliases, each with the position at which its text ends. */
  readonly active: readonly { readonly name: Bytes; readonly until: number }[];
}

/** Reads a source by the character or by the token. */
export class Scanner {
  text: Bytes;
  pos = 0;
  /** In a Gambas program a final `\` divides, and `#` starts no comment. */
  isGambas = false;
  /** Added to `pos` to give an offset in the program. */
  private shift: number;
  private expansion: Expansion | undefined;
  private token: Token | undefined;
  private tokenAt = -1;

  constructor(readonly source: Source, readonly base: number) {
    this.text = source.text;
    this.shift = base;
  }

  get char(): string {
    return this.text[this.pos] ?? "";
  }

  get atEnd(): boolean {
    return this.pos >= this.text.length;
  }

  /** What a sticky pattern matches here, without moving. */
  match(pattern: RegExp, at: number = this.pos): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  /** Moves past what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null {
    const found = this.match(pattern);
    if (found) this.pos += found[0].length;
    return found;
  }

  sees(text: string): boolean {
    return this.text.startsWith(text, this.pos);
  }

  skip(text: string): boolean {
    const found = this.sees(text);
    if (found) this.pos += text.length;
    return found;
  }

  skipBlanks(): void {
    this.pos = this.afterBlanks(this.pos);
  }

  private afterBlanks(at: number): number {
    for (;; at++) {
      const char = this.text[at];
      if (char === "\\" && this.text[at + 1] === "\n" && !this.isGambas) at++;
      else if (char !== " " && char !== "\t" && char !== "\r" && char !== "\f") return at;
    }
  }

  lineEnd(at: number = this.pos): number {
    const end = this.text.indexOf("\n", at);
    return end === -1 ? this.text.length : end;
  }

  peek(): Token {
    if (this.tokenAt !== this.pos) {
      this.token = this.tokenFrom(this.pos);
      this.tokenAt = this.pos;
    }
    return this.token!;
  }

  tokenFrom(at: number): Token {
    const from = this.afterBlanks(at);
    const make = (kind: Token["kind"], text: Bytes): Token => (
      { kind, text, key: text.toLowerCase(), from, to: from + text.length }
    );
    const [char, next] = [this.text[from], this.text[from + 1] ?? "\n"];
    if (char === undefined || char === "\n" || char === "'" || (char === ":" && next === ";")) {
      return make("end", "");
    }
    if (char === "#" && !this.isGambas && from > at && " \t\n#".includes(next)) {
      return make("end", "");
    }
    if (char === '"') return make("quote", char);
    const name = this.match(NAME, from);
    if (name) return make("name", name[0]);
    const number = this.match(NUMBER, from);
    return number ? make("number", number[0]) : make("symbol", this.match(SYMBOL, from)![0]);
  }

  next(): Token {
    const token = this.peek();
    this.pos = token.to;
    return token;
  }

  /** Moves past a keyword or symbol, given in lower case, if it is next. */
  accept(key: string): boolean {
    const found = this.peek().key === key;
    if (found) this.next();
    return found;
  }

  expect(spelling: string): void {
    if (!this.accept(spelling.toLowerCase())) this.expected(`'${spelling}'`);
  }

  expected(what: string): never {
    const token = this.peek();
    return this.fail(`Expected ${what}, found ${this.describe(token)}`, token.from, token.to);
  }

  unexpected(): never {
    const token = this.peek();
    return this.fail(`Unexpected ${this.describe(token)}`, token.from, token.to);
  }

  private describe({ kind, text, from }: Token): Bytes {
    if (kind === "end") return "end of line";
    if (kind === "quote") return "string";
    if (text < " ") return `control character ${text.charCodeAt(0)}`;
    const foreign = this.match(/!=|&&|\|\|/y, from)?.[0];
    if (foreign) return `'${foreign}' (in an expression, write ${IN_GAMBAS[foreign]})`;
    if (text < "\x80") return `'${text}'`;
    const character = toText(this.text.slice(from, from + 4)).codePointAt(0)!;
    return `character U+${character.toString(16).toUpperCase().padStart(4, "0")}`;
  }

  /** The span from a position to another, or to here. Within an alias it is the alias's use. */
  span(from: number, to: number = this.pos): Span {
    const expanded = this.expansion?.active[0].until ?? 0;
    return {
      start: from < expanded ? this.expansion!.span.start : from + this.shift,
      end: to <= expanded && expanded > 0 ? this.expansion!.span.end : to + this.shift,
    };
  }

  /** The offset in the program of the next token, which stays right when aliases are expanded. */
  get offset(): number {
    return this.span(this.afterBlanks(this.pos)).start;
  }

  /** The span from an `offset` to here. */
  since(start: number): Span {
    return { start, end: Math.max(start, this.span(this.pos).end) };
  }

  /** The source as it was written, before any alias. */
  written({ start, end }: Span): Bytes {
    return this.source.text.slice(start - this.base, end - this.base);
  }

  fail(message: Bytes, from: number = this.pos, to: number = from + 1): never {
    return this.failAt(message, this.span(from, to));
  }

  failAt(message: Bytes, { start, end }: Span, incomplete = false): never {
    const place = { source: this.source, start: start - this.base, end: end - this.base };
    throw new SourceError(message, place, incomplete);
  }

  mark(): Mark {
    return { text: this.text, pos: this.pos, shift: this.shift, expansion: this.expansion };
  }

  reset(mark: Mark): void {
    ({ text: this.text, pos: this.pos, shift: this.shift, expansion: this.expansion } = mark);
    this.tokenAt = -1;
  }

  /** Whether the text here came from that alias. */
  isWithinAlias(name: Bytes): boolean {
    return this.expansion?.active.some((use) => use.name === name && this.pos < use.until) ?? false;
  }

  /** Replaces the text from here to `to` with an alias's text. What is behind is dropped. */
  expand(name: Bytes, to: number, replacement: Bytes): void {
    const moved = replacement.length - to;
    const outer = (this.expansion?.active ?? []).filter(({ until }) => this.pos < until)
      .map((use) => ({ ...use, until: Math.max(use.until, to) + moved }));
    const span = this.span(this.pos, to);
    // To copy all the rest for each alias would take quadratic time and memory.
    const line = replacement + this.text.slice(to, this.lineEnd(to));
    const isPlain = line.length < LOOK_AHEAD && PLAIN_LINE.test(line);
    const written = Math.max(to, outer[0] ? outer[0].until - moved : 0);
    const from = written + this.shift - this.base;
    const end = isPlain ? this.source.text.indexOf("\n", from + LOOK_AHEAD) + 1 : 0;
    this.reset({
      text: replacement + this.text.slice(to, written) +
        this.source.text.slice(from, end || undefined),
      pos: 0,
      shift: this.shift - moved,
      expansion: { span, active: [...outer, { name, until: replacement.length }] },
    });
  }

  /** Brings all the rest of the source into view, for text that is read by other rules. */
  widen(): void {
    if (this.expansion) {
      this.text += this.source.text.slice(this.text.length + this.shift - this.base);
    }
  }

  /** At the start of a line, goes back to the source itself if the aliases have been read. */
  leaveExpansion(): void {
    if (!this.expansion || this.pos < this.expansion.active[0].until) return;
    const { source, base } = this;
    this.reset({
      text: source.text,
      pos: this.pos + this.shift - base,
      shift: base,
      expansion: undefined,
    });
  }
}
