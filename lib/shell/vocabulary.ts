import { type Bytes, lowerCase } from "../os/bytes.ts";
import { homeFolder } from "../os/environment.ts";
import { readFile, realPath, stat } from "../os/files.ts";
import { findProgram } from "../os/programs.ts";
import { builtinFunction, nativeClass } from "../runtime/registry.ts";
import { primitiveNamed } from "../runtime/types.ts";
import { decodeSource, MAX_SOURCE_BYTES, tooLarge } from "../syntax/decode.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import type { Source } from "../syntax/source.ts";
import type { Linker } from "./linker.ts";
import type { Shell } from "./shell.ts";

/** Reads a script. One past the limit is refused without being read. */
export function readSource(path: Bytes): Source {
  if ((stat(path)?.size ?? 0) > MAX_SOURCE_BYTES) throw tooLarge(path);
  return decodeSource(path, readFile(path));
}

/** A relative path counts from the including file's folder, and else from the current one. */
function includedPath(path: Bytes, from: Source): Bytes {
  if (path.startsWith("~/")) return homeFolder() + path.slice(1);
  const beside = from.name.slice(0, from.name.lastIndexOf("/") + 1) + path;
  return !path.startsWith("/") && stat(beside) ? beside : path;
}

/** What the parser needs to know of a shell. */
export function vocabularyOf(shell: Shell, linker: Linker): Vocabulary {
  return {
    alias: (name) => shell.aliases.active(name),
    isProgram: (word) =>
      (word === lowerCase(word) && linker.builtin(word) !== undefined) ||
      findProgram(word) !== undefined ||
      shell.commandFinders.some((find) => find(word) !== undefined),
    isSub: (name) => linker.hasSub(name),
    isClass: (name) => Boolean(nativeClass(name) ?? primitiveNamed(name) ?? linker.hasClass(name)),
    isFunction: (name) => builtinFunction(name) !== undefined,
    include(path, from) {
      const found = includedPath(path, from);
      const source = readSource(found);
      return { ...source, name: realPath(found) };
    },
  };
}
