// deno-lint-ignore-file no-control-regex
import type { Bytes } from "../os/bytes.ts";

const ESCAPE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|[ -/]*[0-~])/g;
const COLOUR = /\x1b\[[\d;:]*m/g;
const COMMAND = /\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g;
const TITLE = /\x1b\][012];[^\x07\x1b]*(?:\x07|\x1b\\)/g;

/** Drops `\x01` and `\x02`, between which readline counts nothing towards a prompt's width. */
function withoutMarkers(prompt: Bytes): Bytes {
  return prompt.replace(/[\x01\x02]/g, "");
}

/** Puts those markers round each escape code that the prompt's author left outside them. */
export function withMarkers(prompt: Bytes): Bytes {
  return prompt.split(/(\x01[^\x02]*\x02)/)
    .map((part, i) => i % 2 === 1 ? part : withoutMarkers(part).replace(ESCAPE, "\x01$&\x02"))
    .join("");
}

export function withoutEscapes(prompt: Bytes): Bytes {
  return withoutMarkers(prompt).replace(ESCAPE, "");
}

/** What readline counts as the prompt's last row. */
export function visibleRow(prompt: Bytes): Bytes {
  return withoutEscapes(
    prompt.slice(prompt.lastIndexOf("\n") + 1).replace(/\x01[^\x02]*\x02/g, ""),
  );
}

export function withoutColours(prompt: Bytes): Bytes {
  return prompt.replace(COLOUR, "");
}

/** What is written once, which is the upper rows and the title, and the row that is redrawn. */
export function splitPrompt(prompt: Bytes): [once: Bytes, row: Bytes] {
  const text = withoutMarkers(prompt);
  const start = text.lastIndexOf("\n") + 1;
  const row = text.slice(start);
  return [text.slice(0, start) + (row.match(COMMAND)?.join("") ?? ""), row.replace(COMMAND, "")];
}

export function withoutTitle(prompt: Bytes): Bytes {
  return prompt.replace(TITLE, "");
}
