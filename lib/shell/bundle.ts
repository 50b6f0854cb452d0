import { type Bytes, lowerCase } from "../os/bytes.ts";
import { makeFolders, realPath, replaceFile, stat } from "../os/files.ts";
import { GbError } from "../runtime/errors.ts";
import { readSource } from "./vocabulary.ts";
import type { DefinitionKind, Outline } from "../syntax/outline.ts";
import type { Source } from "../syntax/source.ts";
import type { Alias } from "./aliases.ts";
import { withoutEnding } from "./search_path.ts";
import type { Shell } from "./shell.ts";
import { expandHome } from "./user_files.ts";

/** The number is the version of the layout. */
const HEADER = "#!/usr/bin/env gsh\n# Compiled by gsh (1): all that it uses is in this file.\n";

const KINDS: readonly DefinitionKind[] = ["sub", "class", "struct"];

export function isCompiledScript({ text }: Source): boolean {
  return /^#![^\n]*\n# Compiled by gsh \(\d+\)/.test(text);
}

function withoutHeader({ text }: Source): Bytes {
  return text.replace(/^#![^\n]*\n?(# Compiled by gsh [^\n]*\n)?/, "").replace(/\n+$/, "");
}

function keyOf(kind: DefinitionKind, name: Bytes): Bytes {
  return `${kind === "sub" ? "sub" : "class"} ${lowerCase(name)}`;
}

/** The text of all that an outline refers to, directly or not. A file comes whole, with its variables. */
function linkedTexts(shell: Shell, { definitions, references }: Outline): Bytes[] {
  const defined = new Map(definitions.map(({ kind, name, text }) => [keyOf(kind, name), text]));
  const wanted = new Set(references);
  const texts: Bytes[] = [];
  for (const name of wanted) {
    for (const kind of KINDS) {
      const found = defined.has(keyOf(kind, name)) ? undefined : shell.library.find(kind, name);
      if (!found) continue;
      const outline = shell.outline(found.source);
      let whole = withoutHeader(found.source);
      for (const { kind, name, text } of outline.definitions) {
        // Two files may each have a copy of the same helper.
        if (defined.get(keyOf(kind, name)) === text) whole = whole.replace(text, "");
        defined.set(keyOf(kind, name), text);
      }
      texts.push(whole);
      for (const reference of outline.references) wanted.add(reference);
    }
  }
  return texts;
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
export function compileScript(shell: Shell, source: Source, outPath: Bytes): void {
  shell.check(source);
  const outline = shell.outline(source);
  const texts = [...linkedTexts(shell, outline), withoutHeader(source)];
  // A statement would keep `Sub Main` from running.
  const aliases = outline.hasStatements ? aliasLines(shell.aliases.all(), texts) : "";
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

export function compileFile(shell: Shell, path: Bytes, out?: Bytes): void {
  const source = readSource(path);
  out ??= outputPath(withoutEnding(path.slice(path.lastIndexOf("/") + 1)));
  if (stat(out) && realPath(out) === realPath(path)) {
    throw new GbError(`cannot compile ${path} over itself; name another file with -o`);
  }
  compileScript(shell, source, out);
}
