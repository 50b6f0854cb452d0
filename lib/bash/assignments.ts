// Reads the variables that a bash file sets, without running any of it.
import type { Bytes } from "../os/bytes.ts";
import { unescapeC } from "../syntax/c_escapes.ts";

export interface Assignment {
  readonly value: Bytes;
  readonly line: number;
  /** False if the value holds something that only running could expand. That part is as written. */
  readonly literal: boolean;
}

export interface Assignments {
  readonly variables: ReadonlyMap<string, Assignment>;
  /** Where the statements stand that are not assignments. */
  readonly otherLines: readonly number[];
}

const DECLARERS: ReadonlySet<string> = new Set(["export", "declare", "typeset", "readonly"]);

/** Variables that refer to each other can double a value on each line. */
const LONGEST_VALUE = 1 << 16;

class Reader implements Assignments {
  readonly variables = new Map<string, Assignment>();
  readonly otherLines: number[] = [];
  private at = 0;
  private line = 1;
  private literal = true;

  constructor(private readonly text: Bytes, private readonly known: ReadonlyMap<string, Bytes>) {
    while (this.at < text.length) {
      if (!this.take(/[ \t\n;&|()<>]+|#[^\n]*|\\\n/y)) this.statement();
    }
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) {
      this.at = pattern.lastIndex;
      this.line += match[0].split("\n").length - 1;
    }
    return match;
  }

  private unclosed(what: string, line = this.line): never {
    throw new Error(`line ${line}: ${what} is never closed`);
  }

  private statement(): void {
    const start = this.line;
    const found: [string, Assignment][] = [];
    let command: Bytes | undefined;
    do {
      const line = this.line;
      const target = this.take(/([A-Za-z_]\w*)(\+?)=/y);
      this.literal = !/[(~]/.test(this.text[this.at] ?? "");
      const word = this.word();
      if (!target) command ??= word;
      else {
        const value = (target[2] ? this.valueOf(target[1]) ?? "" : "") + word;
        found.push([target[1], { value, line, literal: this.literal }]);
      }
      this.take(/(?:[ \t]|\\\n)*/y);
    } while (this.take(/(?=[^\n;&|()<>#])/y));
    if (command !== undefined && !DECLARERS.has(command)) this.otherLines.push(start);
    else for (const [name, assignment] of found) this.variables.set(name, assignment);
  }

  private word(): Bytes {
    let word = "";
    for (let part; (part = this.part()) !== undefined;) word = this.bounded(word + part);
    return word;
  }

  private bounded(value: Bytes): Bytes {
    if (value.length <= LONGEST_VALUE) return value;
    throw new Error(`line ${this.line}: a value is longer than ${LONGEST_VALUE} bytes`);
  }

  private part(): Bytes | undefined {
    if (this.take(/'/y)) return (this.take(/([^']*)'/y) ?? this.unclosed("a quote"))[1];
    if (this.take(/\$'/y)) {
      const [, body] = this.take(/((?:[^'\\]|\\[^])*)'/y) ?? this.unclosed("a quote");
      return unescapeC(body).split("\0")[0];
    }
    if (this.take(/\$?"/y)) return this.doubleQuoted();
    return this.take(/\\(?:\n|([^]?))/y)?.[0].replace(/^\\\n?/, "") ?? this.expansion() ??
      this.take(/[^ \t\n;&|()<>'"\\$`]+/y)?.[0];
  }

  private doubleQuoted(): Bytes {
    const line = this.line;
    let value = "";
    while (!this.take(/"/y)) {
      const part = this.take(/\\[\n$`"\\]/y)?.[0].replace(/^\\\n?/, "") ?? this.expansion() ??
        this.take(/\\|[^"\\$`]+/y)?.[0];
      value = this.bounded(value + (part ?? this.unclosed("a quote", line)));
    }
    return value;
  }

  private valueOf(name: string): Bytes | undefined {
    const earlier = this.variables.get(name);
    if (earlier?.literal === false) this.literal = false;
    return earlier?.value ?? this.known.get(name);
  }

  /** What starts with `$` or a backtick, if that is next. */
  private expansion(): Bytes | undefined {
    const variable = this.take(/\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/y);
    const value = variable ? this.valueOf(variable[1] ?? variable[2]) : undefined;
    if (value !== undefined) return value;
    const written = variable?.[0] ?? this.bracketed() ?? this.take(/`[^`]*`|`|\$[\d$!?#@*-]/y)?.[0];
    if (written === undefined) return this.take(/\$/y)?.[0];
    this.literal = false;
    return written;
  }

  /** The text of a `$(…)` or a `${…}`. */
  private bracketed(): Bytes | undefined {
    const [start, line] = [this.at, this.line];
    const opening = this.take(/\$([({])/y);
    if (!opening) return undefined;
    const closer = opening[1] === "(" ? ")" : "}";
    for (let depth = 1; depth > 0;) {
      const [piece] = this.take(/\\[^]|'[^']*'|"(?:[^"\\]|\\[^])*"|[^]/y) ??
        this.unclosed(opening[0], line);
      if (piece === opening[1]) depth++;
      if (piece === closer) depth--;
    }
    return this.text.slice(start, this.at);
  }
}

/** `$name` expands if the file has set it or it is in `known`. Throws for an unclosed quote. */
export function readAssignments(text: Bytes, known: ReadonlyMap<string, Bytes>): Assignments {
  return new Reader(text, known);
}
