import type { Exposed } from "../bash/exposed.ts";
import { isFunctionName, KEYMAPS } from "../bash/names.ts";
import { type Bytes, fromText, toText } from "../os/bytes.ts";
import { makeFolders, readFile, replaceFile, stat } from "../os/files.ts";
import { dataHome } from "../sources/base_folders.ts";
import { parentOf } from "../sources/paths.ts";

const FORMAT = 1;

/** Outside the context, because a private context must not change what bash loads. */
function exposedFile(): Bytes {
  return `${dataHome()}/gsh/exposed.json`;
}

/** Names and keymaps go into bash unquoted. */
function isSound({ name, target, keys }: Exposed): boolean {
  return isFunctionName(name) && typeof target === "string" &&
    keys.every(({ keys, keymap }) => typeof keys === "string" && KEYMAPS.includes(keymap));
}

export function readExposed(): Exposed[] {
  const file = exposedFile();
  if (!stat(file)) return [];
  const text = toText(readFile(file));
  let format: unknown;
  try {
    const stored: { format: unknown; exposed: Exposed[] } = JSON.parse(text);
    format = stored.format;
    if (format === FORMAT && stored.exposed.every(isSound)) return stored.exposed;
  } catch {
    // Reported below.
  }
  const cause = Number(format) > FORMAT ? "is from a newer gsh" : "is damaged";
  throw new Error(`${file} ${cause}; remove it and run 'gsh expose' again`);
}

export function writeExposed(list: readonly Exposed[]): void {
  const exposed = list.toSorted((a, b) => a.name < b.name ? -1 : 1);
  makeFolders(parentOf(exposedFile()), 0o700);
  const json = JSON.stringify({ format: FORMAT, exposed }, null, 2);
  replaceFile(exposedFile(), `${fromText(json)}\n`, 0o600);
}
