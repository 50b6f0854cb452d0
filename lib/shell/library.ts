import type { StoredDefinition } from "../context/definitions.ts";
import { ContextError } from "../context/store.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { userId } from "../os/users.ts";
import { readSource } from "./vocabulary.ts";
import type { DefinitionKind, DefinitionText } from "../syntax/outline.ts";
import type { Source } from "../syntax/source.ts";
import { type LibraryFile, type LibraryKind, SearchPaths, SHELVES } from "./search_path.ts";
import type { Shell } from "./shell.ts";
import { readIfPresent, saveFile, varsPath } from "./user_files.ts";

export interface Found {
  readonly source: Source;
  /** Changes when the text does. */
  readonly stamp: string;
  readonly origin: "context" | "file" | "binary";
}

function fromDefinition({ kind, name, text }: DefinitionText): Found {
  return { source: { name: `${kind} ${name}`, text }, stamp: text, origin: "context" };
}

function fromFile({ path, isEmbedded }: LibraryFile): Found {
  const source = readSource(path);
  return { source, stamp: source.text, origin: isEmbedded ? "binary" : "file" };
}

/** Editing a saved file is as much a redefinition as typing one. An upgrade of gsh is not. */
function overrides(file: LibraryFile, stored: StoredDefinition): boolean {
  return !file.isEmbedded && file.info.modified > stored.changed && file.info.uid === userId();
}

function fileText({ text }: DefinitionText): Bytes {
  return text.endsWith("\n") ? text : `${text}\n`;
}

/** The text of every sub, class, struct and script: in the context, on a search path, or built in. */
export class Library {
  readonly #paths: SearchPaths;
  /** What was defined while the context could not be written. It lasts as long as this shell. */
  readonly #unstored = new Map<Bytes, DefinitionText>();

  constructor(private readonly shell: Shell) {
    this.#paths = new SearchPaths(shell);
  }

  find(kind: DefinitionKind, name: Bytes): Found | undefined {
    const unstored = this.#unstored.get(`${kind} ${lowerCase(name)}`);
    if (unstored) return fromDefinition(unstored);
    const stored = this.shell.context.definitions.get(kind, name);
    const file = this.#paths.find(kind, name);
    if (stored && !(file && overrides(file, stored))) return fromDefinition(stored);
    return file && fromFile(file);
  }

  findScript(name: Bytes): Bytes | undefined {
    return this.#paths.find("script", name)?.path;
  }

  /** Adds to the context. The same text again, as from `~/.gshrc`, costs no write. */
  define(definition: DefinitionText): void {
    const { kind, name } = definition;
    const key = `${kind} ${lowerCase(name)}`;
    if (!this.#unstored.has(key) && this.#inEffect(kind, name)?.text === definition.text) return;
    try {
      this.shell.context.definitions.put(definition);
      this.#unstored.delete(key);
    } catch (error) {
      if (!(error instanceof ContextError)) throw error;
      this.#unstored.set(key, definition);
      this.shell.warn(`${kind} ${name} will last only as long as this shell: ${error.message}`);
    }
  }

  /** Sorted, each name once. */
  names(kind: LibraryKind): Bytes[] {
    const defined = kind === "script" ? [] : [
      ...this.shell.context.definitions.list(kind),
      ...[...this.#unstored.values()].filter((other) => other.kind === kind),
    ];
    const all = [...this.#paths.names(kind).reverse(), ...defined.map(({ name }) => name)];
    const byKey = new Map(all.map((name) => [lowerCase(name), name]));
    return [...byKey.keys()].sort().map((key) => byKey.get(key)!);
  }

  /** The definitions of the context that no newer file overrides. */
  defined(kind: DefinitionKind): StoredDefinition[] {
    return this.shell.context.definitions.list(kind)
      .filter(({ name }) => this.#inEffect(kind, name));
  }

  /** Whether clearing the context would lose a definition. */
  isUnsaved(definition: DefinitionText): boolean {
    return readIfPresent(this.#savedPath(definition)) !== fileText(definition);
  }

  /** Writes a definition to its file under `~/vars`. */
  save(definition: DefinitionText): void {
    saveFile(this.#savedPath(definition), fileText(definition));
  }

  #savedPath({ kind, name }: DefinitionText): Bytes {
    const folder = varsPath(SHELVES[kind].folder);
    return this.#paths.findIn(folder, name)?.path ?? `${folder}/${name}`;
  }

  #inEffect(kind: DefinitionKind, name: Bytes): StoredDefinition | undefined {
    const stored = this.shell.context.definitions.get(kind, name);
    const file = stored && this.#paths.find(kind, name);
    return file && overrides(file, stored) ? undefined : stored;
  }
}
