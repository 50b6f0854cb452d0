// `compile`: a script and all that it links, as one file.
import type { Bytes } from "../os/bytes.ts";
import { makeFolders, realPath, replaceFile, stat } from "../os/files.ts";
import { GbError } from "../runtime/errors.ts";
import { builtinFunction } from "../library/registry.ts";
import type { DefinitionKind } from "../syntax/outline.ts";
import type { Source } from "../syntax/source.ts";
import type { Alias, Aliases } from "./aliases.ts";
import { Part } from "./compile_part.ts";
import { withoutEnding } from "./search_path.ts";
import type { Evaluator } from "../runtime/evaluator.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import type { Catalog } from "./catalog.ts";
import { expandHome } from "../context/user_files.ts";
import { readSource } from "./source_files.ts";

export interface CompileHost extends Pick<Evaluator, "check" | "warn"> {
  readonly aliases: Aliases;
  readonly catalog: Catalog;
  readonly vocabulary: Vocabulary;
  /** Whether there is such a sub or built-in command. Nothing is compiled. */
  hasSub(name: Bytes): boolean;
}

/** The number is the version of the layout. */
const HEADER = "#!/usr/bin/env gsh\n# Compiled by gsh (1): all that it uses is in this file.\n";

const KINDS: readonly DefinitionKind[] = ["sub", "class", "struct"];

export function isCompiledScript({ text }: Source): boolean {
  return /^#![^\n]*\n# Compiled by gsh \(\d+\)/.test(text);
}

function withoutHeader(text: Bytes): Bytes {
  return text.replace(/^#![^\n]*\n?(# Compiled by gsh [^\n]*\n)?/, "").replace(/\n+$/, "");
}

/** The script and all that it refers to, directly or not, each with the name it was found under. */
function link(shell: CompileHost, script: Part): Map<Part, Bytes> {
  const parts = new Map([[script, ""]]);
  const seen = new Set<Bytes>();
  for (const part of parts.keys()) {
    for (const name of part.references) {
      for (const kind of KINDS) {
        const key = `${kind === "sub" ? "sub" : "class"} ${name}`;
        if (seen.has(key) || part.defines(kind, name) || script.defines(kind, name)) continue;
        const found = shell.catalog.find(kind, name);
        if (!found) continue;
        shell.check(found.source);
        seen.add(key);
        parts.set(new Part(shell.vocabulary, found.source), name);
      }
    }
  }
  return parts;
}

/** In one file, what a linked file kept to itself must not meet another's name. */
function separate(parts: ReadonlyMap<Part, Bytes>): Bytes[] {
  const classes = new Set<Bytes>();
  return [...parts].map(([part, linkedAs], i) => {
    const isShared = (name: Bytes) =>
      i > 0 && name !== linkedAs && parts.keys().some((other) => other !== part && other.has(name));
    let text = part.withSuffix(`_${i}`, isShared);
    // Two files may each have a copy of the same class.
    for (const definition of part.classTexts) {
      if (classes.has(definition)) text = text.replace(definition, "");
      classes.add(definition);
    }
    return withoutHeader(text);
  });
}

function warnOfUnknownSubs(shell: CompileHost, parts: readonly Part[]): void {
  for (const name of new Set(parts.flatMap((part) => part.outsideCalls()))) {
    if (builtinFunction(name) || shell.hasSub(name) || parts[0].defines("sub", name)) continue;
    shell.warn(`compile: there is no sub '${name}' to put into the script`);
  }
}

function wordsOf(text: Bytes): Bytes[] {
  return text.match(/[\w?.-]+/g) ?? [];
}

/** Lines that define the aliases whose names occur in the texts, or in those aliases. */
function aliasLines(all: readonly Alias[], texts: readonly Bytes[]): Bytes {
  const byName = new Map(all.filter((one) => !one.interactiveOnly).map((one) => [one.name, one]));
  const words = new Set(texts.flatMap(wordsOf));
  let lines = "";
  for (const word of words) {
    const alias = byName.get(word);
    if (!alias) continue;
    const quoted = `'${alias.text.replaceAll("'", "'\\''")}'`;
    lines += `alias ${alias.name}${alias.parameters ? "()" : ""}=${quoted}\n`;
    for (const other of wordsOf(alias.text)) words.add(other);
  }
  return lines;
}

/** Writes one executable script that needs nothing but gsh. Throws if any part does not compile. */
export function compileScript(shell: CompileHost, source: Source, outPath: Bytes): void {
  shell.check(source);
  const script = new Part(shell.vocabulary, source);
  const parts = link(shell, script);
  warnOfUnknownSubs(shell, [...parts.keys()]);
  const [main, ...linked] = separate(parts);
  const texts = [...linked, main];
  // A statement would keep `Sub Main` from running.
  const aliases = script.hasStatements ? aliasLines(shell.aliases.all(), texts) : "";
  const text = `${HEADER}${aliases}${texts.join("\n\n")}\n`;
  shell.check({ name: outPath, text });
  const folder = outPath.slice(0, outPath.lastIndexOf("/") + 1);
  if (folder !== "") makeFolders(folder);
  replaceFile(outPath, text, 0o777);
}

/** Where a compiled script goes: a name with a slash is a path. */
export function outputPath(name: Bytes): Bytes {
  return expandHome(name.includes("/") ? name : `~/bin/${name}`);
}

export function compileFile(shell: CompileHost, path: Bytes, out?: Bytes): void {
  const source = readSource(path);
  out ??= outputPath(withoutEnding(path.slice(path.lastIndexOf("/") + 1)));
  if (stat(out) && realPath(out) === realPath(path)) {
    throw new GbError(`cannot compile ${path} over itself; name another file with -o`);
  }
  compileScript(shell, source, out);
}
