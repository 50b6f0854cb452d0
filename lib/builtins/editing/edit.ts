import { toPlain, valueFromText } from "../../context/codec.ts";
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { removeTree } from "../../os/directory.ts";
import { getEnv } from "../../os/environment.ts";
import { makeFolder, readFile, stat, writeFile } from "../../os/files.ts";
import { GbError, Quit } from "../../runtime/errors.ts";
import type { Variant } from "../../runtime/types.ts";
import { decodeSource } from "../../syntax/decode.ts";
import {
  type BlockName,
  isRemark,
  keepRememberedBlocks,
  rememberedBlock,
  rerun,
} from "./last_block.ts";
import type { BuiltinHost } from "../host.ts";
import { runEditor } from "./editor_and_pager.ts";

/** Something that is edited as a temporary file. */
interface Subject {
  readonly fileName: Bytes;
  readonly text: Bytes;
  /** Takes the edited text and gives a status. */
  accept(text: Bytes): number;
}

/** Edited texts that were refused, by file name. The next `edit` goes on with them. */
const drafts = new Map<Bytes, { readonly original: Bytes; readonly path: Bytes }>();

function codeOf(text: Bytes): Bytes {
  return decodeSource("edit", text).text;
}

function withFinalNewline(text: Bytes): Bytes {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

function blockSubject(shell: BuiltinHost, name: BlockName): Subject {
  return {
    fileName: `${name}-block.gsh`,
    text: withFinalNewline(rememberedBlock(name) ?? ""),
    accept: (text) => isRemark(text) ? 0 : rerun(shell, codeOf(text).replace(/\n+$/, "")),
  };
}

function definitionSubject(shell: BuiltinHost, name: Bytes, text: Bytes): Subject {
  const fileName = `${lowerCase(name)}.gsh`;
  return {
    fileName,
    text: withFinalNewline(text),
    accept(edited) {
      if (edited === this.text) return 0;
      return shell.execute({ name: fileName, text: codeOf(edited) }, "shared");
    },
  };
}

/** An array is shown as its bare list, and `whole` puts its type back round an edited one. */
function jsonOf(value: Variant): { text: Bytes; whole(edited: Bytes): Bytes } {
  const plain = toPlain(value);
  const isArray = Object.keys(plain ?? {}).join() === "class,items";
  const { class: type, items } = plain as { class: Bytes; items: unknown };
  return {
    text: JSON.stringify(isArray ? items : plain, null, 2),
    whole: (edited) =>
      isArray && /^\s*\[/.test(edited) ? `{"class":"${type}","items":${edited}}` : edited,
  };
}

/** A string is edited as it stands, and any other value as JSON. */
function variableSubject(shell: BuiltinHost, name: Bytes): Subject {
  const variable = shell.variables.named(name);
  const value = variable.get() ?? "";
  const subject = (extension: Bytes, text: Bytes, read: (edited: Bytes) => Variant): Subject => ({
    fileName: `${lowerCase(name)}.${extension}`,
    text: withFinalNewline(text),
    accept(edited) {
      if (edited !== this.text) variable.set(read(edited));
      return 0;
    },
  });
  if (typeof value === "string") {
    return subject("txt", value, (text) => value.endsWith("\n") ? text : text.replace(/\n$/, ""));
  }
  const { text, whole } = jsonOf(value);
  const findClass = (name: Bytes) => shell.findClass(name);
  return subject("json", text, (edited) => valueFromText(whole(codeOf(edited)), findClass));
}

/** What a name means: a subject, or the path of a file to edit where it is. */
function subjectNamed(shell: BuiltinHost, name: Bytes): Subject | Bytes {
  if (name === "") return blockSubject(shell, "last");
  if (lowerCase(name) === "lambda") return blockSubject(shell, "lambda");
  if (/^\$\w+$/.test(name)) return variableSubject(shell, name.slice(1));
  if (!/^[A-Za-z_]\w*$/.test(name)) return name.startsWith("-") ? `./${name}` : name;
  if (shell.variables.named(name).exists()) return variableSubject(shell, name);
  for (const kind of ["sub", "class", "struct"] as const) {
    const found = shell.catalog.find(kind, name);
    if (found) return definitionSubject(shell, name, found.source.text);
  }
  const file = shell.catalog.findScript(name) ?? (stat(name)?.kind === "file" ? name : undefined);
  return file ?? definitionSubject(shell, name, `Sub ${name}()\n  '' What it does, for help.\nEnd`);
}

function newDraft({ fileName, text }: Subject): Bytes {
  const folder = `${getEnv("TMPDIR") || "/tmp"}/gsh-edit-${crypto.randomUUID().slice(0, 13)}`;
  makeFolder(folder, 0o700);
  writeFile(`${folder}/${fileName}`, text, 0o600);
  return `${folder}/${fileName}`;
}

function editSubject(shell: BuiltinHost, subject: Subject): number {
  const draft = drafts.get(subject.fileName);
  const path = draft?.original === subject.text && stat(draft.path)
    ? draft.path
    : newDraft(subject);
  let refused = false;
  try {
    const ending = runEditor(shell, path);
    const text = readFile(path);
    // An editor that has failed may still have saved work.
    refused = text !== subject.text;
    if (ending !== 0) throw new GbError(`the editor ended with status ${ending}; nothing changed`);
    refused = true;
    const status = subject.accept(text);
    refused = false;
    return status;
  } catch (error) {
    if (error instanceof Quit) refused = false;
    return shell.guard(() => {
      throw error;
    });
  } finally {
    if (refused) {
      drafts.set(subject.fileName, { original: subject.text, path });
      shell.warn(`edit: your text is kept in ${path}`);
    } else removeTree(path.slice(0, path.lastIndexOf("/")));
  }
}

/** Edits the line being typed. Gives undefined if the editor fails. */
export function editText(shell: BuiltinHost, text: Bytes): Bytes | undefined {
  let result: Bytes | undefined;
  editSubject(shell, {
    fileName: "line.gsh",
    text: withFinalNewline(text),
    accept: (edited) => (result = codeOf(edited).replace(/\n+$/, ""), 0),
  });
  return result;
}

/** Edits the last block, `lambda`, a variable, a definition or a file, and gives a status. */
export function edit(shell: BuiltinHost, name: Bytes): number {
  keepRememberedBlocks();
  const subject = subjectNamed(shell, name);
  return typeof subject === "string" ? runEditor(shell, subject) : editSubject(shell, subject);
}
