import { type Bytes, fromText, lowerCase } from "../../os/bytes.ts";
import { embeddedPath } from "../../os/embedded.ts";
import { readFile } from "../../os/files.ts";
import type { Builtin } from "../../runtime/builtin.ts";
import type { Member, NativeClass } from "../../runtime/classes.ts";
import { builtinFunctions, nativeClasses } from "../../runtime/registry.ts";
import { typeName } from "../../runtime/types.ts";
import type { DefinitionKind } from "../../syntax/outline.ts";
import type { BuiltinCommand } from "../builtins/command.ts";
import type { Shell } from "../shell.ts";

/** One entry of `help`, and of the manual that is made from it. */
export interface Topic {
  /** Every spelling, the usual one first. */
  readonly names: readonly Bytes[];
  readonly usage: readonly Bytes[];
  /** Its first sentence is the summary. */
  readonly text: Bytes;
  /** Lines of a transcript. */
  readonly example: readonly Bytes[];
}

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

function classTopic({ name, parent, options }: NativeClass): Topic {
  const heading = `Class ${name}${parent ? ` Inherits ${parent.name}` : ""}`;
  const usage = [heading, ...options.members.map((member) => `  ${member}`)];
  return { names: [name], usage, text: fromText(options.help ?? ""), example: [] };
}

export function memberTopic(member: Member): Topic {
  const parameters = member.parameters
    .map(({ name, type, optional }) => `${optional ? "Optional " : ""}${name} As ${typeName(type)}`)
    .concat(member.variadic ? ["..."] : []);
  const name = `${member.owner.name}.${member.name}`;
  const call = member.kind === "method" ? `(${parameters.join(", ")})` : "";
  const result = member.type === "Void" ? "" : ` As ${typeName(member.type)}`;
  const text = `A ${member.isStatic ? "static " : ""}${member.kind} of ${member.owner.name}.`;
  return { names: [name], usage: [name + call + result], text, example: [] };
}

/** Reads a file of plugins/help: `## names`, indented usage lines, the text, then a transcript. */
function writtenTopics(file: string): Topic[] {
  return readFile(embeddedPath(`help/${file}.txt`)).split(/^## /m).slice(1).map((entry) => {
    const [names, ...lines] = entry.replace(/\n+$/, "").split("\n");
    const textStart = lines.findIndex((line) => !line.startsWith("    "));
    const textEnd = lines.findIndex((line) => line.startsWith("gsh> "));
    return {
      names: names.split(", "),
      usage: lines.slice(0, textStart).map((line) => line.slice(4)),
      text: lines.slice(textStart, textEnd === -1 ? undefined : textEnd).join("\n"),
      example: textEnd === -1 ? [] : lines.slice(textEnd),
    };
  });
}

const DECLARATION =
  /^[ \t]*(?:(?:Public|Private|Static|Fast)[ \t]+)*(?:Sub|Function|Procedure|Class|Struct)[ \t]+(\w+)(?:"[^"\n]*"|(?!:;)[^'\n])*/gim;

/** The help of a sub, class or struct: its declaration and its `''` comments. */
export function definitionTopic(
  shell: Shell,
  kind: DefinitionKind,
  name: Bytes,
): Topic | undefined {
  const source = shell.library.find(kind, name)?.source.text;
  if (source === undefined) return undefined;
  const declarations = [...source.matchAll(DECLARATION)];
  const own = declarations.find((found) => lowerCase(found[1]) === lowerCase(name));
  const shown = kind === "sub" && own ? [own] : declarations;
  const comments = [...source.matchAll(/^[ \t]*'{2,} ?(.*)$/gm)].map((found) => found[1]);
  return {
    names: [own?.[1] ?? name],
    usage: shown.map(([line]) => line.replace(/[ \t]+$/, "")),
    text: comments.join("\n"),
    example: [],
  };
}

function section(title: Bytes, topics: readonly Topic[]): Section {
  const key = (topic: Topic) => lowerCase(topic.names[0]);
  return { title, topics: topics.toSorted((a, b) => key(a) < key(b) ? -1 : 1) };
}

/** All that there is help for. */
export function sections(shell: Shell): Section[] {
  const defined = (kind: DefinitionKind) =>
    [...shell.library.names(kind)].flatMap((name) => definitionTopic(shell, kind, name) ?? []);
  return [
    { title: "Topics", topics: writtenTopics("topics") },
    section("Commands", shell.builtinCommands.map(commandTopic)),
    section("Subs", defined("sub")),
    section("Keywords", writtenTopics("keywords")),
    section("Functions", [...builtinFunctions()].map(functionTopic)),
    section("Classes", [
      ...[...nativeClasses()].map(classTopic),
      ...defined("class"),
      ...defined("struct"),
    ]),
  ];
}
