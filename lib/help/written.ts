import type { Bytes } from "../os/bytes.ts";
import { embeddedPath } from "../os/embedded.ts";
import { readFile } from "../os/files.ts";

/** One entry of `help`. */
export interface Topic {
  /** Every spelling, the usual one first. */
  readonly names: readonly Bytes[];
  readonly usage: readonly Bytes[];
  /** Its first sentence is the summary. */
  readonly text: Bytes;
  /** Lines of a transcript. */
  readonly example: readonly Bytes[];
}

/** Reads a file of plugins/help: `## names`, indented usage lines, the text, then a transcript. */
export function writtenTopics(file: "topics" | "keywords" | "classes"): Topic[] {
  return readFile(embeddedPath(`help/${file}.txt`)).split(/^## /m).slice(1).map((entry) => {
    const [names, ...lines] = entry.replace(/\n+$/, "").split("\n");
    const textStart = lines.findIndex((line) => !line.startsWith("    "));
    const textEnd = lines.findIndex((line) => line.startsWith("gsh> "));
    return {
      names: names.split(", "),
      usage: lines.slice(0, textStart).map((line) => line.slice(4)),
      text: lines.slice(textStart, textEnd).join("\n"),
      example: lines.slice(textEnd),
    };
  });
}
