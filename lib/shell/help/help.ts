import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { findProgram } from "../../os/spawn.ts";
import { GbError } from "../../runtime/errors.ts";
import { didYouMean } from "../../syntax/suggest.ts";
import { VERSION } from "../../version.ts";
import type { Shell } from "../shell.ts";
import { memberTopic, type Section, sections, type Topic } from "./topics.ts";

const WIDTH = 79;

/** Breaks a line at blanks. Later rows keep the indentation of the first. */
function wrap(line: Bytes): Bytes[] {
  const indent = /^ */.exec(line)![0];
  const cut = line.length > WIDTH ? line.lastIndexOf(" ", WIDTH) : -1;
  if (cut <= indent.length) return [line];
  return [line.slice(0, cut), ...wrap(indent + line.slice(cut + 1).replace(/^ +/, ""))];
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
    usage.length > 0 ? usage : [names[0]],
    text === "" ? [] : indented(text.split("\n")).flatMap(wrap),
    unseen.length === 0 ? [] : wrap(`  Also: ${unseen.join(", ")}`),
    example.length === 0 ? [] : indented(["Example:", ...indented(example)]),
  ]);
}

function summaryLine({ names, text }: Topic): Bytes {
  const summary = text.split(/\n|(?<=\.) /)[0];
  return `  ${names[0].padEnd(16)} ${summary}`.replace(/ +$/, "");
}

/** Sections of things to type get a line for each; the long ones get only names. */
function listSection({ title, topics }: Section): Bytes[] {
  const lines = ["Topics", "Commands", "Subs"].includes(title)
    ? topics.map(summaryLine)
    : wrap(`  ${topics.flatMap((topic) => topic.names).filter(isPlainName).join(" ")}`);
  return [`${title}:`, ...lines];
}

function isPlainName(name: Bytes): boolean {
  return !name.endsWith("$");
}

export function overview(shell: Shell): Bytes[] {
  return paragraphs([
    [
      `gsh ${VERSION}: a shell whose language is Gambas, mixed with command lines.`,
      "Type 'help NAME' for any name below, or 'help -k WORD' to search.",
    ],
    ...sections(shell).map(listSection),
  ]);
}

/** All the help as a page of Markdown. */
export function manual(shell: Shell): Bytes[] {
  const all = sections(shell);
  return paragraphs([
    ["# Built-in commands, keywords, functions and classes"],
    [
      "This page is what `help` shows. To regenerate it, run",
      "`HOME=$(mktemp -d) scripts/gsh -c 'help --markdown' > docs/builtins.md`.",
    ],
    all.map(({ title }) => `- [${title}](#${lowerCase(title)})`),
    ...all.flatMap(({ title, topics }) => [
      [`## ${title}`],
      ...topics.flatMap((topic) => [
        [`### ${topic.names.map((name) => `\`${name}\``).join(", ")}`],
        ["```text", ...describe(topic).map((line) => line.replace(/[ \t]+$/, "")), "```"],
      ]),
    ]),
  ]);
}

/** A line for each topic that mentions a word. */
export function search(shell: Shell, word: Bytes): Bytes[] {
  const mentions = ({ names, text }: Topic) =>
    lowerCase(`${names.join(" ")} ${text}`).includes(lowerCase(word));
  const found = sections(shell).flatMap(({ topics }) => topics.filter(mentions));
  if (found.length === 0) throw new GbError(`no help mentions '${word}'`);
  return found.map(summaryLine);
}

export function topicNames(shell: Shell): Bytes[] {
  return sections(shell).flatMap(({ topics }) => topics.flatMap((topic) => topic.names));
}

function describeMember(shell: Shell, name: Bytes): Bytes[] {
  const [, owner, member] = /^(\w+(?:\[\])?)\.([\w$]+)$/.exec(name) ?? [];
  const found = owner === undefined ? undefined : shell.findClass(owner)?.member(member);
  return found ? describe(memberTopic(found)) : [];
}

/** Every meaning that a name has. */
export function explain(shell: Shell, name: Bytes): Bytes[] {
  const isWanted = (other: Bytes) => lowerCase(other) === lowerCase(name);
  const alias = shell.aliases.get(name);
  const lines = paragraphs([
    alias ? [`${name} is an alias for: ${alias.text}`] : [],
    ...sections(shell).flatMap((section) => [
      ...section.topics.filter((topic) => topic.names.some(isWanted)).map(describe),
      isWanted(section.title) ? [`${section.title}:`, ...section.topics.map(summaryLine)] : [],
    ]),
    describeMember(shell, name),
  ]);
  if (lines.length > 0) return lines;
  const advice = findProgram(name)
    ? `; it is a program, so try 'man ${name}'`
    : didYouMean(name, topicNames(shell)) || `; 'help -k ${name}' searches all of it`;
  throw new GbError(`there is no help for '${name}'${advice}`);
}
