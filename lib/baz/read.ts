// Reads a plugin's folder into plain data. Nothing here starts a process.
import { isAliasName, isFunctionName, isVariableName, KEYMAPS } from "../bash/names.ts";
import type { AliasFile, Fault, KeyFile, Plugin, PluginFile, ScriptFile } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags, readSome, withDescriptor } from "../os/descriptors.ts";
import { changeMode, isExecutable, realPath, stat } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { type CleanTexts, mirrorOf, updateMirror } from "./clean_copy.ts";
import { INDEX_FILE } from "./layout.ts";
import { type PluginIndex, readIndex } from "./plugin_index.ts";
import { FileError, firstLine, readText, trimEnds } from "../sources/text.ts";
import { exists, isFolder, isWithin, parentOf, visibleNames } from "../sources/paths.ts";
import { NO_OPTIONS, readOptions } from "./options.ts";
import { conventionalScripts, matchingScripts, PROGRAMS_FOLDER } from "./scripts.ts";
import { sourceName } from "../sources/source.ts";

export interface FoundPlugin extends Plugin {
  /** The path of its commands from the root. */
  readonly commandPlace: Bytes;
  /** The paths from the root, beside the root itself, whose change can change the plugin. */
  readonly watched: readonly Bytes[];
  readonly cleanTexts: CleanTexts;
}

class PluginReader {
  readonly faults: Fault[] = [];
  readonly watched: Bytes[] = [];
  readonly cleanTexts = new Map<Bytes, Bytes>();
  source: Bytes = "";
  options = NO_OPTIONS;
  /** Undefined if it cannot be read, and then nothing of the plugin is. */
  private index: PluginIndex | undefined;

  constructor(private readonly root: Bytes) {}

  /** Runs `read`. If a file fails it, that is a fault of the plugin. */
  private attempt<T>(path: Bytes, read: () => T): T[] {
    try {
      return [read()];
    } catch (error) {
      if (error instanceof FileError) this.faults.push({ path: error.path, cause: error.cause });
      else if (error instanceof SystemError) this.faults.push({ path, cause: error.message });
      else throw error;
      return [];
    }
  }

  private pathOf(place: Bytes): Bytes {
    return `${this.root}/${this.source}${place}`;
  }

  variables(): ReadonlyMap<string, Bytes> {
    const { root } = this;
    this.watched.push(...[INDEX_FILE, ".gsh-options"].filter((file) => exists(`${root}/${file}`)));
    const [index] = this.attempt(root, () => {
      this.options = readOptions(root);
      return this.index = readIndex(root);
    });
    if (!index || index.isPlain) return new Map();
    this.source = index.source;
    if (index.source !== "") this.watched.push(index.source.slice(0, -1));
    return index.variables;
  }

  get commandFolder(): string {
    return this.index?.isPlain ? PROGRAMS_FOLDER : "commands";
  }

  private has(folder: string): boolean {
    const counts = this.index && (!this.index.isPlain || folder === PROGRAMS_FOLDER);
    return counts === true && isFolder(this.pathOf(folder));
  }

  /** Watches a folder, if the plugin has it. */
  private enter(folder: string): boolean {
    if (this.has(folder)) this.watched.push(this.source + folder);
    return this.has(folder);
  }

  private each<T>(folder: string, read: (name: Bytes, place: Bytes) => T): T[] {
    if (!this.enter(folder)) return [];
    return this.attempt(this.pathOf(folder), () => visibleNames(this.pathOf(folder))).flat()
      .map((name) => [name, `${folder}/${name}`])
      .filter(([, place]) => !isFolder(this.pathOf(place)))
      .flatMap(([name, place]) => this.attempt(this.pathOf(place), () => read(name, place)));
  }

  /** Files whose text goes into the loader. */
  definitions(
    folder: string,
    kind: string,
    isName: (name: Bytes) => boolean,
    shape: (text: Bytes, path: Bytes) => Bytes,
  ): PluginFile[] {
    return this.each(folder, (name, place) => {
      const path = this.pathOf(place);
      if (!isName(name)) throw new FileError(path, `bash allows no ${kind} of this name`);
      this.watched.push(this.source + place);
      return { name, path, text: shape(readText(path).text, path) };
    });
  }

  /** A file that bash reads by itself. It needs watching only if we judge it or copy it. */
  private script(
    name: Bytes,
    place: Bytes,
    { judged = false, from = this.source } = {},
  ): ScriptFile {
    const [path, fromRoot] = [`${this.root}/${from}${place}`, from + place];
    this.watched.push(fromRoot);
    const { text, isClean } = readText(path);
    if (isClean && !judged) this.watched.pop();
    if (isClean) return { name, path, text, loadPath: path };
    this.cleanTexts.set(fromRoot, text);
    return { name, path, text, loadPath: `${mirrorOf(this.root)}/${fromRoot}` };
  }

  aliases(): AliasFile[] {
    return this.definitions("aliases", "alias", isAliasName, trimEnds)
      .map((file) => ({ ...file, expands: this.options.quotedAliases && hasEscapes(file) }));
  }

