// bash's `read`.
import { stringArray } from "../library/arrays/array.ts";
import { printError, stdin } from "../library/files/standard.ts";
import { display } from "../library/format/display.ts";
import { characterEnd } from "../library/text/utf8.ts";
import { bindingOf } from "../exec/streams/descriptor_table.ts";
import { type Pattern, protect, unprotect } from "../exec/words/pattern.ts";
import type { Bytes } from "../os/bytes.ts";
import { isReadable, isTerminal } from "../os/descriptors.ts";
import { signalCatching } from "../os/interrupt.ts";
import { Signal } from "../os/signals.ts";
import { CLOSED } from "../os/spawn.ts";
import { setTerminalModes, terminalModes } from "../os/terminal.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import type { BuiltinCommand } from "./command.ts";
import type { BuiltinHost } from "./host.ts";
import { type CommandLine, MisuseError, readOptions } from "./options.ts";

const TIMED_OUT = 128 + Signal.ALRM;

/** In a `struct termios`: the byte with these local modes, and the two that say when a read ends. */
const TERMIOS = { localModes: 12, canonical: 0o2, echo: 0o10, time: 22, least: 23 } as const;

export const READ_COMMAND: BuiltinCommand = {
  names: ["read"],
  usage: "read [-rs] [-p PROMPT] [-n COUNT] [-t SECONDS] [NAME]...",
  signature: "(...) As Integer",
  help:
    "Reads a line, and gives its words to variables of this process, which are never stored.\n" +
    "The last NAME gets the rest; with none, $REPLY gets the line. IFS says what parts words. " +
    "-r keeps backslashes, -s hides what is typed, -p prompts at a terminal, -n stops after COUNT " +
    "characters and -t after SECONDS. -N takes exactly COUNT, -d CHARACTER ends the line, " +
    "-a NAME makes an array and -u FD reads that descriptor. It fails at the end of the input. " +
    "With a stream or a declared variable it is Gambas's Read.",
  example: ["read -r first rest <<< 'one two three'; echo $rest", "two three"],
  run(shell, ...args: Variant[]) {
    const line = readOptions(args, "ersa:d:n:N:p:t:u:");
    const fd = numberOf(line, "u", /^\d{1,4}$/) ?? 0;
    const { descriptors } = shell.executor;
    const input = bindingOf(descriptors.bindings, fd);
    if (input === CLOSED) throw new GbError(`read: descriptor ${fd} is not open`);
    return descriptors.with(new Map(fd === 0 ? [] : [[0, input]]), () => read(shell, line));
  },
};

function numberOf({ values }: CommandLine, letter: string, form: RegExp): number | undefined {
  const text = values.get(letter);
  if (text === undefined || form.test(text)) return text === undefined ? text : Number(text);
  throw new MisuseError(`-${letter} needs a number, not '${text}'`);
}

interface Request {
  readonly delimiter: Bytes | undefined;
  readonly count: number;
  readonly deadline: number;
  readonly isRaw: boolean;
}

function read(shell: BuiltinHost, line: CommandLine): number {
  const { options, values, operands } = line;
  const array = values.get("a");
  const names = array === undefined ? operands : [array];
  const odd = names.find((name) => !/^[A-Za-z_]\w*$/.test(name));
  if (odd !== undefined) throw new MisuseError(`'${odd}' is not the name of a variable`);
  const seconds = numberOf(line, "t", /^(?:\d+\.?\d*|\.\d+)$/) ?? Infinity;
  if (seconds === 0) return isReady(0) ? 0 : 1;
  const exactly = numberOf(line, "N", /^\d+$/);
  const request: Request = {
    delimiter: exactly === undefined ? (values.get("d") ?? "\n")[0] ?? "\0" : undefined,
    count: exactly ?? numberOf(line, "n", /^\d+$/) ?? Infinity,
    deadline: performance.now() + seconds * 1000,
    isRaw: options.has("r"),
  };
  const byKey = request.count < Infinity || request.delimiter !== "\n";
  const { text, status } = withTerminalModes(byKey, options.has("s"), () => {
    if (values.has("p") && isTerminal(0)) printError(values.get("p")!);
    return readText(request);
  });
  const set = (name: Bytes, value: Variant) => shell.variables.setOwn(name, value);
  const separators = exactly === undefined ? separatorsOf(shell) : "";
  if (array !== undefined) set(array, stringArray(splitFields(text, separators, Infinity)));
  else if (names.length === 0) set("REPLY", unprotect(text));
  else {
    const fields = splitFields(text, separators, names.length);
    names.forEach((name, i) => set(name, fields[i] ?? ""));
  }
  return status;
}

