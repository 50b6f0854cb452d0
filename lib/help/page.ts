// docs/builtins.md
import type { Bytes } from "../os/bytes.ts";
import { commandTopics, subTopics, summaryOf, type TopicSources } from "./topics.ts";
import type { Topic } from "./written.ts";

const INTRODUCTION = `<!-- deno-fmt-ignore-file -->
<!-- Made by: HOME=$(mktemp -d) scripts/gsh -c 'help --markdown' > docs/builtins.md -->

# Built-in commands

\`help NAME\` gives the details and an example for each of these, and for every Gambas keyword,
function and class. \`help\` alone lists them all.`;

function row(topic: Topic): Bytes {
  const { names, usage } = topic;
  const unseen = names.filter((name) => !usage.join(" ").split(/[ (]/).includes(name));
  const spellings = [...usage, ...unseen].map((text) => `\`${text}\``).join(", ");
  return `| ${
    [spellings, summaryOf(topic)].map((cell) => cell.replaceAll("|", "\\|")).join(" | ")
  } |`;
}

function table(heading: Bytes, topics: readonly Topic[]): Bytes[] {
  return ["", `| ${heading} | What it does |`, "| --- | --- |", ...topics.map(row)];
}

export function markdownPage(shell: TopicSources): Bytes[] {
  return [
    INTRODUCTION,
    ...table("Command", commandTopics(shell)),
    "",
    "## Commands written in gsh",
    "",
    "`list NAME` shows the source of one of these, and `edit NAME` makes it your own.",
    ...table("Sub", subTopics(shell)),
  ];
}
