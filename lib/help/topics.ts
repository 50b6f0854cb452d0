import { type Bytes, fromText, lowerCase } from "../os/bytes.ts";
import { SystemError } from "../os/libc.ts";
import type { Builtin } from "../runtime/builtin.ts";
import { builtinFunctions } from "../library/registry.ts";
import type { DefinitionKind } from "../syntax/outline.ts";
import { type Source, SourceError } from "../syntax/source.ts";
import type { Catalog } from "../linking/catalog.ts";
import { readSource } from "../linking/source_files.ts";
import { classTopics, componentTopics } from "./classes.ts";
import { type Topic, writtenTopics } from "./written.ts";

/** What a built-in command says of itself. */
export interface CommandHelp {
  /** Every spelling, the usual one first. */
  readonly names: readonly string[];
  /** How it is typed: `varrename OLD NEW`. */
  readonly usage: string;
  /** A one-line summary, then any details. */
  readonly help: string;
  /** gsh code, and what it prints unless that varies. The tests run those that have an output. */
  readonly example: readonly [code: string, output?: string];
}

export interface TopicSources {
  readonly catalog: Catalog;
  readonly builtinCommands: readonly CommandHelp[];
}

export interface Section {
  readonly title: Bytes;
  readonly topics: readonly Topic[];
}

function transcript([code, output]: Builtin["example"]): Bytes[] {
  const typed = code.split("\n").map((line, i) => `${i === 0 ? "gsh" : "..."}> ${line}`);
  return [...typed, ...output ? output.replace(/\n$/, "").split("\n") : []].map(fromText);
}

function commandTopic({ names, usage, help, example }: CommandHelp): Topic {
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
export function scriptTopic(shell: TopicSources, name: Bytes): Topic | undefined {
  const path = name.includes("/") ? undefined : shell.catalog.findScript(name);
  const text = path === undefined ? "" : helpComments(textOf(() => readSource(path)));
  return text === "" ? undefined : { names: [name], usage: [], text, example: [] };
}

const DECLARATION =
  /^[ \t]*(?:(?:Public|Private|Static|Fast)[ \t]+)*(?:Sub|Function|Procedure|Class|Struct)[ \t]+(\w+)(?:"[^"\n]*"|(?!:;)[^'\n])*/gim;

/** The help of a sub, class or struct: its declaration and its `''` comments. */
function definitionTopic(
  shell: TopicSources,
  kind: DefinitionKind,
  name: Bytes,
): Topic | undefined {
  const source = textOf(() => shell.catalog.find(kind, name)?.source);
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

function definitionTopics(shell: TopicSources, kind: DefinitionKind): Topic[] {
  return [...shell.catalog.names(kind)].flatMap((name) => definitionTopic(shell, kind, name) ?? []);
}

export function commandTopics(shell: TopicSources): Topic[] {
  return sorted(shell.builtinCommands.map(commandTopic));
}

export function subTopics(shell: TopicSources): Topic[] {
  return sorted(definitionTopics(shell, "sub"));
}

export function summaryOf({ text }: Topic): Bytes {
  return text.split(/\n|(?<=[^.]\.) /)[0];
}

/** All that there is help for. */
export function sections(shell: TopicSources): Section[] {
  const written = [...definitionTopics(shell, "class"), ...definitionTopics(shell, "struct")];
  return [
    { title: "Topics", topics: writtenTopics("topics") },
    { title: "Commands", topics: commandTopics(shell) },
    { title: "Subs", topics: subTopics(shell) },
    { title: "Keywords", topics: sorted(writtenTopics("keywords")) },
    { title: "Functions", topics: sorted(builtinFunctions().map(functionTopic)) },
    { title: "Classes", topics: sorted([...classTopics(), ...written]) },
    { title: "Components", topics: sorted(componentTopics()) },
  ];
}
