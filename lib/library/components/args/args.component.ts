// gb.args: `Args` with the methods that parse options.
import { type Bytes, toText } from "../../../os/bytes.ts";
import { NativeClass } from "../../../runtime/classes.ts";
import { GbError, Quit } from "../../../runtime/errors.ts";
import { parseFloat, parseLong } from "../../../runtime/values/numbers.ts";
import {
  APPLICATION,
  ARGS,
  programArguments,
  runningProgram,
} from "../../application/application.ts";
import { type GbArray, stringArray } from "../../arrays/array.ts";
import { print, printError } from "../../files/standard.ts";
import { CommandLine } from "./options.ts";

const DESCRIPTION_COLUMN = 40;
const LEAST_GAP = 4;

interface Parsing {
  readonly line: CommandLine;
  readonly usage: Bytes;
  readonly help: Bytes[];
}

let latest: Parsing | undefined;

function begin(usage: Bytes = ""): Parsing {
  return latest = { line: new CommandLine(programArguments.values), usage, help: [] };
}

/** One shell may run several scripts, and each has its own arguments. */
function parsing(): Parsing {
  return latest?.line.words === programArguments.values ? latest : begin();
}

function refuse(message: Bytes): never {
  if (!statics.Abort) throw new GbError(message);
  printError(`${APPLICATION.load().Name}: ${message}\n`);
  throw new Quit(1);
}

function spellingsOf(short: Bytes, long: Bytes): Bytes[] {
  return [short && `-${short}`, long && `--${long}`].filter(Boolean);
}

function describe(short: Bytes, long: Bytes, description?: Bytes, valueName?: Bytes): void {
  const spellings = spellingsOf(short, long).join(" ");
  if (!spellings || !description) return;
  const start = `${short ? " " : "    "}${spellings}${valueName ? ` <${valueName}>` : ""}`;
  const gap = Math.max(LEAST_GAP, DESCRIPTION_COLUMN - [...toText(start)].length);
  parsing().help.push(start + " ".repeat(gap) + description);
}

function has(short: Bytes, long: Bytes, description?: Bytes): boolean {
  describe(short, long, description);
  return spellingsOf(short, long).filter((one) => parsing().line.takeFlag(one)).length > 0;
}

function valueOf(short: Bytes, long: Bytes, description?: Bytes, name?: Bytes): Bytes | undefined {
  describe(short, long, description, name);
  const { line } = parsing();
  const values = spellingsOf(short, long).filter((one) => line.has(one))
    .map((one) => line.takeValue(one) ?? refuse(`argument missing for option ${one}`));
  return values.length > 1 ? refuse(`argument specified twice for option -${short}`) : values[0];
}

function numberGetter(kind: string, parse: (text: Bytes) => number | undefined) {
  return (short: Bytes, long: Bytes, description?: Bytes, name?: Bytes, fallback = 0): number => {
    const text = valueOf(short, long, description, name);
    if (!text) return fallback;
    return parse(text) ??
      refuse(`option ${spellingsOf(short, long).join(" ")} needs ${kind} argument`);
  };
}

function parseInteger(text: Bytes): number | undefined {
  const value = /^0x[\da-f]+$/i.test(text) ? Number(text) : parseLong(text);
  return typeof value === "number" && (value | 0) === value ? value : undefined;
}

function helpText(prints = false): Bytes {
  const { usage, help } = parsing();
  // Only a Gambas program goes by its title, which is the same for all of them.
  const name = APPLICATION.load()[runningProgram.startup ? "Title" : "Name"];
  const text = [usage || `Usage: ${name} <options> <arguments>`, "", "Options:", ...help].join(
    "\n",
  );
  if (prints) print(null, `${text}\n`);
  return text;
}

function end(): GbArray {
  if (has("V", "version", "Display version")) print(null, `${APPLICATION.load().Version}\n`);
  else if (has("h", "help", "Display this help")) helpText(true);
  else {
    const { unknown, operands } = parsing().line;
    return unknown ? refuse(`unknown option: ${unknown}`) : stringArray(operands);
  }
  throw new Quit(0);
}

const statics = {
  Abort: true,
  Begin: (usage?: Bytes): void => void begin(usage),
  End: end,
  Has: has,
  HelpText: helpText,
  Get: (short: Bytes, long: Bytes, description?: Bytes, name?: Bytes, fallback = ""): Bytes =>
    valueOf(short, long, description, name) ?? fallback,
  GetInteger: numberGetter("an integer", parseInteger),
  GetFloat: numberGetter("a floating point number", parseFloat),
};

const OPTION = "ShortName As String, LongName As String, Optional Description As String";

export const CLASSES: NativeClass[] = [
  new NativeClass({
    name: "Args",
    parent: ARGS,
    help: "The script's arguments, and the options among them.",
    members: [
      "Static Begin(Optional Usage As String)",
      `Static Has(${OPTION}) As Boolean`,
      `Static Get(${OPTION}, ArgName As String, Default As String) As String`,
      `Static GetInteger(${OPTION}, ArgName As String, Default As Integer) As Integer`,
      `Static GetFloat(${OPTION}, ArgName As String, Default As Float) As Float`,
      "Static End() As String[]",
      "Static HelpText(Optional PrintText As Boolean) As String",
      "Static Abort As Boolean",
    ],
    statics,
  }),
];
