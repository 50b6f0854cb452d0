import { type Bytes, lowerCase, upperCase } from "../../os/bytes.ts";
import type { Builtin } from "../../runtime/builtin.ts";
import { toString } from "../../runtime/convert.ts";
import { badArgument } from "../../runtime/errors.ts";
import type { Variant } from "../../runtime/types.ts";
import { splitToArray, stringArray } from "../arrays/array.ts";
import { convertCharset, convertIfDifferent, systemCharset } from "../text/charsets.ts";
import { compareStrings } from "../comparing/compare.ts";
import { scan } from "../text/like.ts";
import * as quoting from "../text/quoting.ts";
import * as strings from "./strings.ts";
import { substitute } from "../text/subst.ts";
import { replace } from "./replace.ts";

const TEXT_TO_TEXT = "(Text As String) As String";
const SEARCH =
  "(Text As String, Sought As String, Optional From As Integer, Mode As Integer) As Integer";
const BIG_ENDIAN = 1;

const PIECES: Builtin[] = [
  {
    names: ["Len"],
    forms: { "(Text As String) As Integer": (text: Bytes) => text.length },
    strict: [0],
    help: "The number of bytes in a string. String.Len counts characters.",
    example: ['Print Len("shell")', "5"],
  },
  {
    names: ["Left", "Left$"],
    forms: { "(Text As String, Optional Length As Integer) As String": strings.left },
    strict: [0],
    help: "The first bytes of a string, one by default. A negative length drops the last bytes.",
    example: ['Print Left("notes.txt", 4);; Left("notes.txt", -4)', "note notes"],
  },
  {
    names: ["Right", "Right$"],
    forms: { "(Text As String, Optional Length As Integer) As String": strings.right },
    strict: [0],
    help: "The last bytes of a string, one by default. A negative length drops the first bytes.",
    example: ['Print Right("notes.txt", 3)', "txt"],
  },
  {
    names: ["Mid", "Mid$"],
    forms: {
      "(Text As String, Start As Integer, Optional Length As Integer) As String": strings.mid,
    },
    strict: [0],
    help: "The bytes from a position, which counts from 1. A negative length drops the last bytes.",
    example: ['Print Mid("2024-06-30", 6, 2)', "06"],
  },
  {
    names: ["Trim", "Trim$"],
    forms: { [TEXT_TO_TEXT]: (text: Bytes) => strings.trimEnd(strings.trimStart(text)) },
    strict: [0],
    help: "Removes spaces and control characters from both ends.",
    example: ['Print "<" & Trim("  up \\n") & ">"', "<up>"],
  },
  {
    names: ["LTrim", "LTrim$"],
    forms: { [TEXT_TO_TEXT]: strings.trimStart },
    strict: [0],
    help: "Removes spaces and control characters from the start.",
    example: ['Print "<" & LTrim("  up ") & ">"', "<up >"],
  },
  {
    names: ["RTrim", "RTrim$"],
    forms: { [TEXT_TO_TEXT]: strings.trimEnd },
    strict: [0],
    help: "Removes spaces and control characters from the end.",
    example: ['Print "<" & RTrim(" up  ") & ">"', "< up>"],
  },
  {
    names: ["UCase", "UCase$", "Upper", "Upper$"],
    forms: { [TEXT_TO_TEXT]: upperCase },
    strict: [0],
    help: "Puts ASCII letters in upper case. String.UCase handles every alphabet.",
    example: ['Print UCase("eth0")', "ETH0"],
  },
  {
    names: ["LCase", "LCase$", "Lower", "Lower$"],
    forms: { [TEXT_TO_TEXT]: lowerCase },
    strict: [0],
    help: "Puts ASCII letters in lower case. String.LCase handles every alphabet.",
    example: ['Print LCase("README")', "readme"],
  },
  {
    names: ["Space", "Space$"],
    forms: { "(Length As Integer) As String": (length: number) => strings.repeat(length, " ") },
    strict: [0],
    help: "A string of so many spaces.",
    example: ['Print "a" & Space(3) & "b"', "a   b"],
  },
  {
    names: ["String", "String$"],
    forms: { "(Count As Integer, Text As String) As String": strings.repeat },
    strict: [0, 1],
    help: "Repeats a string.",
    example: ['Print String(3, "=-")', "=-=-=-"],
  },
  {
    names: ["Chr", "Chr$"],
    forms: {
      "(Code As Integer) As String": (code: number) =>
        code >>> 0 > 255 ? badArgument() : String.fromCharCode(code),
    },
    help: "The byte with a code from 0 to 255. String.Chr takes any Unicode code.",
    example: ["Print Chr(64)", "@"],
  },
  {
    names: ["Asc"],
    forms: {
      "(Text As String, Optional Position As Integer) As Integer": strings.codeAt,
    },
    strict: [0, 1],
    help: "The code of a byte, the first by default, or 0 if there is none.",
    example: ['Print Asc("a@b", 2)', "64"],
  },
  {
    names: ["Swap", "Swap$"],
    forms: {
      "(Text As String, Optional Endianness As Integer) As String": (
        text: Bytes,
        order = BIG_ENDIAN,
      ) => order === BIG_ENDIAN ? [...text].reverse().join("") : text,
    },
    strict: [0, 1],
    help: "Reverses the bytes. Given a byte order, does so only if it is not this processor's.",
    example: ['Print Swap$("stop")', "pots"],
  },
];

