// An environment file's text, which expands as a here-document does.
import type { Bytes } from "../os/bytes.ts";
import { quote } from "./quote.ts";

/** Plain text, an escape, or a variable. A `$` that starts nothing is plain. */
const SIMPLE_PART = /[^\\$`]+|\\[^]?|\$[A-Za-z_]\w*|\$\{[A-Za-z_]\w*\}|\$(?![\w{([$!?#@*\\-])/gy;

function renderPart(part: Bytes): Bytes {
  if (/^\$./.test(part)) return `"${part}"`;
  if (part === "\\\n") return "";
  return quote(/^\\[\\$`]/.test(part) ? part[1] : part);
}

/** One word with the text's meaning, unless it holds more than plain variables. */
export function expansionWord(text: Bytes): Bytes | undefined {
  const parts = text.match(SIMPLE_PART) ?? [];
  return parts.join("") === text ? parts.map(renderPart).join("") : undefined;
}

/**
 * A redirection that feeds the expanded text, a full stop and a newline. The full stop keeps a
 * final backslash from joining the delimiter to the text.
 */
export function hereDocument(text: Bytes): Bytes {
  const joined = text.replaceAll("\\\n", "");
  let delimiter = "BAZ_END";
  while (joined.includes(delimiter) || text.includes(delimiter)) delimiter += delimiter;
  return `<<${delimiter}\n${text}.\n${delimiter}`;
}

/**
 * Bash parses a here-document only when it expands it. The text is sound if one of these
 * commands is: they differ in how they take the quotes outside its `$(…)`, which mean nothing.
 */
export function syntaxProbes(text: Bytes): Bytes[] {
  if (expansionWord(text) !== undefined) return [];
  return [`: "${text}."`, `: "${text.replaceAll('"', "")}."`];
}
