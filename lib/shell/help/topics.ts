import { type Bytes, fromText, lowerCase } from "../../os/bytes.ts";
import { SystemError } from "../../os/libc.ts";
import type { Builtin } from "../../runtime/builtin.ts";
import { builtinFunctions } from "../../runtime/registry.ts";
import type { DefinitionKind } from "../../syntax/outline.ts";
import { type Source, SourceError } from "../../syntax/source.ts";
import type { BuiltinCommand } from "../builtins/command.ts";
import type { Shell } from "../shell.ts";
import { readSource } from "../vocabulary.ts";
import { classTopics } from "./classes.ts";
import { type Topic, writtenTopics } from "./written.ts";

export interface Section {
  readonly title: Bytes;
  readonly topics: readonly Topic[];
}

function transcript([code, output]: Builtin["example"]): Bytes[] {
  const typed = code.split("\n").map((line, i) => `${i === 0 ? "gsh" : "..."}> ${line}`);
  return [...typed, ...output ? output.replace(/\n$/, "").split("\n") : []].map(fromText);
}

function commandTopic({ names, usage, help, example }: BuiltinCommand): Topic {
  const lines = fromText(usage).split("\n");
  return { names, usage: lines, text: fromText(help), example: transcript(example) };
}

function functionTopic({ names, forms, help, example }: Builtin): Topic {
  const usage = Object.keys(forms).map((form) => names[0] + (/^As /.test(form) ? " " : "") + form);
  return { names, usage, text: fromText(help), example: transcript(example) };
}

/** One binary or unreadable file on a search path must not spoil all the help. */
function textOf(read: () => Source | undefined): Bytes {
  try {
    return read()?.text ?? "";
  } catch (error) {
    if (error instanceof SourceError || error instanceof SystemError) return "";
    throw error;
  }
}

function helpComments(source: Bytes): Bytes {
  return Array.from(source.matchAll(/^[ \t]*'{2,} ?(.*)$/gm), (found) => found[1]).join("\n");
}

/** A script on `$scriptpath`, if it has `''` comments. */
export function scriptTopic(shell: Shell, name: Bytes): Topic | undefined {
  const path = name.includes("/") ? undefined : shell.library.findScript(name);
  const text = path === undefined ? "" : helpComments(textOf(() => readSource(path)));
  return text === "" ? undefined : { names: [name], usage: [], text, example: [] };
}

const DECLARATION =
  /^[ \t]*(?:(?:Public|Private|Static|Fast)[ \t]+)*(?:Sub|Function|Procedure|Class|Struct)[ \t]+(\w+)(?:"[^"\n]*"|(?!:;)[^'\n])*/gim;

/** The help of a sub, class or struct: its declaration and its `''` comments. */
function definitionTopic(
  shell: Shell,
  kind: DefinitionKind,
  name: Bytes,
): Topic | undefined {
  const source = textOf(() => shell.library.find(kind, name)?.source);
  if (source === "") return undefined;
  const declarations = [...source.matchAll(DECLARATION)];
  const own = declarations.find((found) => lowerCase(found[1]) === lowerCase(name));
  const shown = kind === "sub" && own ? [own] : declarations;
  return {
    names: [own?.[1] ?? name],
    usage: shown.map(([line]) => line.replace(/[ \t]+$/, "")),
    text: helpComments(source),
    example: [],
  };
}

function sorted(topics: readonly Topic[]): Topic[] {
  const key = (topic: Topic) => lowerCase(topic.names[0]);
  return topics.toSorted((a, b) => key(a) < key(b) ? -1 : 1);
}

function definitionTopics(shell: Shell, kind: DefinitionKind): Topic[] {
  return [...shell.library.names(kind)].flatMap((name) => definitionTopic(shell, kind, name) ?? []);
}

export function commandTopics(shell: Shell): Topic[] {
  return sorted(shell.builtinCommands.map(commandTopic));
}

export function subTopics(shell: Shell): Topic[] {
  return sorted(definitionTopics(shell, "sub"));
}

export function summaryOf({ text }: Topic): Bytes {
  return text.split(/\n|(?<=[^.]\.) /)[0];
}

/** All that there is help for. */
export function sections(shell: Shell): Section[] {
  const written = [...definitionTopics(shell, "class"), ...definitionTopics(shell, "struct")];
  return [
    { title: "Topics", topics: writtenTopics("topics") },
    { title: "Commands", topics: commandTopics(shell) },
    { title: "Subs", topics: subTopics(shell) },
    { title: "Keywords", topics: sorted(writtenTopics("keywords")) },
    { title: "Functions", topics: sorted(builtinFunctions().map(functionTopic)) },
    { title: "Classes", topics: sorted([...classTopics(), ...written]) },
  ];
}