const SEARCHES: Builtin[] = [
  {
    names: ["InStr"],
    forms: { [SEARCH]: strings.findFirst },
    strict: [0, 1, 2, 3],
    help: "Where a string first occurs, counting from 1, or 0. The mode may be gb.IgnoreCase.",
    example: ['Print InStr("/usr/local/bin", "/", 2)', "5"],
  },
  {
    names: ["RInStr"],
    forms: { [SEARCH]: strings.findLast },
    strict: [0, 1, 2, 3],
    help: "Where a string last occurs, counting from 1, or 0. The mode may be gb.IgnoreCase.",
    example: ['Print RInStr("/usr/local/bin", "/")', "11"],
  },
  {
    names: ["Replace", "Replace$"],
    forms: {
      "(Text As String, Sought As String, Replacement As String, Optional Mode As Integer) As String":
        replace,
    },
    strict: [0, 1, 2, 3],
    help: "Replaces every occurrence of a string. The mode may be gb.IgnoreCase.",
    example: ['Print Replace("10.0.0.1", ".", "-")', "10-0-0-1"],
  },
  {
    names: ["Subst", "Subst$"],
    forms: {
      "(Template As String, ...) As String": (template: Bytes, ...values: Variant[]) => {
        const texts = values.map(toString);
        return substitute(template, (number) => texts[number - 1] ?? "");
      },
    },
    strict: [0],
    help: "Puts the arguments in place of &1 to &9, &{10} and so on. && stands for &.",
    example: ['Print Subst("&2 of &1 done", 8, 3)', "3 of 8 done"],
  },
  {
    names: ["Split"],
    forms: {
      "(Text As String, Optional Separators As String, Escape As String, IgnoreVoid As Boolean, KeepEscape As Boolean) As String[]":
        splitToArray,
    },
    strict: [1, 2],
    help: "Cuts a string at each of some characters, a comma by default. Escape is a quote, or " +
      "a pair of them, within which separators do not count. IgnoreVoid drops empty items.",
    example: ['Print Split("a:(b:c):d", ":", "()").Join(" ")', "a b:c d"],
  },
  {
    names: ["Scan"],
    forms: {
      "(Text As String, Pattern As String) As String[]": (text: Bytes, pattern: Bytes) =>
        stringArray(scan(text, pattern)),
    },
    strict: [0, 1],
    help: "What each * of a Like pattern matches, or an empty array if the pattern does not.",
    example: ['Print Scan("ann@db1:22", "*@*:*").Join(" ")', "ann db1 22"],
  },
  {
    names: ["Comp"],
    forms: {
      "(First As String, Second As String, Optional Mode As Integer) As Integer": compareStrings,
    },
    strict: [2],
    help: "Compares two strings, giving -1, 0 or 1. Modes include gb.IgnoreCase and gb.Natural.",
    example: ['Print Comp("v9", "v10");; Comp("v9", "v10", gb.Natural)', "1 -1"],
  },
];

