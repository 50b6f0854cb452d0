import type { StoredDefinition } from "../context/definitions.ts";
import { ContextError } from "../context/store.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { SystemError } from "../os/libc.ts";
import { userId } from "../os/users.ts";
import type { DefinitionKind, DefinitionText } from "../syntax/outline.ts";
import { type Source, SourceError } from "../syntax/source.ts";
import {
  type CatalogFile,
  type CatalogKind,
  SEARCH_FOLDERS,
  SearchPaths,
  withoutEnding,
} from "./search_path.ts";
import type { Evaluator } from "../runtime/evaluator.ts";
import type { Context } from "../context/context.ts";
import type { Variables } from "../variables/resolution.ts";
import { readIfPresent, saveFile, varsPath } from "../context/user_files.ts";
import { readSource } from "./source_files.ts";

export interface CatalogHost extends Pick<Evaluator, "outline" | "warn"> {
  readonly context: Context;
  readonly variables: Variables;
}

export interface Found {
  readonly source: Source;
  /** Changes when the text does. */
  readonly stamp: string;
}

function fromDefinition({ kind, name, text }: DefinitionText): Found {
  return { source: { name: `${kind} ${name}`, text }, stamp: text };
}

/** A class file of Gambas's own kind holds only the members, and the file's name names the class. */
export function asClass(source: Source): Source {
  if (/\bend[ \t]*(?:class|struct|module)\b/i.test(source.text)) return source;
  const name = withoutEnding(source.name.slice(source.name.lastIndexOf("/") + 1));
  return { ...source, text: `Class ${name}\n${fileText(source)}End Class\n`, firstLine: 0 };
}

function fromFile(kind: DefinitionKind, { path }: CatalogFile): Found {
  try {
    const source = kind === "class" ? asClass(readSource(path)) : readSource(path);
    return { source, stamp: source.text };
  } catch (error) {
    if (!(error instanceof SourceError || error instanceof SystemError)) throw error;
    // Only using it is an error; asking whether it is there must harm nothing.
    return {
      get source(): Source {
        throw error;
      },
      stamp: error.message,
    };
  }
}

/** Editing a saved file is as much a redefinition as typing one. An upgrade of gsh is not. */
function overrides(file: CatalogFile, stored: StoredDefinition): boolean {
  const { modified, changed, uid } = file.info;
  // A file from a machine whose clock is ahead must not win for ever.
  return !file.isEmbedded && Math.min(modified, changed) > stored.changed && uid === userId();
}

function fileText({ text }: { text: Bytes }): Bytes {
  return text.endsWith("\n") ? text : `${text}\n`;
}

/** The text of every sub, class, struct and script: in the context, on a search path, or built in. */
export class Catalog {
  readonly #paths: SearchPaths;
  /** What was defined while the context could not be written. It lasts as long as this shell. */
  readonly #unstored = new Map<Bytes, DefinitionText>();

  constructor(private readonly shell: CatalogHost) {
    this.#paths = new SearchPaths(shell.variables);
  }

  find(kind: DefinitionKind, name: Bytes): Found | undefined {
    const unstored = this.#unstored.get(`${kind} ${lowerCase(name)}`);
    if (unstored) return fromDefinition(unstored);
    const stored = this.shell.context.definitions.get(kind, name);
    const file = this.#paths.find(kind, name);
    if (stored && !(file && overrides(file, stored))) return fromDefinition(stored);
    return file && fromFile(kind, file);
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
  names(kind: CatalogKind): Bytes[] {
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
    return !readIfPresent(this.#savedPath(definition))?.includes(definition.text.trimEnd());
  }

  /** Writes a definition to its file under `~/vars`, and loses nothing else that the file holds. */
  save(definition: DefinitionText): void {
    if (!this.isUnsaved(definition)) return;
    const path = this.#savedPath(definition);
    const old = readIfPresent(path);
    const merged = old ? this.#merged(path, definition) : undefined;
    if (old && merged === undefined) saveFile(`${path}~`, old);
    saveFile(path, merged ?? fileText(definition));
  }

  /** A file's text with a definition in place of its own, if it has one. */
  #merged(path: Bytes, { name, text }: DefinitionText): Bytes | undefined {
    try {
      const source = readSource(path);
      const own = this.shell.outline(source).definitions
        .find((other) => lowerCase(other.name) === lowerCase(name))?.text.trimEnd();
      return own && source.text.includes(own)
        ? source.text.replace(own, () => text.trimEnd())
        : undefined;
    } catch (error) {
      if (error instanceof SourceError) return undefined;
      throw error;
    }
  }

  #savedPath({ kind, name }: DefinitionText): Bytes {
    const folder = varsPath(SEARCH_FOLDERS[kind].folder);
    return this.#paths.findIn(folder, name)?.path ?? `${folder}/${name}`;
  }

  #inEffect(kind: DefinitionKind, name: Bytes): StoredDefinition | undefined {
    const stored = this.shell.context.definitions.get(kind, name);
    const file = stored && this.#paths.find(kind, name);
    return file && overrides(file, stored) ? undefined : stored;
  }
}
