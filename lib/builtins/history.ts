// hist: listing, deleting and importing entries.
import type { Filter, HistoryEntry, ImportedEntry } from "../context/history.ts";
import { logicalDirectory } from "../exec/directory.ts";
import { print } from "../library/files/standard.ts";
import { display } from "../library/format/display.ts";
import { type Bytes, fromText, toText } from "../os/bytes.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import { readFile } from "../os/files.ts";
import { toInteger } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import type { BuiltinCommand } from "./command.ts";
import type { BuiltinHost } from "./host.ts";
import { printLines, printTable } from "./listing.ts";
import { MisuseError } from "./options.ts";
import { showTime } from "./variables.ts";

const NO_LIMIT = 2 ** 31 - 1;

/** The line that bash writes before an entry when `HISTTIMEFORMAT` is set. */
const TIME_LINE = /^#(\d{1,12})$/;

/** A `$maxhistory` that is negative or no number deletes nothing. */
export function historyLimit({ variables }: Pick<BuiltinHost, "variables">): number {
  try {
    const limit = toInteger(variables.named("maxhistory").peek());
    return limit < 0 ? NO_LIMIT : limit;
  } catch (error) {
    if (error instanceof GbError) return NO_LIMIT;
    throw error;
  }
}

/** As in bash, an entry can have several lines only in a file that starts with a time. */
function parseBashHistory(file: Bytes): ImportedEntry[] {
  const lines = file.replace(/^\xef\xbb\xbf/, "").replaceAll("\0", "").split(/\r?\n/);
  const hasBlocks = TIME_LINE.test(lines[0]);
  const entries: { time: number; text: Bytes }[] = [];
  let time = 0;
  let goesOn = false;
  for (const line of lines) {
    const [, seconds] = TIME_LINE.exec(line) ?? [];
    if (seconds) time = Number(seconds) * 1000;
    else if (goesOn) entries.at(-1)!.text += `\n${line}`;
    else entries.push({ time, text: line });
    goesOn = hasBlocks && !seconds;
  }
  return entries.map(({ time, text }) => ({ time, text: text.replace(/(?<!\n)\n+$/, "") }))
    .filter(({ text }, i, all) => /^[^ \n]/.test(text) && text !== all[i - 1]?.text);
}

function importHistory(shell: BuiltinHost, words: readonly Bytes[]): void {
  if (words.length > 1) throw new MisuseError("Too many arguments", 5);
  const path = words[0] ?? (getEnv("HISTFILE") || `${homeFolder()}/.bash_history`);
  const entries = parseBashHistory(readFile(path));
  const { added, leftOut } = shell.context.history.merge(entries, historyLimit(shell));
  print(null, `Imported ${added} ${added === 1 ? "entry" : "entries"} from ${path}.\n`);
  if (leftOut > 0) print(null, `Raise $maxhistory and import again for ${leftOut} more.\n`);
}

/** `N`, `-N` for the Nth from the end, or a range of either, such as `3-7`. */
function deleteEntries({ context: { history } }: BuiltinHost, words: readonly Bytes[]): void {
  if (words.length === 0) throw new MisuseError("-d needs the number of an entry");
  const numberOf = (end: number) => end < 0 ? history.recent(-end).at(end)?.number ?? 0 : end;
  const ranges = words.map((word) => {
    const [, from, to = from] = /^(-?\d+)(?:-(-?\d+))?$/.exec(word) ?? [];
    if (!from) throw new MisuseError(`'${word}' is neither a number nor a range`);
    const range = { first: numberOf(Number(from)), last: numberOf(Number(to)) };
    if (range.first > 0 && history.recent(1, range).length > 0) return range;
    throw new GbError(`${word}: the history has no such entry`);
  });
  for (const range of ranges) history.delete(range);
}

function integerOf(word: Bytes): number {
  try {
    return toInteger(word);
  } catch (error) {
    throw error instanceof GbError ? new MisuseError(error.message) : error;
  }
}

function secondsOf(word: Bytes): number {
  if (!/^\d*\.?\d+$/.test(word)) throw new MisuseError(`'${word}' is no number of seconds`);
  return Number(word);
}

