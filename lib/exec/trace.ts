// What `set -x` shows of a pipeline.
import { printError } from "../library/files/standard.ts";
import { quoteForShell } from "../library/text/quoting.ts";
import type { Bytes } from "../os/bytes.ts";
import { type Pipeline, stagesOf, wordsOf } from "./stage.ts";

function quoted(word: Bytes): Bytes {
  return /^[\w@%+=:,./\x80-\xff-]+$/.test(word) ? word : quoteForShell(word);
}

export function tracePipeline(pipeline: Pipeline): void {
  for (const stage of stagesOf(pipeline)) {
    const settings = [...stage.environment].map(([name, value]) => `${name}=${quoted(value)}`);
    const words = [...settings, ...wordsOf(stage).map(quoted)];
    if (words.length > 0) printError(`+ ${words.join(" ")}\n`);
  }
}
