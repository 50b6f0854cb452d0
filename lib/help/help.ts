import { type Bytes, lowerCase } from "../os/bytes.ts";
import { findProgram } from "../os/programs.ts";
import { GbError } from "../runtime/errors.ts";
import { didYouMean } from "../syntax/suggest.ts";
import { VERSION } from "../version.ts";
import type { Aliases } from "../linking/aliases.ts";
import { unlistedTopic } from "./classes.ts";
import { scriptTopic, type Section, sections, summaryOf, type TopicSources } from "./topics.ts";
import type { Topic } from "./written.ts";
import type { ExecHost } from "../exec/host.ts";

export interface HelpHost extends TopicSources, Pick<ExecHost, "findCommand"> {
  readonly aliases: Aliases;
}

const WIDTH = 79;
const NAME_WIDTH = 16;

/** Breaks a line at blanks. By default, later rows keep the indentation of the first. */
function wrap(line: Bytes, indent: Bytes = /^ */.exec(line)![0]): Bytes[] {
  const cut = line.length > WIDTH ? line.lastIndexOf(" ", WIDTH) : -1;
  if (cut <= indent.length) return [line];
  return [line.slice(0, cut), ...wrap(indent + line.slice(cut + 1).replace(/^ +/, ""), indent)];
}

function indented(lines: readonly Bytes[]): Bytes[] {
  return lines.map((line) => line && `  ${line}`);
}

/** Joins groups of lines with an empty line between them. */
function paragraphs(groups: readonly (readonly Bytes[])[]): Bytes[] {
  return groups.filter((group) => group.length > 0).flatMap((group) => ["", ...group]).slice(1);
}

function describe({ names, usage, text, example }: Topic): Bytes[] {
  const unseen = names.slice(1).filter((name) => !usage.some((line) => line.includes(name)));
  return paragraphs([
    (usage.length > 0 ? usage : [names[0]]).flatMap((line) => wrap(line, "      ")),
    text === "" ? [] : indented(text.split("\n")).flatMap((line) => wrap(line)),
    unseen.length === 0 ? [] : wrap(`  Also: ${unseen.join(", ")}`),
    example.length === 0 ? [] : indented(["Example:", ...indented(example)]),
  ]);
}

function summaryLines(topic: Topic): Bytes[] {
  const line = `  ${topic.names[0].padEnd(NAME_WIDTH)} ${summaryOf(topic)}`;
  return wrap(line.replace(/ +$/, ""), " ".repeat(NAME_WIDTH + 3));
}

/** Sections of things to type get a line for each; the long ones get only names. */
function listSection({ title, topics }: Section): Bytes[] {
  const lines = ["Topics", "Commands", "Subs"].includes(title)
    ? topics.flatMap(summaryLines)
    : wrap(`  ${topics.flatMap((topic) => topic.names).filter(isPlainName).join(" ")}`);
  return [`${title}:`, ...lines];
}

function isPlainName(name: Bytes): boolean {
  return !name.endsWith("$");
}

export function overview(shell: HelpHost): Bytes[] {
  return paragraphs([
    [
      `gsh ${VERSION}: a shell whose language is Gambas, mixed with command lines.`,
      "Type 'help NAME' for any name below, or 'help -k WORD' to search.",
    ],
    ...sections(shell).map(listSection),
  ]);
}

/** A line for each topic that mentions a word. */
export function search(shell: HelpHost, word: Bytes): Bytes[] {
  const mentions = ({ names, text }: Topic) =>
    lowerCase(`${names.join(" ")} ${text}`).includes(lowerCase(word));
  const found = sections(shell).flatMap(({ topics }) => topics.filter(mentions));
  if (found.length === 0) throw new GbError(`no help mentions '${word}'`);
  return found.flatMap(summaryLines);
}

export function topicNames(shell: HelpHost): Bytes[] {
  return sections(shell).flatMap(({ topics }) => topics.flatMap((topic) => topic.names));
}

/** `End If` is `EndIf`, and `$editor` is `editor`. */
function keyOf(name: Bytes): Bytes {
  return lowerCase(name).replace(/^\$(?=\w)| |\(\)?$/g, "");
}

/** Every meaning that a name has. */
export function explain(shell: HelpHost, name: Bytes): Bytes[] {
  const isWanted = (other: Bytes) => keyOf(other) === keyOf(name);
  const unlisted = unlistedTopic(name) ?? scriptTopic(shell, name);
  const alias = shell.aliases.get(name);
  const lines = paragraphs([
    alias ? [`${name} is an alias for: ${alias.text}`] : [],
    ...sections(shell).flatMap((section) => [
      ...section.topics.filter((topic) => topic.names.some(isWanted)).map(describe),
      isWanted(section.title) ? [`${section.title}:`, ...section.topics.flatMap(summaryLines)] : [],
    ]),
    unlisted ? describe(unlisted) : [],
  ]);
  if (lines.length > 0) return lines;
  throw new GbError(`there is no help for '${name}'${advice(shell, name)}`);
}

function advice(shell: HelpHost, name: Bytes): Bytes {
  if (name.startsWith(":")) return `; try 'gsh plugin info ${name.split(":", 3).join(":")}'`;
  if (shell.findCommand(name)?.kind === "bash") return `; it is bash's, so try 'type ${name}'`;
  if (findProgram(name)) return `; it is a program, so try 'man ${name}'`;
  const guess = didYouMean(name, topicNames(shell));
  return guess ? ` (${guess})` : `; 'help -k ${name}' searches all of it`;
}
