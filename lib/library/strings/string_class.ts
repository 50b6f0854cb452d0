// The class `String`, which counts UTF-8 characters.
import { type Bytes, isAscii } from "../../os/bytes.ts";
import type { Implementation, NativeClass } from "../../runtime/classes.ts";
import { badArgument } from "../../runtime/errors.ts";
import { CompareMode, compareStrings } from "../comparing/compare.ts";
import { forLastText } from "../text/memo.ts";
import { staticClass } from "../../runtime/static_class.ts";
import { findFirst, findLast } from "./strings.ts";
import { changeCase, characterEnd, charactersOf, codeAt, encodeCode } from "../text/utf8.ts";

/** Counts the bytes that do not continue a character. */
const length = forLastText((text): number => {
  if (isAscii(text)) return text.length;
  let count = 0;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) & 0xc0) !== 0x80) count++;
  return count;
});

function left(text: Bytes, length = 1): Bytes {
  const characters = charactersOf(text);
  return characters.slice(0, length < 0 ? characters.count + length : length);
}

function right(text: Bytes, length = 1): Bytes {
  const characters = charactersOf(text);
  return characters.slice(length < 0 ? -length : characters.count - length, characters.count);
}

function mid(text: Bytes, start: number, length = text.length): Bytes {
  if (start < 1) badArgument();
  const characters = charactersOf(text);
  return characters.slice(start - 1, (length < 0 ? characters.count : start - 1) + length);
}

/** The position of the byte with which a character starts. */
function position(text: Bytes, index: number): number {
  return index <= 0 ? 0 : charactersOf(text).offsetOf(index - 1) + 1;
}

/** The index of the character to which a byte belongs. */
function indexAt(text: Bytes, byte: number): number {
  return charactersOf(text).countBefore(byte);
}

const folded = forLastText(upper);

function searchWith(find: typeof findFirst): typeof findFirst {
  return (text, sought, from = 0, mode = 0) => {
    if (mode === CompareMode.IgnoreCase) [text, sought] = [folded(text), upper(sought)];
    return indexAt(text, find(text, sought, position(text, from)));
  };
}

function code(text: Bytes, index = 1): number {
  if (index < 1 || index > text.length) return 0;
  const offset = charactersOf(text).offsetOf(index - 1);
  return offset < text.length ? codeAt(text, offset) : -1;
}

function character(code: number): Bytes {
  return code > 0 ? encodeCode(code) : "";
}

function upper(text: Bytes): Bytes {
  return changeCase(text, true);
}

function lower(text: Bytes): Bytes {
  return changeCase(text, false);
}

function upperFirst(text: Bytes): Bytes {
  const end = characterEnd(text, 0);
  return upper(text.slice(0, end)) + text.slice(end);
}

/** Surrogates and the codes that Unicode sets aside as noncharacters are not valid. */
function isValid(text: Bytes): boolean {
  for (let at = 0, end; at < text.length; at = end) {
    end = characterEnd(text, at);
    const code = codeAt(text, at);
    if (code < 0 || code > 0x10ffff || (code >= 0x80 && end === at + 1)) return false;
    if ((code >= 0xd800 && code <= 0xdfff) || (code >= 0xfdd0 && code <= 0xfdef)) return false;
    if ((code & 0xfffe) === 0xfffe) return false;
  }
  return true;
}

function compare(a: Bytes, b: Bytes, mode = 0): number {
  return compareStrings(a, b, mode & ~CompareMode.Like | CompareMode.Language);
}

const PART = "(String As String, Optional Length As Integer) As String";
const CHANGE = "(String As String) As String";
const SEARCH =
  "(String As String, Pattern As String, Optional From As Integer, Mode As Integer) As Integer";

const METHODS: [names: string[], signature: string, code: Implementation][] = [
  [["Len"], "(String As String) As Integer", length],
  [["Left", "Left$"], PART, left],
  [["Right", "Right$"], PART, right],
  [
    ["Mid", "Mid$"],
    "(String As String, Start As Integer, Optional Length As Integer) As String",
    mid,
  ],
  [["UCase", "UCase$", "Upper", "Upper$"], CHANGE, upper],
  [["LCase", "LCase$", "Lower", "Lower$"], CHANGE, lower],
  [["UCaseFirst", "UCaseFirst$"], CHANGE, upperFirst],
  [["InStr"], SEARCH, searchWith(findFirst)],
  [["RInStr"], SEARCH, searchWith(findLast)],
  [["Pos", "Byte"], "(String As String, Index As Integer) As Integer", position],
  [["Index"], "(String As String, Byte As Integer) As Integer", indexAt],
  [["Chr", "Chr$"], "(Unicode As Integer) As String", character],
  [["Code"], "(String As String, Optional Index As Integer) As Integer", code],
  [["IsValid"], "(String As String) As Boolean", isValid],
  [["Comp"], "(String As String, String2 As String, Optional Mode As Integer) As Integer", compare],
];

export const STRING_CLASS: NativeClass = staticClass(
  "String",
  "String functions that count UTF-8 characters, where the plain ones count bytes.",
  () =>
    METHODS.flatMap(([names, signature, code]) =>
      names.map((name) => [name, `Static ${name}${signature}`, code] as const)
    ),
);
