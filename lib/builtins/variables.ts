import { copyValue } from "../context/codec.ts";
import type { VariableStatus } from "../context/rows.ts";
import { type Bytes, lowerCase, toText } from "../os/bytes.ts";
import { GbObject } from "../runtime/classes.ts";
import { toString } from "../runtime/convert.ts";
import { callMember, getMember, setIndex, setMember } from "../runtime/dynamic.ts";
import { indexVariant } from "../library/collections/indexing.ts";
import { GbError } from "../runtime/errors.ts";
import { box, typeName, typeOf, type Variant } from "../runtime/types.ts";
import { GbArray } from "../library/arrays/array.ts";
import { dateFromUnix } from "../runtime/values/dates.ts";
import { display } from "../library/format/display.ts";
import { displayLines } from "../library/objects/inspect.ts";
import { matching, printLines, printTable } from "./listing.ts";
import { readVariableFile, writeVariableFile } from "../variables/saved_variables.ts";
import type { SharedVariable } from "../variables/shared_variable.ts";
import type { BuiltinHost } from "./host.ts";
import { expandHome, savedPath } from "../context/user_files.ts";
import { bareName, newName, storedName } from "../variables/names.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import type { BuiltinCommand } from "./command.ts";
import { Encoded } from "../context/variable.ts";
import { awaitChange } from "../variables/notifications.ts";
import { MisuseError } from "./options.ts";

const PREVIEW_LENGTH = 60;

/** A listing reads values of up to so many bytes all at once. */
const LARGEST_LISTED = 1024;

/** A listing does not read a value of more bytes than this. */
const LARGEST_PREVIEWED = 1 << 22;

/** The context's variable of a name, which must be set. */
export function existing(shell: BuiltinHost, name: Bytes): SharedVariable {
  const bare = bareName(name);
  const variable = shell.variables.shared(bare);
  if (variable.exists()) return variable;
  throw new GbError(withHint(`$${bare} is not set`, didYouMean(bare, shell.variables.names())));
}

/** A setting that has its default has no time of change. */
function statusOf(
  variable: SharedVariable,
): Partial<VariableStatus> & { type: Bytes; size: number } {
  const status = variable.stored.status();
  if (status) return status;
  const value = variable.peek();
  return { type: typeName(typeOf(value)), size: display(value).length };
}

export function showTime(unix: number): Bytes {
  return display(box(dateFromUnix(unix), "Date"));
}

export function showSize(size: number): Bytes {
  return size === 1 ? "1 byte" : `${size} bytes`;
}

/** One line of a value that a terminal can safely show. */
export function preview(read: () => Variant): Bytes {
  let text: Bytes;
  try {
    text = displayLines(read()).slice(0, PREVIEW_LENGTH).join(", ");
  } catch (error) {
    if (!(error instanceof GbError)) throw error;
    text = `(${error.message})`;
  }
  if (text.length <= PREVIEW_LENGTH && /^[ -~]*$/.test(text)) return text;
  const start = text.slice(0, PREVIEW_LENGTH * 4);
  const isShort = toText(start).length <= PREVIEW_LENGTH;
  const shown = isShort
    ? start
    : `${start.slice(0, PREVIEW_LENGTH).replace(/[\xc0-\xff][\x80-\xbf]*$/, "")}...`;
  return shown.replace(/[^ -~\x80-\xff]/g, (control) => JSON.stringify(control).slice(1, -1));
}

