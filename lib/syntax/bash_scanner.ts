// Finds where a piece of bash ends. It knows quoting and nesting, and leaves the grammar to bash.
import type { Bytes } from "../os/bytes.ts";
import type { Parser } from "./parser.ts";

const CLOSERS: Readonly<Record<string, string>> = {
  "if": "fi",
  "for": "done",
  "select": "done",
  "while": "done",
  "until": "done",
  "case": "esac",
  "{": "}",
  "[[": "]]",
};

/** After these a command starts, as it does after an operator. */
const BEFORE_COMMAND = ["if", "then", "elif", "else", "while", "until", "do", "{", "!", "time"];

const OPERATOR = /;;&?|;&|&&|\|[|&]?|&>>?|[;&]|<<<|<<-?|[<>][&|]?/y;

/** `((` is arithmetic only if its inner bracket closes right before the outer one. */
export function arithmeticEnd(text: Bytes, start: number): number | undefined {
  if (!text.startsWith("((", start)) return undefined;
  for (let at = start + 2, depth = 0; at < text.length && at < start + 2000; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")" && depth-- === 0) return text[at + 1] === ")" ? at + 2 : undefined;
  }
}

class BashScanner {
  /** The here-documents whose texts start on the next line. */
  readonly #delimiters: RegExp[] = [];

  constructor(private readonly p: Parser, private readonly start: number) {}

  /** One command and the rest of its pipeline. */
  pipeline(): void {
    this.#list(undefined);
  }

