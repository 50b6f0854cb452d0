// The lines of ~/.bashrc that source the loader.
import { syntaxFaults } from "../bash/syntax.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import { readFile, replaceFile, stat } from "../os/files.ts";
import { readText } from "../sources/text.ts";
import { absolutePath, exists, isWithin } from "../sources/paths.ts";
import { loaderPath } from "./layout.ts";

/** They name the loader's place, since ~/.bashrc may set XDG_DATA_HOME only further down. */
export function bashrcLines(): Bytes[] {
  const [path, home] = [loaderPath(), absolutePath(homeFolder())];
  const escape = (text: Bytes) => text.replace(/["$`\\]/g, "\\$&");
  const word = isWithin(path, home) ? `$HOME${escape(path.slice(home.length))}` : escape(path);
  return ["export BAZ_LOADER_ENABLED=true", `if [ -f "${word}" ]; then . "${word}"; fi`];
}

const HEADING = "# Load baz plugins";

const LOADER = String.raw`(?:[^ \t;&|]*|"[^"]*)(?:baz/loader\.sh|\$\{?_baz_loader\}?)["']?`;
const SOURCE = `(?:source|\\.) +${LOADER}`;
const TEST = String.raw`\[\[? +(?:! +)?-[fer] +${LOADER} +\]\]?`;

/** A line that does nothing but its part in loading, as we or any release of baz has written it. */
const LOADER_LINE = new RegExp(`^[ \t]*(?:${
  [
    String.raw`(?:export +)?BAZ_LOADER_ENABLED=[\w'"]*`,
    `_baz_loader=${LOADER}`,
    `(?:${TEST} +(?:&&|\\|\\|) +)?${SOURCE}`,
    `if +${TEST}; *then +${SOURCE}; *fi`,
  ].join("|")
})[ \t\r]*\n?$`);

/** The comments that come with those lines. */
const COMMENT_LINE = /^[ \t]*# *(?:load baz(?: plugins)?|shellcheck disable=SC1090)[ \t\r]*\n$/i;

export function bashrcPath(): Bytes {
  return `${homeFolder()}/.bashrc`;
}

/** Refuses a file that is not plain text, and a link that leads nowhere. */
function readBashrc(): Bytes {
  if (!exists(bashrcPath())) return "";
  readText(bashrcPath());
  return readFile(bashrcPath());
}

export function namesLoader(text: Bytes): boolean {
  return /^[^#\n]*baz\/loader\.sh/m.test(text);
}

export function bashrcHasLoader(path = bashrcPath()): boolean {
  return stat(path)?.kind === "file" && namesLoader(readFile(path));
}

/** The user may source it from another file, and then this process is a child of such a bash. */
export function isLoaderSetUp(): boolean {
  return getEnv("BAZ_LOADER_VERSION") !== undefined || bashrcHasLoader();
}

export function withLoaderLines(text: Bytes): Bytes {
  const gap = text === "" ? "" : text.endsWith("\n") ? "\n" : "\n\n";
  return `${text}${gap}${[HEADING, ...bashrcLines()].join("\n")}\n`;
}

/** Tells whether the lines had to be added. */
export function addToBashrc(): boolean {
  if (bashrcHasLoader()) return false;
  replaceFile(bashrcPath(), withLoaderLines(readBashrc()));
  return true;
}

function withoutLoader(text: Bytes, filler: Bytes): Bytes {
  const kept: Bytes[] = [];
  for (const line of text.split(/(?<=\n)/)) {
    if (!LOADER_LINE.test(line)) kept.push(line);
    else {
      if (COMMENT_LINE.test(kept.at(-1) ?? "") && kept.pop() && kept.at(-1) === "\n") kept.pop();
      if (filler) kept.push(filler);
    }
  }
  return kept.join("");
}

/** Tells whether there were lines to remove. Lines that do more than load are the user's, and stay. */
export async function removeFromBashrc(): Promise<boolean> {
  const text = readBashrc();
  const shorter = withoutLoader(text, "");
  if (shorter === text) return false;
  // The lines may have been all that an `if` held.
  const faults = await syntaxFaults([text, shorter]);
  const breaks = faults.has(shorter) && !faults.has(text);
  replaceFile(bashrcPath(), breaks ? withoutLoader(text, ":\n") : shorter);
  return true;
}
