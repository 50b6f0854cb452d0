import type { Bytes } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { GbError } from "../../runtime/errors.ts";
import { compilePattern, type Pattern, PcreError, subjectBuffer } from "./pcre.ts";
import { substitute } from "../text/subst.ts";
import { characterEnd } from "../text/utf8.ts";

/** PCRE2's own values, but for `Greedy`, which only `Replace` reads. */
const CONSTANTS = {
  Anchored: -2147483648,
  BadMagic: -31,
  BadOption: -34,
  BadUTF8: -3,
  BadUTF8Offset: -36,
  Callout: -37,
  Caseless: 8,
  DollarEndOnly: 16,
  DotAll: 32,
  Extended: 128,
  Extra: -2147483647,
  Greedy: -2147483648,
  MatchLimit: -47,
  MultiLine: 1024,
  NoAutoCapture: 8192,
  NoMatch: -1,
  NoMemory: -48,
  NoSubstring: -49,
  NoUTF8Check: 1073741824,
  NotBOL: 1,
  NotEOL: 2,
  NotEmpty: 4,
  Null: -51,
  UTF8: 524288,
  Ungreedy: 262144,
  UnknownNode: -44,
};

function compile(source: Bytes, options: number): Pattern {
  if (source === "") throw new GbError("No pattern provided");
  return compilePattern(source, options);
}

/** The `Match` operator. As in Gambas, an empty text and an empty pattern match only each other. */
export function match(text: Bytes, pattern: Bytes, compileOptions = 0, execOptions = 0): boolean {
  if (text === "" || pattern === "") return text === pattern;
  return compile(pattern, compileOptions).run(subjectBuffer(text), text.length, execOptions) > 0;
}

/** Each search sees only the text after the last match, and is lazy unless it is `Greedy`. */
function replace(text: Bytes, source: Bytes, template: Bytes, options = 0, execOptions = 0): Bytes {
  const { Greedy, Ungreedy, UTF8, NoUTF8Check } = CONSTANTS;
  const pattern = compile(source, options & Greedy ? options & ~Greedy : options | Ungreedy);
  const buffer = subjectBuffer(text);
  const part = (group: number): Bytes =>
    text.slice(at + pattern.start(group), at + pattern.end(group));
  let result = "";
  let at = 0;
  while (at < text.length) {
    // The first search has checked all the text.
    const flags = at > 0 ? execOptions | NoUTF8Check : execOptions;
    const count = pattern.run(buffer.subarray(at), text.length - at, flags);
    if (count === 0) break;
    result += text.slice(at, at + pattern.start(0));
    result += substitute(template, (group) => group < count ? part(group) : "");
    at += pattern.end(0);
    if (source[0] === "^") break;
    if (pattern.end(0) > pattern.start(0)) continue;
    const next = options & UTF8 ? characterEnd(text, at) : at + 1;
    result += text.slice(at, next);
    at = next;
  }
  return result + text.slice(at);
}

class Submatch extends GbObject {
  constructor(readonly Text: Bytes, readonly Offset: number) {
    super();
  }

  override get gbClass(): GbClass {
    return SUBMATCH;
  }
}

class GbRegExp extends GbObject {
  Pattern: Bytes = "";
  Subject: Bytes = "";
  Error = 0;
  #options: number | undefined;
  #groups: Submatch[] = [];

  constructor(subject?: Bytes, pattern?: Bytes, compileOptions?: number, execOptions?: number) {
    super();
    if (pattern === undefined) return;
    this.Compile(pattern, compileOptions);
    if (subject !== undefined) this.Exec(subject, execOptions);
  }

  override get gbClass(): GbClass {
    return REGEXP;
  }

  get Count(): number {
    return this.#groups.length - 1;
  }

  get Text(): Bytes {
    return this.#groups[0]?.Text ?? "";
  }

  get Offset(): number {
    return this.#groups[0]?.Offset ?? 0;
  }

  get SubMatches(): GbRegExp {
    return this;
  }

  _get(index: number): Submatch {
    if (!this.#groups[index]) throw new GbError("Out of bounds");
    return this.#groups[index];
  }

  Compile(pattern: Bytes, options = 0): void {
    this.Pattern = pattern;
    this.#options = undefined;
    this.#recordingError(() => compile(pattern, options));
    this.#options = options;
  }

  Exec(subject: Bytes, options = 0): void {
    this.Subject = subject;
    if (this.#options === undefined) throw new GbError("No pattern compiled yet");
    if (subject === "") throw new GbError("No subject provided");
    const pattern = compile(this.Pattern, this.#options);
    const buffer = subjectBuffer(subject);
    const count = this.#recordingError(() => pattern.run(buffer, subject.length, options));
    this.#groups = [];
    for (let group = 0; group < count; group++) {
      const start = pattern.start(group);
      this.#groups.push(new Submatch(subject.slice(start, pattern.end(group)), start));
    }
  }

  #recordingError<T>(action: () => T): T {
    this.Error = 0;
    try {
      return action();
    } catch (error) {
      if (error instanceof PcreError) this.Error = error.number;
      throw error;
    }
  }
}

const SUBMATCH = new NativeClass({
  name: ".Regexp.Submatch",
  members: ["Read Text As String", "Read Offset As Integer"],
});

const OPTIONS = "CompileOptions As Integer, ExecOptions As Integer";

export const REGEXP: NativeClass = new NativeClass({
  name: "RegExp",
  help: "Perl-compatible regular expressions. r[1].Text is what the first group matched.",
  members: [
    `_new(Optional Subject As String, Pattern As String, ${OPTIONS})`,
    "_get(Index As Integer) As Submatch",
    "Compile(Pattern As String, Optional CompileOptions As Integer)",
    "Exec(Subject As String, Optional ExecOptions As Integer)",
    "Read Count As Integer",
    "Read Error As Integer",
    "Read Offset As Integer",
    "Read Pattern As String",
    "Read Subject As String",
    "Read SubMatches As RegExp",
    "Read Text As String",
    `Static Match(Subject As String, Pattern As String, Optional ${OPTIONS}) As Boolean`,
    `Static Replace(Subject As String, Pattern As String, Replace As String, Optional ${OPTIONS}) As String`,
    ...Object.keys(CONSTANTS).map((name) => `Const ${name} As Integer`),
  ],
  types: { Submatch: SUBMATCH },
  statics: { ...CONSTANTS, Match: match, Replace: replace },
  create: (...args: ConstructorParameters<typeof GbRegExp>) => new GbRegExp(...args),
  instances: GbRegExp,
});