  #unfinished(closer: string, message = `This has no closing '${closer}'`): never {
    this.p.state.closers.push(closer);
    return this.p.unfinished(message, this.p.span(this.start));
  }

  /** gsh goes on after the pipeline, unless the text of a here-document is still to come. */
  #atPipelineEnd(): boolean {
    const { p } = this;
    if (this.#delimiters.length > 0) return false;
    if (p.match(/[\n;)#]|&(?!>)|\|\||:;|$/y) || p.char === p.terminator) return true;
    return p.inline && p.match(/else(?![^ \t\n])/iy) !== null;
  }

  /** Commands up to `closer`, or else to the end of one pipeline. */
  #list(closer: string | undefined): void {
    const { p } = this;
    const { closers } = p.state;
    // In a `case`, words are patterns until the next `)`.
    let atCommand = closer === undefined || ["fi", "done", "}", ")"].includes(closer);
    let inPatterns = closer === "esac";
    let needsMore = false;
    if (closer) closers.push(closer);
    while (true) {
      p.skipBlanks();
      if (!closer && !needsMore && this.#atPipelineEnd()) return;
      if (p.atEnd) {
        this.#unfinished(closer ? closers.pop()! : this.#delimiters.length ? "EOF" : "}");
      }
      const operator = p.match(/[<>]\(/y) ? undefined : p.take(OPERATOR)?.[0];
      if (operator?.startsWith("<<") && operator !== "<<<") this.#hereDocument(operator);
      else if (operator) {
        atCommand = !/[<>]/.test(operator);
        inPatterns ||= closer === "esac" && /^;[;&]/.test(operator);
        needsMore = /^(?:\||&&)/.test(operator);
      } else if (p.char === "#") p.pos = p.lineEnd();
      else if (p.char === "\n") {
        const hadDocuments = this.#skipDocuments();
        if (hadDocuments && !closer && !needsMore) return;
        p.skip("\n");
        atCommand = true;
      } else if (p.skip(")")) {
        if (closer === ")") break;
        [atCommand, inPatterns] = [true, false];
      } else if (p.take(/\([ \t]*\)/y)) [atCommand, needsMore] = [true, true];
      else if (p.char === "(") {
        if (inPatterns) p.pos++;
        else this.#brackets();
        needsMore = false;
      } else {
        const word = this.#word();
        const isReserved = atCommand && !inPatterns && closer !== "]]";
        if (word === closer && (atCommand || inPatterns || closer === "]]")) break;
        needsMore = isReserved && word === "function";
        if (needsMore) p.take(/[ \t]+[^\s(]+/y);
        else if (isReserved && Object.hasOwn(CLOSERS, word)) this.#compound(word);
        else {atCommand = isReserved && BEFORE_COMMAND.includes(word) ||
            word === "do" && closer === "done";}
      }
    }
    closers.pop();
  }

  #compound(opener: string): void {
    const { p } = this;
    // The name of a loop's variable may be a reserved word.
    if (opener === "for" || opener === "select") p.take(/[ \t]+\w+/y);
    p.nested(() => this.#list(CLOSERS[opener]));
  }

  /** From `(` to its `)`. */
  #brackets(): void {
    const { p } = this;
    const end = arithmeticEnd(p.text, p.pos);
    p.pos = end ?? p.pos + 1;
    if (end === undefined) p.nested(() => this.#list(")"));
  }

  #word(): Bytes {
    const { p } = this;
    const from = p.pos;
    while (true) {
      p.take(/(?:[^ \t\n|&;<>()'"`$\\]|\\[^]?)+/y);
      const isList = p.char === "(" && p.text[p.pos - 1] === "=";
      if (isList) this.#upTo(")", "(");
      else if (p.match(/(?<=[?*+@!])\((?!\))/y) && p.pos > from) this.#upTo(")", "(");
      else if (p.take(/[<>](?=\()/y)) this.#brackets();
      else if (p.char === "`" && p.terminator === "`" || !this.#quotation(false)) break;
    }
    // Whatever cannot start a word is for bash to refuse.
    if (p.pos === from) p.pos++;
    return p.text.slice(from, p.pos);
  }

  /** Moves past a quotation or an expansion, if one is next. */
  #quotation(inQuotes: boolean): boolean {
    const { p } = this;
    if (
      p.take(
        inQuotes ? /`(?:[^`\\]|\\[^])*`/y : /'[^']*'|\$'(?:[^'\\]|\\[^])*'|`(?:[^`\\]|\\[^])*`/y,
      )
    ) {
      return true;
    }
    if (p.char === "`" || (!inQuotes && p.match(/\$?'/y))) this.#unclosedQuote();
    if (p.char === '"') this.#upTo('"');
    else if (!p.skip("$")) return false;
    else if (p.char === "(") this.#brackets();
    else if (p.char === "{") this.#upTo("}", undefined, inQuotes);
    else p.take(/[#$]/y);
    return true;
  }

  #unclosedQuote(): never {
    return this.p.unfinished("This string has no closing quote", this.p.span(this.p.pos - 1));
  }

  /** From an opening character past its closing one. */
  #upTo(closing: string, opening?: string, inQuotes = closing === '"'): void {
    const { p } = this;
    p.pos++;
    p.nested(() => {
      while (!p.skip(closing)) {
        if (p.atEnd) closing === '"' ? this.#unclosedQuote() : this.#unfinished(closing);
        if (p.char === opening) this.#upTo(closing, opening);
        else if (opening && p.match(/(?<=\s)#/y)) p.pos = p.lineEnd();
        else if (!this.#quotation(inQuotes)) p.take(/\\?[^]/y);
      }
    });
  }

  #hereDocument(operator: string): void {
    this.p.skipBlanks();
    const word = RegExp.escape(this.#word().replace(/['"\\]/g, ""));
    this.#delimiters.push(
      new RegExp(`\\n${operator === "<<-" ? "\\t*" : ""}${word}(?=\\n|$)`, "g"),
    );
  }

  /** From the end of a line to the end of its last here-document. */
  #skipDocuments(): boolean {
    const { p } = this;
    const delimiters = this.#delimiters.splice(0);
    for (const delimiter of delimiters) {
      if (!p.match(delimiter)) this.#unfinished("EOF", "This here-document has no line to end it");
      p.pos = delimiter.lastIndex;
    }
    return delimiters.length > 0;
  }
}

/** Moves past a bash command and the rest of its pipeline. */
export function skipBash(p: Parser): void {
  new BashScanner(p, p.pos).pipeline();
}
