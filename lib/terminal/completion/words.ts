// Reads an unfinished command line, for the word that Tab is to complete.
import type { Bytes } from "../../os/bytes.ts";
import { type Candidate, type Completion, distinct } from "./candidates.ts";

type Quote = "" | "'" | '"';

/** A word of an unfinished line, which the parser would refuse. */
export class Word {
  /** As it was typed. */
  typed: Bytes = "";
  /** Without its quoting. */
  value: Bytes = "";
  /** The quotation that is open at its end. */
  quote: Quote = "";
  /** For each length of `value`: how much had been typed by then, and in which quotation. */
  readonly #marks: [length: number, quote: Quote][] = [[0, ""]];

  /** Reads the word that starts at an offset. */
  constructor(line: Bytes, start: number) {
    let at = start;
    while (at < line.length && (this.quote !== "" || !" \t\n;&|()<>`".includes(line[at]))) {
      const byte = line[at++];
      if (this.quote === "" && (byte === '"' || byte === "'")) this.quote = byte;
      else if (byte === this.quote) this.quote = "";
      else if (byte !== "\\" || !this.#escapes(line[at])) this.#add(byte, at - start);
      else if (at < line.length) this.#add(line[at++], at - start);
    }
    this.typed = line.slice(start, at);
  }

  /** Offers names in the place of `value` from an offset on. */
  complete(from: number, candidates: readonly Candidate[]): Completion {
    const { quote } = this;
    const [length, before] = this.#marks[from];
    const opening = before === quote ? "" : before + quote;
    const guardsTilde = from === 0 && quote === "" && !this.typed.startsWith("~");
    const closed = ({ name, ending }: Candidate) => ({
      name,
      ending: ending === " " ? `${quote} ` : ending,
    });
    return {
      typed: this.typed.slice(length),
      stem: this.value.slice(from),
      candidates: distinct(candidates).map(closed),
      spell: (name) =>
        opening + (guardsTilde && name.startsWith("~") ? "\\" : "") + escaped(name, quote),
    };
  }

  #escapes(next: Bytes | undefined): boolean {
    return this.quote === "" || (this.quote === '"' && '$`"\\'.includes(next ?? ""));
  }

  #add(byte: Bytes, length: number): void {
    this.value += byte;
    this.#marks.push([length, this.quote]);
  }
}

function escaped(name: Bytes, quote: Quote): Bytes {
  if (quote === "'") return name.replaceAll("'", "'\\''");
  if (quote === '"') return name.replace(/[$`"\\]/g, "\\$&").replaceAll("#{", '#""{');
  return name.replace(/[ \t!"#$&'()*;<>?[\\\]`{|}]/g, "\\$&").replaceAll("\n", "'\n'");
}

/** The simple command or statement in which a line ends. */
export interface Phrase {
  /** All of it, as it was typed. */
  readonly text: Bytes;
  /** The finished words, without redirections and leading assignments. */
  readonly words: readonly Word[];
  /** The word at the end, which may be empty. */
  readonly last: Word;
  /** Whether `last` is the target of a redirection. */
  readonly isTarget: boolean;
}

const OPERATOR = /&?>>?&?|<+&?|\|[<>]?|[;&`\n()]|[ \t]/y;

export function lastPhrase(line: Bytes): Phrase {
  let phrase = { start: 0, words: [] as Word[] };
  const outer: typeof phrase[] = [];
  let isTarget = false;
  for (let at = 0;;) {
    OPERATOR.lastIndex = at;
    const operator = OPERATOR.exec(line)?.[0];
    const word = operator === undefined ? new Word(line, at) : undefined;
    const previous = line[at - 1] ?? "";
    at += operator?.length ?? word!.typed.length;
    const { start, words } = phrase;
    if (word && at === line.length) return { text: line.slice(start), words, last: word, isTarget };
    if (word) {
      if (/^(then|else)$/i.test(word.typed)) phrase = { start: at, words: [] };
      else if (!isTarget && !isPrefix(word, words)) words.push(word);
      isTarget = false;
    } else if (operator === "(") {
      outer.push(phrase);
      if (previous === "$") phrase = { start: at, words: [] };
    } else if (operator === ")") phrase = outer.pop() ?? phrase;
    else if (/^&?[<>]/.test(operator!)) isTarget = true;
    else if (endsPhrase(operator!, line.slice(at), previous)) phrase = { start: at, words: [] };
  }
}

/** A lone `&` between blanks more often joins strings than it starts a job with a command after it. */
function endsPhrase(operator: Bytes, rest: Bytes, previous: Bytes): boolean {
  return operator === "&" ? previous === "&" || rest.startsWith("&") : !" \t".includes(operator);
}

/** `NAME=value` and `{` come before a command's name. */
function isPrefix({ typed }: Word, words: readonly Word[]): boolean {
  return words.length === 0 && /^(\w+=|\{$)/.test(typed);
}
