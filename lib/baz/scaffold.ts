// The files of a new plugin.
import { printable } from "../bash/plugin.ts";
import { quote } from "../bash/quote.ts";
import type { Bytes } from "../os/bytes.ts";
import { makeFolders, writeFile } from "../os/files.ts";
import { userName } from "../os/users.ts";
import { PLUGIN_FOLDERS } from "./folders.ts";
import { INDEX_FILE } from "./layout.ts";
import { isPluginName } from "./plugin_index.ts";
import { exists } from "../sources/paths.ts";

function indexText(name: Bytes): Bytes {
  return Object.entries({
    NAME: name,
    LICENSE: "MIT",
    VER: "1",
    AUTHOR: userName() || "unknown",
    SRC: "plugin",
    METHOD: "local",
    SOURCE: ".",
    DESCRIPTION: `The ${name} plugin`,
  }).map(([key, value]) => `export BAZP_${key}=${quote(value)}\n`).join("");
}

/** Makes a plugin that installs and loads as it is. It is named after its folder. */
export function scaffold(folder: Bytes): void {
  const name = folder.split("/").filter(Boolean).at(-1) ?? "";
  if (!isPluginName(name) || name.includes("..") || !/^[\w.-]+$/.test(name)) {
    throw new Error(
      `'${printable(name)}' will not do: name a plugin with letters, digits, _ . and -`,
    );
  }
  if (exists(folder)) throw new Error(`${folder} already exists`);
  for (const part of PLUGIN_FOLDERS) makeFolders(`${folder}/plugin/${part}`);
  writeFile(`${folder}/${INDEX_FILE}`, indexText(name));
  writeFile(`${folder}/plugin/functions/${name}-hello`, `echo "Hello from ${name}"\n`);
}
