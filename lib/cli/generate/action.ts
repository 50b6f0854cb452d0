// The commands that print generated bash and readline text.
import { exposedBindings, renderExposed } from "../../bash/exposed.ts";
import { type Loader, renderLoader, renderSinglePlugin, renderTrace } from "../../bash/loader.ts";
import { renderCompletion, renderFunction } from "../../bash/plugin_text.ts";
import { currentLoader } from "../../baz/loader_file.ts";
import { readIndex } from "../../baz/plugin_index.ts";
import { preparePlugin } from "../../baz/read.ts";
import { withSoundSyntax } from "../../baz/verify.ts";
import type { Bytes } from "../../os/bytes.ts";
import { writeAll } from "../../os/descriptors.ts";
import { makeFolders, replaceFile } from "../../os/files.ts";
import { readExposed } from "../../plugins/exposed_list.ts";
import { printLines } from "../output.ts";
import type { Call } from "../spec.ts";
import { absolutePath } from "../../sources/paths.ts";

interface Generated {
  /** By name. */
  readonly files: ReadonlyMap<string, Bytes>;
  /** The same as one text. */
  readonly text: Bytes;
}

function joinLines(lines: readonly Bytes[]): Bytes {
  return lines.map((line) => line.endsWith("\n") ? line : `${line}\n`).join("");
}

function oneFile(name: string, text: Bytes): Generated {
  return { files: new Map([[name, text]]), text };
}

/** Each completion comes with its function, so that the text works without the loader. */
function completions({ plugins, gsh }: Loader): Generated {
  const wanted = plugins.flatMap((plugin) => plugin.completions);
  const functions = plugins.flatMap((plugin) => plugin.functions)
    .filter(({ name }) => wanted.some(({ text }) => text === name));
  const exposed = readExposed().filter(({ completes }) => completes).map((entry) => ({
    ...entry,
    keys: [],
  }));
  const lines = [...functions.map(renderFunction), ...wanted.map(renderCompletion)];
  return oneFile("completions.bash", joinLines(lines) + renderExposed(exposed, gsh));
}

/** `bind -f` leaves the shell in the keymap that a file chose last. */
const RESTORE_KEYMAP = "$if mode=vi\nset keymap vi-insert\n$else\nset keymap emacs\n$endif";

function keybinds({ plugins, gsh }: Loader): Generated {
  const byKeymap = Map.groupBy(
    plugins.flatMap(({ keyFiles }) => keyFiles),
    ({ keymap }) => keymap ?? "all",
  );
  const files = new Map<string, Bytes>();
  const sections: Bytes[] = [];
  // Bindings for the current keymap must come before any other keymap is chosen.
  for (const keymap of [...byKeymap.keys()].sort()) {
    const text = joinLines(byKeymap.get(keymap)!.map(({ text }) => text));
    files.set(`${keymap}.rl`, text);
    sections.push(keymap === "all" ? text : `set keymap ${keymap}\n${text}`);
  }
  if ([...byKeymap.keys()].some((keymap) => keymap !== "all")) sections.push(RESTORE_KEYMAP);
  const exposed = readExposed().filter(({ keys }) => keys.length > 0);
  if (exposed.length > 0) files.set("exposed.bash", renderExposed(exposed, gsh));
  sections.push(...exposedBindings(exposed).map((line) => `# In bash: ${line}`));
  return { files, text: joinLines(sections) };
}

const GENERATORS: Readonly<Record<string, (loader: Loader) => Generated>> = {
  loader: (loader) => oneFile("loader.sh", renderLoader(loader)),
  completions,
  keybinds,
};

export async function generate(call: Call): Promise<void> {
  const { files, text } = GENERATORS[call.args[0]](await currentLoader());
  const folder = call.value("out");
  if (folder === undefined) return writeAll(1, text);
  makeFolders(folder);
  for (const [name, content] of files) replaceFile(`${folder}/${name}`, content);
  printLines([...files.keys()].map((name) => `${folder}/${name}`));
}

/** For `BAZ_DEBUG_LOAD`. */
export async function printTrace(): Promise<void> {
  writeAll(1, renderTrace(await currentLoader()));
}

/** For `baz_load_plugin_low`. */
export async function renderFolder(call: Call): Promise<void> {
  const root = absolutePath(call.args[0]);
  // Where the loader only skips a plugin with no usable index, this fails.
  readIndex(root);
  const [plugin] = await withSoundSyntax([preparePlugin(root)]);
  writeAll(1, renderSinglePlugin(plugin, { trace: call.flag("trace") }));
}