const ENCODINGS: Builtin[] = [
  {
    names: ["Quote", "Quote$"],
    forms: { [TEXT_TO_TEXT]: quoting.quote },
    help: "Writes a string as a literal, in double quotes and with backslash escapes.",
    example: ['Print Quote("a" & Chr(9) & "b")', '"a\\tb"'],
  },
  {
    names: ["Unquote", "Unquote$"],
    forms: { [TEXT_TO_TEXT]: quoting.unquote },
    help: "Reads a string that Quote wrote.",
    example: ['Print Unquote("\\"\\\\x41B\\"")', "AB"],
  },
  {
    names: ["Shell$", "Shell"],
    forms: { [TEXT_TO_TEXT]: quoting.quoteForShell },
    help: "Quotes a string as one word for sh, to use in a Shell statement.",
    example: ['Print Shell$("my file")', "'my file'"],
  },
  {
    names: ["Html", "Html$"],
    forms: { [TEXT_TO_TEXT]: quoting.escapeHtml },
    help: "Escapes the characters that mean something in HTML.",
    example: ['Print Html("a < b")', "a &lt; b"],
  },
  {
    names: ["Url", "Url$"],
    forms: { [TEXT_TO_TEXT]: quoting.encodeUrl },
    help: "Percent-encodes a string for the path of a URL. Slashes stay.",
    example: ['Print Url("/my files/a?")', "/my%20files/a%3F"],
  },
  {
    names: ["FromUrl", "FromUrl$"],
    forms: { [TEXT_TO_TEXT]: quoting.decodeUrl },
    help: "Decodes percent escapes, and + as a space.",
    example: ['Print FromUrl("up+to%2050%25")', "up to 50%"],
  },
  {
    names: ["Base64", "Base64$"],
    forms: { [TEXT_TO_TEXT]: (text: Bytes) => btoa(text) },
    help: "Encodes bytes as Base64.",
    example: ['Print Base64("gsh!")', "Z3NoIQ=="],
  },
  {
    names: ["UnBase64", "UnBase64$", "FromBase64", "FromBase64$"],
    forms: { [TEXT_TO_TEXT]: quoting.decodeBase64 },
    help: "Decodes Base64, skipping line ends and other foreign characters.",
    example: ['Print UnBase64("Z3NoIQ==")', "gsh!"],
  },
  {
    names: ["Conv", "Conv$"],
    forms: { "(Text As String, From As String, To As String) As String": convertCharset },
    strict: [0, 1, 2],
    help: "Converts between two character sets, named as iconv names them.",
    example: ['Print Len(Conv("ok", "UTF-8", "UTF-16LE"))', "4"],
  },
  {
    names: ["SConv", "SConv$"],
    forms: { [TEXT_TO_TEXT]: (text: Bytes) => convertIfDifferent(text, "UTF-8", systemCharset()) },
    help: "Converts from UTF-8 to the character set of the locale.",
    example: ['Print SConv("plain")', "plain"],
  },
  {
    names: ["DConv", "DConv$"],
    forms: { [TEXT_TO_TEXT]: (text: Bytes) => convertIfDifferent(text, systemCharset(), "UTF-8") },
    help: "Converts from the character set of the locale to UTF-8.",
    example: ['Print DConv("plain")', "plain"],
  },
  {
    names: ["Tr", "Tr$"],
    forms: { [TEXT_TO_TEXT]: (text: Bytes) => text },
    help: "Gives the string back: a script has no translations.",
    example: ['Print Tr("Ready")', "Ready"],
  },
];

/** `sample` passes the test. */
function characterTest(names: string[], pattern: RegExp, what: string, sample: string): Builtin {
  return {
    names,
    forms: { "(Text As String) As Boolean": (text: Bytes) => text !== "" && !pattern.test(text) },
    help: `Whether a string holds only ${what}, and is not empty.`,
    example: [`Print ${names[0]}("${sample}")`, "True"],
  };
}

/** Each pattern finds a byte that fails the test. */
const CHARACTER_TESTS: Builtin[] = [
  characterTest(["IsAscii"], /[\x80-\xff]/, "ASCII characters", "a-1"),
  characterTest(["IsLetter"], /[^A-Za-z]/, "ASCII letters", "Host"),
  characterTest(["IsAlnum"], /[^A-Za-z\d]/, "ASCII letters and digits", "sda1"),
  characterTest(["IsLower", "IsLCase"], /[^a-z]/, "the letters a to z", "tmp"),
  characterTest(["IsUpper", "IsUCase"], /[^A-Z]/, "the letters A to Z", "PATH"),
  characterTest(["IsDigit"], /\D/, "digits", "8080"),
  characterTest(["IsHexa"], /[^\dA-Fa-f]/, "hexadecimal digits", "c0ffee"),
  characterTest(["IsSpace"], /[^\0\t-\r ]/, "spaces, tabs, line ends and zero bytes", " \\n"),
  characterTest(["IsBlank"], /[^\t ]/, "spaces and tabs", " \\t"),
  characterTest(["IsPunct"], /[^!-/:-@[-`{-\x7f]/, "ASCII punctuation", "?!"),
];

export const STRING_FUNCTIONS: Builtin[] = [
  ...PIECES,
  ...SEARCHES,
  ...ENCODINGS,
  ...CHARACTER_TESTS,
];
