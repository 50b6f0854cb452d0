// The parser's state, and its ways to try a reading and to recover from an error.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { Scanner } from "./scanner.ts";
import { type Source, SourceError, type Span } from "./source.ts";
import type { Word } from "./command_tree.ts";
import type { Declaration, Expression, Name, TypeName, Variable } from "./tree.ts";

export interface AliasText {
  readonly text: Bytes;
  /** It is used as `name(a, b)`, and `&1`, `&2`… stand for the arguments. */
  readonly parameters: boolean;
}

/** What the parser must know of the shell to tell a statement from a command. */
export interface Vocabulary {
  alias(name: Bytes): AliasText | undefined;
  /** Whether a program or a built-in command has exactly this spelling. */
  isProgram(word: Bytes): boolean;
  isSub(name: Bytes): boolean;
  /** `components` are those that the text has named so far. */
  isClass(name: Bytes, components: readonly Name[]): boolean;
  isFunction(name: Bytes): boolean;
  /** Whether the bash state has such a variable. */
  isBashVariable(name: Bytes): boolean;
  /** The file that `Include` names. Throws if it cannot be read. */
  include(path: Bytes, from: Source): Source;
}

/** How deep blocks, brackets and aliases may nest. */
const MAX_NESTING = 200;

/** What the parsers of a source and of the files that it includes have in common. */
export class ParseState {
  readonly sources: { base: number; source: Source }[] = [];
  readonly errors: SourceError[] = [];
  readonly components: Name[] = [];
  readonly laterClasses: Bytes[] = [];
  readonly subVariables: Variable[] = [];
  readonly topDeclarations: Declaration[] = [];
  /** Where declarations go: the program's list, or that of the class being read. */
  declarations: Declaration[] = this.topDeclarations;
  /** The declared names in lower case, with the innermost sub's last. */
  readonly scopes: Set<Bytes>[] = [new Set()];
  /** The aliases that this source has defined or deleted so far. */
  readonly aliases = new Map<Bytes, AliasText | undefined>();
  /** The open blocks, outermost first, each as the words that close it. */
  readonly closers: Bytes[] = [];
  /** What `Library` last named. */
  library: Expression | undefined;
  /** What the class being read says of itself. */
  heading: { parent?: TypeName; autoCreate: boolean } | undefined;
  inClass = false;
  inSub = false;
  depth = 0;
  /** How much text may still be read twice or come from aliases; it bounds the parser's time. */
  budget = 1_000_000;

  constructor(readonly vocabulary: Vocabulary, readonly isGambas: boolean) {}
}

const subNames = new WeakMap<Source, Set<Bytes>>();