  /** They are bash's to judge and may be of any size, as when the user sources them. */
  scripts(): Bytes[] {
    const { root, index, options: { use } } = this;
    if (!index) return [];
    const chosen = use.flatMap((pattern) => {
      const found = matchingScripts(root, pattern);
      if (found.length === 0) {
        this.faults.push({ path: `${root}/${pattern}`, cause: "no such file" });
      }
      return found;
    });
    const places = index.isPlain && use.length === 0
      ? conventionalScripts(root, sourceName(root))
      : [...new Set(chosen)];
    this.watched.push(...places.filter((place) => place.includes("/")).map(parentOf));
    return places.flatMap((place) =>
      this.attempt(`${root}/${place}`, () => {
        const isClean = !isWindowsScript(`${root}/${place}`);
        return isClean ? `${root}/${place}` : this.script(place, place, { from: "" }).loadPath;
      })
    );
  }

  runners(): ScriptFile[] {
    return this.each("runners", (name, place) => this.script(name, place, { judged: true }));
  }

  commands(): Pick<Plugin, "commands" | "commandFolder"> {
    const { commandFolder } = this;
    const copiesBefore = this.cleanTexts.size;
    const commands = this.each(commandFolder, (name, place) => {
      if (isWindowsScript(this.pathOf(place))) this.script(name, place);
      return name;
    });
    const path = this.pathOf(commandFolder);
    if (!this.has(commandFolder)) return { commands, commandFolder: undefined };
    const folder = this.cleanTexts.size > copiesBefore
      ? `${mirrorOf(this.root)}/${this.source}${commandFolder}`
      : path;
    if (!folder.includes(":")) return { commands, commandFolder: folder };
    this.faults.push({ path, cause: "a folder with a colon in its path cannot go on PATH" });
    return { commands, commandFolder: undefined };
  }

  keyFiles(): KeyFile[] {
    if (!this.enter("keybinds")) return [];
    const place = "keybinds/all.rl";
    const all = exists(this.pathOf(place))
      ? this.attempt(this.pathOf(place), () => this.script("all.rl", place))
      : [];
    const byKeymap = this.each("keybinds/bindings", (name, place) => {
      if (KEYMAPS.includes(name)) return { ...this.script(name, place), keymap: name };
      throw new FileError(this.pathOf(place), `the keymaps are ${KEYMAPS.join(", ")}`);
    });
    return [...all.map((file) => ({ ...file, keymap: undefined })), ...byKeymap];
  }
}

/** Whether a text means something else between double quotes. */
export function hasEscapes({ text }: PluginFile): boolean {
  return /\\[$`\\]/.test(text);
}

/** Only the start is read, since a command may be a large program. */
function isWindowsScript(path: Bytes): boolean {
  if (stat(path)?.kind !== "file") return false;
  const start = withDescriptor(openFile(path, OpenFlags.read), (fd) => readSome(fd, 1024));
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|[^\n\0]*\r\n|#![^\n\0]*\r)/.test(start);
}

function completionFunction(text: Bytes, path: Bytes): Bytes {
  const name = trimEnds(firstLine(text));
  if (isFunctionName(name)) return name;
  throw new FileError(path, "its first line must be the name of a function");
}

/** A file that cannot be used is left out, and is among the `faults`. */
export function readPlugin(root: Bytes): FoundPlugin {
  const reader = new PluginReader(root);
  return {
    name: root.slice(root.lastIndexOf("/") + 1),
    root,
    variables: reader.variables(),
    environments: reader.definitions("environments", "variable", isVariableName, trimEnds),
    ...reader.commands(),
    functions: reader.definitions("functions", "function", isFunctionName, (text) => text),
    aliases: reader.aliases(),
    runners: reader.runners(),
    scripts: reader.scripts(),
    completions: reader.definitions("completions", "completion", () => true, completionFunction),
    keyFiles: reader.keyFiles(),
    after: reader.options.after,
    lazy: reader.options.lazy,
    commandPlace: reader.source + reader.commandFolder,
    faults: reader.faults,
    watched: [...new Set(reader.watched)],
    cleanTexts: reader.cleanTexts,
  };
}

/** Reads a plugin and makes it ready to load: its commands executable, its clean copies written. */
export function preparePlugin(root: Bytes): FoundPlugin {
  const plugin = readPlugin(root);
  try {
    if (plugin.cleanTexts.size > 0) updateMirror(root, mirrorOf(root), plugin.cleanTexts);
    for (const name of plugin.commands) {
      allowRunning(root, `${root}/${plugin.commandPlace}/${name}`);
    }
    return plugin;
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    return { ...plugin, faults: [...plugin.faults, { path: root, cause: error.message }] };
  }
}

/** Whoever may read the file may then run it. A link out of the plugin is left alone. */
function allowRunning(root: Bytes, path: Bytes): void {
  const info = stat(path);
  if (info?.kind !== "file" || isExecutable(path)) return;
  if (isWithin(realPath(path), realPath(root))) {
    changeMode(path, info.mode | (info.mode & 0o444) >> 2);
  }
}
