// The classes System, User and Jit.
import type { Bytes } from "../../os/bytes.ts";
import { getEnv, homeFolder } from "../../os/environment.ts";
import { coreCount, writeSystemLog } from "../../os/machine.ts";
import { findProgram } from "../../os/programs.ts";
import { domainName, groupId, hostName, userId, userName } from "../../os/users.ts";
import { NativeClass } from "../../runtime/classes.ts";
import { badArgument, GbError } from "../../runtime/errors.ts";
import { longFrom, overflowRule } from "../../runtime/long.ts";
import { systemCharset } from "../text/charsets.ts";
import { NAMED_FORMATS } from "../format/format.ts";
import { firstDayOfWeek, weekRule } from "../dates/periods.ts";
import { timeZone } from "../../runtime/values/time_zone.ts";
import { systemShell } from "../processes/exec.ts";
import { externSymbol, lastErrno } from "../extern/extern.ts";

export const USER: NativeClass = new NativeClass({
  name: "User",
  help: "The user who runs the shell.",
  members: [
    "Static Read Group As Integer",
    "Static Read Home As String",
    "Static Read Id As Integer",
    "Static Read Name As String",
  ],
  statics: {
    get Group() {
      return groupId();
    },
    get Home() {
      return homeFolder();
    },
    get Id() {
      return userId();
    },
    get Name() {
      return userName();
    },
  },
});

let chosenLanguage: Bytes | undefined;

/** gsh formats and sorts in one way only, so it refuses a language that would need another. */
function setLanguage(language: Bytes): void {
  if (!/^(|C|POSIX|en_US)(\..*)?$/.test(language)) {
    const hint = "numbers and dates are always written as in the C locale";
    throw new GbError(`System.Language = "${language}" is not supported by gsh`, -1, hint);
  }
  chosenLanguage = language;
}

export const SYSTEM: NativeClass = new NativeClass({
  name: "System",
  help: "The machine, its settings, and those of the language.",
  members: [
    "Const Architecture As String",
    "Const Family As String",
    "Const FullVersion As String",
    "Const Version As String",
    "Static Exist(Program As String) As Boolean",
    "Static Find(Program As String) As String",
    "Static GetExternSymbol(Library As String, Symbol As String) As Pointer",
    "Static GetFormat(Format As Integer) As String",
    "Static Log(Message As String)",
    "Static FirstDayOfWeek As Integer",
    "Static IgnoreOverflow As Boolean",
    "Static Language As String",
    "Static Shell As String",
    "Static Read ByteOrder As Integer",
    "Static Read Charset As String",
    "Static Read Cores As Integer",
    "Static Read Domain As String",
    "Static Read Error As Integer",
    "Static Read Host As String",
    "Static Read RightToLeft As Boolean",
    "Static Read TimeZone As Integer",
    "Static Read User As Object",
  ],
  omitted: ["Backtrace", "BreakOnError", "Path", "Profile", "Trace", "_Breakpoint"],
  statics: {
    Architecture: Deno.build.arch === "aarch64" ? "arm" : Deno.build.arch,
    Family: "Linux",
    FullVersion: "3.18.0",
    Version: "3",
    ByteOrder: 0,
    RightToLeft: false,
    User: USER,
    Exist: (program: Bytes) => findProgram(program) !== undefined,
    Find: (program: Bytes) => findProgram(program) ?? "",
    GetExternSymbol: (library: Bytes, symbol: Bytes) =>
      longFrom(Deno.UnsafePointer.value(externSymbol(library, symbol))),
    GetFormat: (format: number) => Object.values(NAMED_FORMATS)[format - 1] ?? "",
    Log: writeSystemLog,
    get FirstDayOfWeek() {
      return firstDayOfWeek();
    },
    set FirstDayOfWeek(day: number) {
      weekRule.firstDay = day > 6 ? badArgument() : day;
    },
    get IgnoreOverflow() {
      return overflowRule.ignore;
    },
    set IgnoreOverflow(ignore: boolean) {
      overflowRule.ignore = ignore;
    },
    get Language() {
      return chosenLanguage || getEnv("LC_ALL") || getEnv("LANG") || "en_US";
    },
    set Language(language: Bytes) {
      setLanguage(language);
    },
    get Shell() {
      return systemShell.path;
    },
    set Shell(path: Bytes) {
      systemShell.path = path || "/bin/sh";
    },
    get Charset() {
      return systemCharset();
    },
    get Cores() {
      return coreCount();
    },
    get Domain() {
      return domainName();
    },
    get Error() {
      return lastErrno.value;
    },
    get Host() {
      return hostName();
    },
    get TimeZone() {
      return -timeZone().offset / 1000 | 0;
    },
  },
});

export const JIT: NativeClass = new NativeClass({
  name: "Jit",
  help: "gsh compiles all code, so Enabled changes nothing.",
  members: ["Static Enabled As Boolean"],
  omitted: ["Time"],
  statics: { Enabled: true },
});
