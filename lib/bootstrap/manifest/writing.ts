// Writes TOML as a person would, and adds to a manifest without disturbing the rest of it.
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import { isTable, Mistakes, type Table, TomlFile } from "./toml.ts";

/** Its strings are bytes. */
function inline(value: unknown): Bytes {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (isTable(value)) return `{ ${assignments(value).join(", ")} }`;
  if (typeof value !== "string") return String(value);
  if (fromText(toText(value)) !== value) throw new Error(`${value} is not UTF-8, as TOML must be`);
  return JSON.stringify(value).replaceAll("\x7f", "\\u007f");
}

export function assignments(table: Table): Bytes[] {
  return Object.entries(table).filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${/^\w+$/.test(key) ? key : inline(key)} = ${inline(value)}`);
}

/** The manifest's text with more `[links]`. */
export function withLinks(text: Bytes, links: ReadonlyMap<Bytes, Bytes>): Bytes {
  const added = assignments(Object.fromEntries(links));
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const lines = added.map((line) => line + newline).join("");
  const whole = /[^\n]$/.test(text) ? text + newline : text;
  // Which of these suits how the table is written shows when the result is read.
  const edited = [
    whole.replace(
      /^[^\w#\n]*\[ *links *\].*\r?\n(?:[ \t]*["'].*\r?\n)*/m,
      (table) => table + lines,
    ),
    whole.replace(/\blinks *= *\{/, (start) => `${start} ${added.join(", ")},`),
    `${whole}${whole && newline}[links]${newline}${lines}`,
    whole.replace(/^[^\w#\n]*\[ *links *\].*\r?\n/m, (heading) => heading + lines),
  ].find((candidate) => hasLinks(candidate, links));
  if (edited) return edited;
  throw new Error(`cannot edit the manifest; put this under [links] yourself: ${added.join(", ")}`);
}

function hasLinks(text: Bytes, links: ReadonlyMap<Bytes, Bytes>): boolean {
  try {
    const table = new TomlFile(text, "").root.links;
    return isTable(table) && [...links].every(([to, from]) => table[toText(to)] === toText(from));
  } catch (error) {
    if (error instanceof Mistakes) return false;
    throw error;
  }
}