/** A stored `$ifs` must not change what every script reads. */
function separatorsOf({ variables }: BuiltinHost): Bytes {
  return display(variables.unstored("IFS") ?? " \t\n");
}

function withTerminalModes<T>(byKey: boolean, hidden: boolean, body: () => T): T {
  const saved = byKey || hidden ? terminalModes(0) : undefined;
  if (!saved) return body();
  const modes = saved.slice();
  if (hidden) modes[TERMIOS.localModes] &= ~TERMIOS.echo;
  if (byKey) {
    modes[TERMIOS.localModes] &= ~TERMIOS.canonical;
    [modes[TERMIOS.time], modes[TERMIOS.least]] = [0, 1];
  }
  // Ctrl-C must not leave the terminal so.
  signalCatching.needCleanUp();
  setTerminalModes(0, modes);
  try {
    return body();
  } finally {
    setTerminalModes(0, saved);
  }
}

function isReady(timeout: number): boolean {
  if (stdin.channel.unread > 0) return true;
  // What has been read ahead from a pipe is still in it, and would pass for more.
  stdin.channel.giveBack();
  return isReadable(0, timeout);
}

/** In the text, a character that followed a backslash is protected. */
function readText(
  { delimiter, count, deadline, isRaw }: Request,
): { text: Pattern; status: number } {
  const { channel } = stdin;
  if (isRaw && delimiter !== undefined && count === Infinity && deadline === Infinity) {
    const text = channel.readUntil(delimiter) ?? "";
    return { text: text.replaceAll("\0", ""), status: channel.ended ? 1 : 0 };
  }
  let [text, taken, isEscaped] = ["", 0, false];
  while (taken < count) {
    const isLate = deadline < Infinity && !isReady(Math.max(0, deadline - performance.now()));
    if (isLate) return { text, status: TIMED_OUT };
    let character = channel.readSome(1);
    if (character === "") return { text, status: 1 };
    if (character === delimiter && !isEscaped) break;
    if (count < Infinity) character += channel.readUpTo(characterEnd(`${character}...`, 0) - 1);
    const escapes: boolean = character === "\\" && !isRaw && !isEscaped;
    if (!escapes && character !== "\0" && !(isEscaped && character === "\n")) {
      text += isEscaped ? protect(character) : character;
      taken++;
    }
    isEscaped = escapes;
  }
  return { text, status: 0 };
}

/** Blanks among the separators count as one, and not at all at the ends. The last field is the rest. */
function splitFields(text: Pattern, separators: Bytes, most: number): Bytes[] {
  const isSeparator = (at: number) => at < text.length && separators.includes(text[at]);
  const isBlank = (at: number) => isSeparator(at) && " \t\n".includes(text[at]);
  let [at, end] = [0, text.length];
  while (isBlank(at)) at++;
  while (end > at && isBlank(end - 1)) end--;
  const fields: Pattern[] = [];
  while (at < end) {
    const start = at;
    while (at < end && !isSeparator(at)) at++;
    const field = text.slice(start, at);
    while (isBlank(at)) at++;
    if (isSeparator(at)) at++;
    while (isBlank(at)) at++;
    const isRest = fields.length === most - 1 && at < end;
    fields.push(isRest ? text.slice(start, at = end) : field);
  }
  return fields.map(unprotect);
}
