import { builtinFunction, nativeClass } from "../library/registry.ts";
import type { Bytes } from "../os/bytes.ts";
import { findProgram } from "../os/programs.ts";
import { primitiveNamed } from "../runtime/types.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import type { Aliases } from "./aliases.ts";
import type { Linker } from "./linker.ts";
import { readIncluded } from "./source_files.ts";
import { componentWith } from "../library/components/loading.ts";

/** What the parser needs to know of a shell. `isCommand` tells of commands that are not on `PATH`. */
export function vocabularyOf(
  aliases: Aliases,
  linker: Linker,
  isCommand: (word: Bytes) => boolean,
  isBashVariable: (name: Bytes) => boolean,
): Vocabulary {
  return {
    alias: (name) => aliases.active(name),
    isProgram: (word) => findProgram(word) !== undefined || isCommand(word),
    isSub: (name) => linker.hasSub(name),
    isClass: (name, used) =>
      Boolean(nativeClass(name) ?? primitiveNamed(name)) || linker.hasClass(name) ||
      componentWith(name, used.map((component) => component.name)) !== undefined,
    isFunction: (name) => builtinFunction(name) !== undefined,
    isBashVariable,
    include: readIncluded,
  };
}
