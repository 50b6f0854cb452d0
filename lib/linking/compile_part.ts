import { type Bytes, lowerCase } from "../os/bytes.ts";
import { realPath, stat } from "../os/files.ts";
import { type DefinitionKind, type Outline, outlineOf } from "../syntax/outline.ts";
import { parseScript } from "../syntax/parse.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import type { Source, Span } from "../syntax/source.ts";
import {
  type Expression,
  type Name,
  type Program,
  type Statement,
  type StatementOf,
  walk,
} from "../syntax/tree.ts";

interface Edit extends Span {
  readonly text: Bytes;
}

function edited(text: Bytes, edits: readonly Edit[]): Bytes {
  const byStart = new Map(edits.map((edit) => [edit.start, edit]));
  return [...byStart.values()].sort((a, b) => b.start - a.start).reduce(
    (result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end),
    text,
  );
}

/** Masks all that is quoted, but for the expressions in it. */
function withoutStrings(code: Bytes): Bytes {
  return code.replace(
    /'[^']*'|"[^"]*"/g,
    (quoted) =>
      quoted.replace(
        /(#\{[^}]*\})|[^]/g,
        (found, kept) => quoted[0] === '"' && kept || "'".repeat(found.length),
      ),
  );
}

/** A source's text with that of each file that it includes in its place. */
function withIncludes(vocabulary: Vocabulary, source: Source, seen: Set<Bytes>): Bytes {
  const { declarations, body } = parseScript(source, vocabulary).program;
  const includes: StatementOf<"include">[] = [];
  walk([declarations, body], (node) => {
    const statement = node as unknown as Statement;
    if (statement.kind === "include" && statement.end <= source.text.length) {
      includes.push(statement);
    }
  });
  const definitions: Bytes[] = [];
  const edits = includes.sort((a, b) => a.start - b.start).map(({ path, start, end }) => {
    const included = vocabulary.include(path, source);
    if (seen.has(included.name)) return { start, end, text: "" };
    let text = withIncludes(vocabulary, included, seen.add(included.name));
    // The place may be inside a sub, where nothing can be defined.
    const { program } = parseScript({ ...included, text }, vocabulary);
    const { definitions: own } = outlineOf(program);
    // The definitions keep sight of the variables that stood beside them.
    const dims = program.body.filter(({ kind, start }) =>
      own.length > 0 && kind === "dim" && /^dim\b/i.test(text.slice(start, start + 4))
    );
    text = edited(text, dims.map(({ start }) => ({ start, end: start + 3, text: "Private" })));
    for (const definition of own) {
      definitions.push(definition.text);
      text = text.replace(definition.text.trimEnd(), "");
    }
    return { start, end, text: `${text.replace(/^#!.*/, "")}\n` };
  });
  return [edited(source.text, edits), ...definitions].join("\n");
}

/** A script, or a file or definition that it links, on its way into a compiled script. */
export class Part {
  readonly #text: Bytes;
  readonly #program: Program;
  readonly #outline: Outline;
  /** Its subs, variables and constants outside any sub or class, in lower case. */
  readonly #names: ReadonlySet<Bytes>;

  /** The source must be one that compiles. */
  constructor(vocabulary: Vocabulary, source: Source) {
    const seen = new Set(stat(source.name) ? [realPath(source.name)] : []);
    const text = this.#text = withIncludes(vocabulary, source, seen);
    const { declarations, body } = this.#program =
      parseScript({ ...source, text }, vocabulary).program;
    this.#outline = outlineOf(this.#program);
    const names: Name[] = [
      // An Extern's name is also that of its C function.
      ...declarations.filter(({ kind }) => kind !== "class" && kind !== "extern"),
      ...body.flatMap((statement) => statement.kind === "dim" ? statement.variables : []),
    ];
    this.#names = new Set(names.map(({ name }) => lowerCase(name)));
  }

  get references(): ReadonlySet<Bytes> {
    return this.#outline.references;
  }

  get hasStatements(): boolean {
    return this.#outline.hasStatements;
  }

  get classTexts(): Bytes[] {
    return this.#outline.definitions.filter(({ kind }) => kind !== "sub")
      .map(({ text }) => text.trimEnd());
  }

  /** A class and a struct count as one kind. */
  defines(kind: DefinitionKind, name: Bytes): boolean {
    return this.#outline.definitions.some((definition) =>
      (definition.kind === "sub") === (kind === "sub") && lowerCase(definition.name) === name
    );
  }

  /** Whether it declares a name or refers to it. */
  has(name: Bytes): boolean {
    return this.#names.has(name) || this.references.has(name);
  }

  /** The names, in lower case, that it calls and can only get from elsewhere. */
  outsideCalls(): Bytes[] {
    const declared = new Set<Bytes>();
    const called: Bytes[] = [];
    // What a class calls may be inherited.
    const declarations = this.#program.declarations
      .filter((declaration) => !(declaration.kind === "class" && declaration.parent));
    walk([declarations, this.#program.body], (node) => {
      const callee = node.callee as Expression | undefined;
      if (callee?.kind === "name") called.push(lowerCase(callee.name));
      if (typeof node.name === "string" && node.kind !== "name") declared.add(lowerCase(node.name));
    });
    return called.filter((name) => !declared.has(name));
  }

  /** Its text, with a suffix on each of its own names that passes a test. */
  withSuffix(suffix: Bytes, isChosen: (name: Bytes) => boolean): Bytes {
    const ends = [...this.#names].filter(isChosen).flatMap((name) => this.#endsOf(name));
    return edited(this.#text, ends.map((end) => ({ start: end, end, text: suffix })));
  }

  /** Where each mention of one of its names ends. A local of that name is renamed alike. */
  #endsOf(name: Bytes): number[] {
    const text = lowerCase(this.#text);
    const word = `${name.replaceAll("$", "\\$")}(?![\\w$])`;
    const asName = new RegExp(`(?<![\\w.$])${word}`, "g");
    const asCommand = new RegExp(`(?<=(?:^|[|<>(&])[ \\t]*)${word}(?![./=-])`, "g");
    const declarations = this.#program.declarations.filter((declaration) =>
      declaration.kind !== "class" ||
      !declaration.members.some((member) => lowerCase(member.name) === name)
    );
    const ends: number[] = [];
    // The words of a command have no places of their own, nor have the arguments of an alias.
    const search = ({ start, end }: Span, pattern: RegExp) => {
      const code = withoutStrings(text.slice(start, end));
      for (const { index } of code.matchAll(pattern)) ends.push(start + index + name.length);
    };
    walk([declarations, this.#program.body], (node) => {
      const isName = typeof node.name === "string" && lowerCase(node.name) === name &&
        "start" in node && node.kind !== "member" && !("depth" in node);
      if (isName) search(node as unknown as Span, asName);
      if (node.kind === "pipeline" && this.defines("sub", name)) {
        search(node as unknown as Span, asCommand);
      }
    });
    return ends;
  }
}