/** In lower case. */
export function subNamesOf(source: Source): ReadonlySet<Bytes> {
  if (!subNames.has(source)) {
    const found = source.text.matchAll(/\b(?:sub|function|procedure)[ \t]+\{?([\w?]+)/gi);
    subNames.set(source, new Set(found.map(([, name]) => name.toLowerCase())));
  }
  return subNames.get(source)!;
}

/** A here-document whose text starts on the next line. */
export interface PendingText {
  readonly delimiter: Bytes;
  readonly literal: boolean;
  readonly stripTabs: boolean;
  readonly span: Span;
  readonly word: Word;
}

/** A limit is passed. Parsing stops at once, without trying another reading. */
export class LimitError extends SourceError {}

/** The parts of a line that are read by the character, and so have no tokens. */
export type Piece = "command" | "name" | "part" | "document" | "comment" | "bash";

export class Parser extends Scanner {
  pendingTexts: PendingText[] = [];
  /** Alias definitions on this line, which take effect from the next. */
  pendingAliases: [Bytes, AliasText | undefined][] = [];
  /** The open `#If`s. */
  conditionals: Span[] = [];
  /** `)` or a backtick, where one ends the commands being read. */
  terminator = "";
  /** In a one-line `If`, where `Else` ends a command. */
  inline = false;
  /** Off while trying a line that may be a command, whose final `&` must not reach the next. */
  continuesLines = true;
  /** In a sub that this source has opened, and not one that includes it. */
  inOwnSub = false;
  #assigned: Set<Bytes> | undefined;

  constructor(source: Source, readonly state: ParseState) {
    const last = state.sources.at(-1);
    super(source, last ? last.base + last.source.text.length + 1 : 0);
    this.isGambas = state.isGambas;
    state.sources.push({ base: this.base, source });
    state.budget += 20 * source.text.length;
  }

  get vocabulary(): Vocabulary {
    return this.state.vocabulary;
  }

  get isInWith(): boolean {
    return this.state.closers.includes("End With");
  }

  declare(name: Bytes): void {
    this.state.scopes.at(-1)!.add(lowerCase(name));
  }

  isDeclared(name: Bytes): boolean {
    const key = lowerCase(name);
    return this.state.scopes.some((scope) => scope.has(key));
  }

  /**
   * Whether a keyword, given in lower case, is a variable here. In a Gambas program a member of
   * that name does not hide it, unless the program assigns to the bare name, as only gsh allows.
   */
  hidesKeyword(key: Bytes): boolean {
    if (!this.isGambas) return this.isDeclared(key);
    if (this.state.inSub && this.state.scopes.at(-1)!.has(key)) return true;
    const targets =
      /(?:^|:;|\b(?:then|else)\b)[ \t]*(?:(?:inc|dec)[ \t]+(\w+)|(\w+)[ \t]*[-+*/&]?=)/gim;
    this.#assigned ??= new Set(
      this.source.text.matchAll(targets).map(([, a, b]) => lowerCase(a ?? b)),
    );
    return this.#assigned.has(key);
  }

  alias(name: Bytes): AliasText | undefined {
    const { aliases } = this.state;
    return aliases.has(name) ? aliases.get(name) : this.vocabulary.alias(name);
  }

  isClass(name: Bytes): boolean {
    const { components, laterClasses } = this.state;
    return this.vocabulary.isClass(name, components) || laterClasses.includes(lowerCase(name));
  }

  isSub(name: Bytes): boolean {
    return this.definesSub(name) || this.vocabulary.isSub(name);
  }

  /** Whether a line that starts with this word has something to run. */
  isCommand(word: Bytes): boolean {
    return this.alias(word)?.parameters === false || this.vocabulary.isProgram(word) ||
      this.isSub(word);
  }

  /** Whether this source, or one included so far, has such a sub, before or after this place. */
  definesSub(name: Bytes): boolean {
    return this.state.sources.some(({ source }) => subNamesOf(source).has(lowerCase(name)));
  }

  refuse(message: Bytes): never {
    const start = this.offset - this.base;
    throw new LimitError(message, { source: this.source, start, end: start + 1 });
  }

  spend(amount: number): void {
    if ((this.state.budget -= amount) < 0) this.refuse("This line is too complex to read");
  }

  nested<T>(parse: () => T): T {
    if (this.state.depth >= MAX_NESTING) this.refuse(`Nested more than ${MAX_NESTING} levels deep`);
    this.state.depth++;
    try {
      return parse();
    } finally {
      this.state.depth--;
    }
  }

  /** Reads with some of the parser's settings changed. */
  having<T>(
    settings: Partial<Pick<Parser, "terminator" | "inline" | "continuesLines">>,
    parse: () => T,
  ): T {
    const { terminator, inline, continuesLines } = this;
    Object.assign(this, settings);
    try {
      return parse();
    } finally {
      Object.assign(this, { terminator, inline, continuesLines });
    }
  }

  /** Reads a piece. Highlighting overrides this to learn where each one stands. */
  reading<T>(_piece: Piece, parse: () => T): T {
    return parse();
  }

  /** Tries one reading. If it fails or gives undefined, the parser is as it was. */
  attempt<T>(parse: () => T | undefined): T | undefined {
    const mark = this.mark();
    const { errors, closers } = this.state;
    const counts = [errors.length, closers.length, this.pendingTexts.length];
    try {
      const result = parse();
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof SourceError) || error instanceof LimitError) throw error;
    }
    this.spend(Math.abs(this.pos - mark.pos) + 1);
    this.reset(mark);
    [errors.length, closers.length, this.pendingTexts.length] = counts;
    return undefined;
  }

  /**
   * Notes an error and goes on at the next line. A block with a faulty line then still ends where
   * it should, and the rest of its lines are never run on their own.
   */
  recover<T>(parse: () => T): T | undefined {
    try {
      return parse();
    } catch (error) {
      const goesOn = error instanceof SourceError && !(error instanceof LimitError);
      if (!goesOn || error.incomplete || this.terminator) throw error;
      if (this.state.errors.push(error) >= 20) this.refuse("Too many errors");
      const separator = this.text.slice(this.pos, this.lineEnd()).indexOf(":;");
      this.pos = separator === -1 ? this.lineEnd() : this.pos + separator;
      return undefined;
    }
  }

  /** The text has ended before something that it opened. */
  unfinished(message: Bytes, span: Span): never {
    return this.failAt(message, span, true);
  }

  /** Moves past line ends and comments, where an operator or a bracket carries on to the next line. */
  continueLine(): void {
    if (!this.continuesLines) return;
    const last = this.span(Math.max(this.pos - 1, 0));
    while (this.peek().kind === "end" && !this.text.startsWith(":;", this.peek().from)) {
      const end = this.lineEnd(this.peek().from);
      if (end >= this.text.length - 1) this.unfinished("Expected more after this", last);
      this.pos = end + 1;
      this.leaveExpansion();
    }
  }
}