export function lvars(shell: BuiltinHost, ...patterns: Variant[]): void {
  const { variables } = shell;
  const listed = shell.context.variables.list(LARGEST_LISTED);
  const wanted = patterns.map((pattern) => bareName(toString(pattern)));
  for (const name of wanted) {
    const isListed = listed.some((other) => lowerCase(other.name) === lowerCase(name));
    if (isListed || !variables.shared(name).exists()) continue;
    listed.push({ changed: 0, ...statusOf(variables.shared(name)), name, contents: undefined });
  }
  const chosen = wanted.length > 0 &&
    new Set(matching(listed.map(({ name }) => name), wanted, "variable"));
  printTable(
    listed.filter(({ name }) => !chosen || chosen.has(name)).map(
      ({ name, type, size, contents }) => {
        const read = () =>
          contents === undefined
            ? variables.shared(name).peek()
            : contents instanceof Encoded
            ? variables.shared(name).valueFrom(contents)
            : contents;
        return [`$${name}`, type, size > LARGEST_PREVIEWED ? `(${showSize(size)})` : preview(read)];
      },
    ),
  );
}

function varwait(shell: BuiltinHost, name: Bytes, seconds = Infinity): number {
  if (!(seconds >= 0)) throw new MisuseError("SECONDS must not be negative");
  return awaitChange(shell.context, shell.variables.shared(storedName(name)), seconds) ? 0 : 1;
}

/** An array takes an index for each dimension, and any that are left lead into the element. */
function setPart(whole: Variant, value: Variant, indexes: Variant[]): void {
  if (!(whole instanceof GbObject)) throw new GbError("set: there are too many indexes");
  const own = indexes.slice(0, whole instanceof GbArray ? whole.Dim : 1);
  const rest = indexes.slice(own.length);
  const isIndexed = whole.gbClass.member("_put") !== undefined;
  if (rest.length > 0) {
    setPart(isIndexed ? indexVariant(whole, own) : getMember(whole, toString(own[0])), value, rest);
  } else if (isIndexed) setIndex(whole, own, value);
  else setMember(whole, toString(own[0]), value);
}

function set(shell: BuiltinHost, name: Bytes, value: Variant, ...indexes: Variant[]): void {
  const variable = shell.variables.named(newName(name));
  if (indexes.length === 0) return variable.set(value);
  variable.update((whole) => {
    if (!(whole instanceof GbObject)) {
      const state = whole === null ? "is not set" : `is of type ${typeName(typeOf(whole))}`;
      throw new GbError(`$${bareName(name)} ${state}, and has no elements`);
    }
    setPart(whole, value, indexes);
    return whole;
  });
}

function ref(_shell: BuiltinHost, value: Variant, method: Bytes, ...args: Variant[]): Variant {
  const copy = copyValue(value);
  callMember(copy, method, args);
  return copy;
}

function varstat(shell: BuiltinHost, name: Bytes): void {
  const variable = existing(shell, name);
  const { type, size, changed, name: spelt = bareName(name) } = statusOf(variable);
  printLines([
    `name: $${spelt}`,
    `type: ${type}`,
    `size: ${showSize(size)}`,
    `changed: ${changed === undefined ? "never; it has its default" : showTime(changed)}`,
  ]);
}

function varrename(shell: BuiltinHost, from: Bytes, to: Bytes): void {
  const source = existing(shell, from);
  const target = shell.variables.shared(storedName(to));
  if (source === target) return;
  let isCopied = false;
  source.update((value) => {
    if (!isCopied && target.stored.exists()) {
      throw new GbError(`$${bareName(to)} is already set; to replace it, vardel it first`);
    }
    target.set(value);
    isCopied = true;
    return null;
  });
}

function varwrite(shell: BuiltinHost, name: Bytes, path: Bytes = savedPath(bareName(name))): void {
  writeVariableFile(expandHome(path), bareName(name), existing(shell, name).peek());
}

function varread(shell: BuiltinHost, name: Bytes, path: Bytes = savedPath(bareName(name))): void {
  const variable = shell.variables.named(newName(name));
  variable.set(readVariableFile(expandHome(path), shell.variables.findClass));
}

function savevars(shell: BuiltinHost, ...names: Variant[]): void {
  const all = () => shell.context.variables.list().map(({ name }) => name);
  for (const name of names.length > 0 ? names.map(toString) : all()) varwrite(shell, name);
}

