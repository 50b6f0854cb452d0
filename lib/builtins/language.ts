// The built-in commands that act on the shell's own language.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { writeFile } from "../os/files.ts";
import { findProgram } from "../os/programs.ts";
import { toString } from "../runtime/convert.ts";
import { GbError, Quit } from "../runtime/errors.ts";
import { print } from "../library/files/standard.ts";
import type { Variant } from "../runtime/types.ts";
import { MAY_BE_PROGRAM, STARTS_STATEMENT } from "../syntax/keywords.ts";
import type { Alias } from "../linking/aliases.ts";
import { displayLines, printLines } from "../library/objects/inspect.ts";
import { withArguments } from "../library/application/application.ts";
import type { BuiltinHost } from "./host.ts";
import { expandHome } from "../context/user_files.ts";
import { readSource } from "../linking/source_files.ts";
import type { BuiltinCommand } from "./command.ts";
import { outputColumns } from "../library/tables/layout.ts";
import { printTable } from "./listing.ts";

function printAlias({ name, text, parameters }: Alias): void {
  print(null, `${name}${parameters ? "()" : ""} = '${text}'\n`);
}

function listAliases(all: readonly Alias[]): void {
  if (!outputColumns()) return all.forEach(printAlias);
  printTable(
    all.map(({ name, text, parameters }) => [parameters ? `${name}()` : name, `= '${text}'`]),
  );
}

function alias({ aliases, bash }: BuiltinHost, ...words: Variant[]): void {
  if (words.length === 0) listAliases(aliases.all());
  for (const word of words.map(toString)) {
    const [, name, brackets, text] = /^([^ \t\n=()]+)(\(\))?(?:=([^]*))?$/.exec(word) ?? [];
    const known = name ? aliases.get(name) : undefined;
    if (text) aliases.define(name, text, { parameters: brackets !== undefined });
    else if (text === "") {
      aliases.delete(name);
      bash.forgetAlias(name);
    } else if (known) printAlias(known);
    else throw new GbError(`alias: there is no alias '${word}'; define one with name='text'`);
  }
}

function describeCommand(shell: BuiltinHost, name: Bytes): Bytes | undefined {
  const key = lowerCase(name);
  const program = findProgram(name);
  const command = shell.findCommand(name);
  const yields = MAY_BE_PROGRAM.has(key) && (program !== undefined || command !== undefined);
  if (STARTS_STATEMENT.has(key) && !yields && command?.kind !== "builtin") {
    return "a Gambas keyword";
  }
  const alias = shell.aliases.active(name);
  if (alias) return `an alias for '${alias.text}'`;
  if (!command) return program;
  if (command.kind === "script") return `the script ${command.argv.at(-1)}`;
  if (command.kind === "bash") return command.meaning;
  return {
    sub: "a sub",
    builtin: "a built-in command",
    plugin: "a plugin's command",
  }[command.kind];
}

function type(shell: BuiltinHost, ...names: Variant[]): number {
  let status = 0;
  for (const name of names.map(toString)) {
    const description = describeCommand(shell, name);
    if (description) print(null, `${name} is ${description}\n`);
    else {
      shell.warn(`type: ${name}: not found`);
      status = 1;
    }
  }
  return status;
}

export function get(shell: BuiltinHost, path: Bytes, ...args: Variant[]): number {
  const run = () => shell.execute(readSource(path), "shared");
  return args.length === 0 ? run() : withArguments([path, ...args.map(toString)], run);
}

export const LANGUAGE_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["alias"],
    usage: "alias [NAME[()][=TEXT]]...",
    signature: "(...)",
    help: "Lists, shows, defines or deletes aliases.\n" +
      "name= deletes one. name()='... &1 &2 ...' takes arguments, and is used as name(a, b).\n" +
      "An alias applies from the next line, in this shell; keep it by putting it in ~/.gshrc.",
    example: ["alias twice()='Print &1; &1'\ntwice(7)", "77"],
    run: alias,
  },
  {
    names: ["get"],
    usage: "get FILE [ARGUMENT]...",
    signature: "(File As String, ...) As Integer",
    help: "Runs a file in this shell.\nIts subs, classes and structs join the context.",
    example: ["echo 'Print 6 * 7' > answer.gsh\nget answer.gsh", "42"],
    run: get,
  },
  {
    names: ["exit"],
    usage: "exit [STATUS]",
    signature: "(Optional Status As Integer)",
    help: "Ends the shell, by default with the status of the last command.",
    example: ["echo bye; exit 0; echo never", "bye"],
    run(shell, status: number = shell.status): never {
      throw new Quit(status & 255);
    },
  },
  {
    names: ["type"],
    usage: "type NAME...",
    signature: "(...) As Integer",
    help: "Says what each name means as the first word of a line.",
    example: ["type cd", "cd is a built-in command"],
    run: type,
  },
  {
    names: ["traceon"],
    usage: "traceon",
    signature: "()",
    help: "Shows each statement on standard error before it runs, in this shell.\n" +
      "Setting $trace does the same in all your shells.",
    example: ["traceon\nPrint 1"],
    run: (shell) => shell.setTracing(true),
  },
  {
    names: ["traceoff"],
    usage: "traceoff",
    signature: "()",
    help: "Stops showing statements.",
    example: ["traceoff\nPrint 1", "1"],
    run: (shell) => shell.setTracing(false),
  },
  {
    names: ["lprint", "??"],
    usage: "?? VALUE[, VALUE]...",
    signature: "(...)",
    help: "Shows what values contain. It takes expressions, as Print does.\n" +
      "An array gives a line for each element; a collection or an object gives 'name: value' lines.",
    example: ['?? ["size": 3, "tags": ["a", "b"]]', "size: 3\ntags: [a, b]"],
    run: (_, ...values: Variant[]) => values.forEach(printLines),
  },
  {
    names: ["fprint"],
    usage: "fprint FILE VALUE...",
    signature: "(File As String, ...)",
    help: "Writes to a file what ?? would show.",
    example: ['fprint("list.txt", [1, 2])\ncat list.txt', "1\n2"],
    run(_, path: Bytes, ...values: Variant[]): void {
      writeFile(expandHome(path), values.flatMap(displayLines).map((line) => `${line}\n`).join(""));
    },
  },
];