/** Entries name a folder by the way that led there, and it may be gone by now. */
function folderOf(path: Bytes): Bytes {
  const names: Bytes[] = [];
  for (const name of (path.startsWith("/") ? path : `${logicalDirectory()}/${path}`).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

const FILTERS: Readonly<Record<Bytes, (value: () => Bytes) => Filter>> = {
  "--here": () => ({ folder: logicalDirectory() }),
  "--folder": (value) => ({ folder: folderOf(value()) }),
  "--failed": () => ({ notStatus: 0 }),
  "--status": (value) => ({ status: integerOf(value()) }),
  "--slower": (value) => ({ leastSeconds: secondsOf(value()) }),
};

function printPlain(entries: readonly HistoryEntry[]): void {
  for (const { number, text } of entries) {
    print(null, `${String(number).padStart(5)}  ${text.replaceAll("\n", "\n       ")}\n`);
  }
}

function printLong(entries: readonly HistoryEntry[]): void {
  printTable(entries.map(({ number, time, text, folder, status, seconds }) => [
    String(number),
    time === 0 ? "-" : showTime(time),
    String(status ?? "-"),
    seconds === null ? "-" : `${seconds.toFixed(2)}s`,
    folder ?? "-",
    text.replaceAll("\n", "\\n"),
  ]));
}

function printJson(entries: readonly HistoryEntry[]): void {
  const objects = entries.map(({ number, time, text, folder, status, seconds }) =>
    JSON.stringify({
      number,
      time: time === 0 ? null : new Date(time),
      folder: folder && toText(folder),
      status,
      seconds,
      text: toText(text),
    })
  );
  printLines([fromText(`[${objects.join(",\n ")}]`)]);
}

const FORMATS: Readonly<Record<Bytes, typeof printPlain>> = {
  "-l": printLong,
  "--long": printLong,
  "--json": printJson,
};

function listEntries(shell: BuiltinHost, words: Bytes[]): void {
  const filter: Filter = {};
  const numbers: number[] = [];
  let printEntries = printPlain;
  while (words.length > 0) {
    const word = words.shift()!;
    const [, option, attached] = /^(-[^\d=][^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const value = () => {
      if (attached === undefined && words.length === 0) {
        throw new MisuseError(`${option} needs a value`);
      }
      return attached ?? words.shift()!;
    };
    if (!option) numbers.push(integerOf(word));
    else if (option in FILTERS) Object.assign(filter, FILTERS[option](value));
    else if (word in FORMATS) printEntries = FORMATS[word];
    else throw new MisuseError(`Unknown option ${word}`);
  }
  if (numbers.length > 2) throw new MisuseError("Too many arguments", 5);
  const [first = Infinity, last] = numbers;
  const { history } = shell.context;
  printEntries(
    last === undefined
      ? history.recent(Math.abs(first), filter)
      : history.recent(Infinity, { ...filter, first, last }),
  );
}

function hist(shell: BuiltinHost, ...args: Variant[]): void {
  const words = args.map(display);
  if (words[0] === "--import") importHistory(shell, words.slice(1));
  else if (words[0] === "-d") deleteEntries(shell, words.slice(1));
  else if (words[0] !== "-c") listEntries(shell, words);
  else if (words.length > 1) throw new MisuseError("Too many arguments", 5);
  else shell.context.history.clear();
}

export const HISTORY_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["hist", "history"],
    usage: "hist [OPTION...] [COUNT | FIRST LAST]",
    signature: "(...)",
    help: "Lists the history, which all your shells share.\n" +
      "It shows the latest COUNT blocks, or those numbered FIRST to LAST, or all. At the prompt, " +
      "N! runs block N again and !! the latest. -COUNT is the same as COUNT.\n" +
      "--here, --folder DIR, --failed, --status N and --slower SECONDS choose among the blocks. " +
      "-l adds the time, status, duration and folder of each, and --json prints all that as JSON.\n" +
      "'hist -d N' deletes a block, or a range such as 3-7, and 'hist -c' all. " +
      "'hist --import [FILE]' adds bash's history, by default $HISTFILE or ~/.bash_history.",
    example: ["hist 10"],
    run: hist,
  },
  {
    names: ["clearhist"],
    usage: "clearhist",
    signature: "()",
    help: "Empties the history, for all your shells.",
    example: ["clearhist"],
    run: (shell) => shell.context.history.clear(),
  },
];