export const SET_VARIABLE: BuiltinCommand = {
  names: ["set"],
  usage: "set NAME VALUE [INDEX... | KEY]",
  signature: "(Name As String, Value As Variant, ...)",
  help: "Stores one element of an array, a collection or an object, atomically.\n" +
    "NAME has no $. With no index, VALUE replaces the whole variable.",
  example: ['$pets = ["cat", "dog"]\nset pets "owl" 1\n?? $pets', "cat\nowl"],
  run: set,
};

export const VARIABLE_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["lvars"],
    usage: "lvars [NAME...]",
    signature: "(...)",
    help: "Lists the shell variables, each with its type and the start of its value.\n" +
      "A NAME has no $, and may be a quoted pattern as for Like.",
    example: [
      '$port = 8080\n$hosts = ["a", "b"]\nlvars',
      "$hosts  String[]  a, b\n$port   Integer   8080",
    ],
    run: lvars,
  },
  {
    names: ["ref"],
    usage: "ref(VALUE, METHOD, ARGUMENT...)",
    signature: "(Value As Variant, Method As String, ...) As Variant",
    help: "Calls a method on a copy of a value, and returns the changed copy.",
    example: ['$pets = ["cat"]\n$pets = ref($pets, "Add", "dog")\n?? $pets', "cat\ndog"],
    run: ref,
  },
  {
    names: ["varstat"],
    usage: "varstat NAME",
    signature: "(Name As String)",
    help: "Shows a variable's type, its size as stored, and when it last changed.",
    example: [
      '$motto = "keep it"\nvarstat motto | head -3',
      "name: $motto\ntype: String\nsize: 7 bytes",
    ],
    run: varstat,
  },
  {
    names: ["varwait"],
    usage: "varwait NAME [SECONDS]",
    signature: "(Name As String, Optional Seconds As Float) As Integer",
    help: "Waits until any shell changes a variable, and fails if SECONDS pass first.\n" +
      "A change that came between this shell's last use of it and the wait counts too.",
    example: ['varwait job 0.1 || echo "no news"', "no news"],
    run: varwait,
  },
  {
    names: ["lnotify"],
    usage: "lnotify",
    signature: "()",
    help: "Lists what this shell has asked for with sharedmem.NotifyChange.",
    example: [
      'Sub job_changed() :; End\nsharedmem.NotifyChange("job", Null)\nlnotify\nsharedmem.NotifyCancel("job")',
      "$job  job_changed  once",
    ],
    run: (shell: BuiltinHost) => printTable(shell.variables.notifications.list()),
  },
  {
    names: ["varrename"],
    usage: "varrename OLD NEW",
    signature: "(Old As String, Name As String)",
    help: "Renames a variable. NEW must not be set.",
    example: ["$a = 7\nvarrename a b\nPrint $b", "7"],
    run: varrename,
  },
  {
    names: ["varwrite"],
    usage: "varwrite NAME [FILE]",
    signature: "(Name As String, Optional Path As String)",
    help: "Writes one variable, with its type, to a readable file.\n" +
      "The default FILE is ~/vars/NAME.var, from which it comes back after clearvars.",
    example: ["$rate = 1.5\nvarwrite rate rate.json\ngrep -c Float rate.json", "1"],
    run: varwrite,
  },
  {
    names: ["varread"],
    usage: "varread NAME [FILE]",
    signature: "(Name As String, Optional Path As String)",
    help: "Sets a variable from a file of varwrite, by default ~/vars/NAME.var.",
    example: ["$n = 1\nvarwrite n\n$n = 2\nvarread n\nPrint $n", "1"],
    run: varread,
  },
  {
    names: ["savevars"],
    usage: "savevars [NAME...]",
    signature: "(...)",
    help: "Writes variables to files under ~/vars, by default all of them.\n" +
      "After clearvars, or in a new context, each comes back when it is first used.",
    example: ["$n = 1\nsavevars\nls ~/vars/*.var | wc -l", "1"],
    run: savevars,
  },
];
