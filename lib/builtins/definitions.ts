import type { Bytes } from "../os/bytes.ts";
import type { Member } from "../runtime/classes.ts";
import { toString } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { typeName, type Variant } from "../runtime/types.ts";
import type { DefinitionKind } from "../syntax/outline.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { compileScript, outputPath } from "../linking/compile.ts";
import { matching, printLines, printNames } from "./listing.ts";
import { SEARCH_FOLDERS } from "../linking/search_path.ts";
import type { BuiltinHost } from "./host.ts";
import { varsPath } from "../context/user_files.ts";
import type { BuiltinCommand } from "./command.ts";

export const KINDS: readonly DefinitionKind[] = ["sub", "class", "struct"];

function classNames(shell: BuiltinHost, patterns: Variant[]): Bytes[] {
  const names = [...shell.catalog.names("class"), ...shell.catalog.names("struct")];
  return matching(names, patterns.map(toString), "class or struct");
}

function declaration({ name, kind, isStatic, parameters, variadic, type }: Member): Bytes {
  const list = parameters.map((one) =>
    `${one.optional ? "Optional " : ""}${one.name} As ${typeName(one.type)}`
  );
  const takesArguments = kind === "method" || kind === "event";
  const keyword = {
    variable: "",
    property: "Property ",
    constant: "Const ",
    method: "Sub ",
    event: "Event ",
  };
  return (isStatic && kind !== "constant" ? "Static " : "") + keyword[kind] + name +
    (takesArguments ? `(${[...list, ...variadic ? ["..."] : []].join(", ")})` : "") +
    (type === "Void" ? "" : ` As ${typeName(type)}`);
}

/** A class that does not compile is reported, and the others are still listed. */
function lsclasses(shell: BuiltinHost, ...patterns: Variant[]): number {
  const statuses = classNames(shell, patterns).map((name) =>
    shell.guard(() => {
      const type = shell.findClass(name)!;
      printLines([type.name, ...[...type.members.values()].map((one) => `  ${declaration(one)}`)]);
      return 0;
    })
  );
  return statuses.some((status) => status !== 0) ? 1 : 0;
}

function unknown(
  shell: BuiltinHost,
  name: Bytes,
  kinds: readonly DefinitionKind[],
  what: Bytes,
): never {
  const hint = didYouMean(name, kinds.flatMap((kind) => shell.catalog.names(kind)));
  throw new GbError(withHint(`there is no ${what} '${name}'`, hint));
}

function list(shell: BuiltinHost, name: Bytes): void {
  const found = KINDS.flatMap((kind) => shell.catalog.find(kind, name) ?? []);
  if (found.length === 0) unknown(shell, name, KINDS, "sub, class or struct");
  printLines(found.map(({ source }) => source.text.replace(/\n$/, "")));
}

function saver(kind: DefinitionKind): BuiltinCommand["run"] {
  return (shell: BuiltinHost, ...names: Variant[]) => {
    const { catalog } = shell;
    if (names.length === 0) catalog.defined(kind).forEach((one) => catalog.save(one));
    for (const name of names.map(toString)) {
      const { source } = catalog.find(kind, name) ?? unknown(shell, name, [kind], kind);
      const isSaved = source.name.startsWith(varsPath(`${SEARCH_FOLDERS[kind].folder}/`));
      if (!isSaved) catalog.save({ kind, name, text: source.text });
    }
  };
}

function compile(shell: BuiltinHost, name: Bytes, body?: Bytes): void {
  if (body === undefined) {
    throw new GbError("compile NAME starts a block that ends with 'end compile'");
  }
  compileScript(shell, { name: `compile ${name}`, text: body }, outputPath(name));
}

const SAVED_HELP = "\nWith no NAME it saves all that are in the context. A saved one outlasts " +
  "clearing, and editing its file redefines it.";

export const DEFINITION_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["lsubs"],
    usage: "lsubs [NAME...]",
    signature: "(...)",
    help: "Lists the subs: in the context, on $subspath and inside gsh.\n" +
      "A NAME may be a quoted pattern as for Like.",
    example: ["lsubs '*clipboard'", "fromclipboard\ntoclipboard"],
    run: (shell, ...patterns: Variant[]) =>
      printNames(matching(shell.catalog.names("sub"), patterns.map(toString), "sub")),
  },
  {
    names: ["lclass"],
    usage: "lclass [NAME...]",
    signature: "(...)",
    help:
      "Lists the classes and structs written in gsh.\nA NAME may be a quoted pattern as for Like.",
    example: ["Class Dog\n  Public Name As String\nEnd Class\nlclass", "Dog"],
    run: (shell, ...patterns: Variant[]) => printNames(classNames(shell, patterns)),
  },
  {
    names: ["lsclasses"],
    usage: "lsclasses [NAME...]",
    signature: "(...) As Integer",
    help: "Lists the classes and structs written in gsh, each with its public members.",
    example: [
      "Class Dog\n  Public Name As String\nEnd Class\nlsclasses dog",
      "Dog\n  Name As String",
    ],
    run: lsclasses,
  },
  {
    names: ["list"],
    usage: "list NAME",
    signature: "(Name As String)",
    help: "Prints the source of a sub, class or struct.",
    example: ['Sub hi()\n  Print "hi"\nEnd\nlist hi', 'Sub hi()\n  Print "hi"\nEnd'],
    run: list,
  },
  {
    names: ["savesubs"],
    usage: "savesubs [NAME...]",
    signature: "(...)",
    help: "Writes subs to files in ~/vars/subs." + SAVED_HELP,
    example: ['Sub hi()\n  Print "hi"\nEnd\nsavesubs\nls ~/vars/subs', "hi"],
    run: saver("sub"),
  },
  {
    names: ["saveclass", "saveclasses"],
    usage: "saveclass [NAME...]",
    signature: "(...)",
    help: "Writes classes to files in ~/vars/class." + SAVED_HELP,
    example: ["Class Dog\n  Public Name As String\nEnd Class\nsaveclass\nls ~/vars/class", "Dog"],
    run: saver("class"),
  },
  {
    names: ["savestruct"],
    usage: "savestruct [NAME...]",
    signature: "(...)",
    help: "Writes structs to files in ~/vars/struct." + SAVED_HELP,
    example: ["Struct Spot\n  X As Integer\nEnd Struct\nsavestruct\nls ~/vars/struct", "Spot"],
    run: saver("struct"),
  },
  {
    names: ["compile"],
    usage: "compile NAME ... end compile",
    signature: "(Name As String, Optional Body As String)",
    help: "Writes the lines up to 'end compile' as one executable script, ~/bin/NAME.\n" +
      "The script holds every sub, class, struct and alias that it uses, so it runs wherever gsh " +
      "is. A NAME with a / is a path. 'gsh compile FILE -o OUT' does the same for a file.",
    example: ['compile hello\n  Print "Hello, " & $1\nend compile\n~/bin/hello you', "Hello, you"],
    run: compile,
  },
];
