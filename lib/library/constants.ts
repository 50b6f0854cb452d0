import type { NativeClass } from "../runtime/classes.ts";
import { TYPE_CODES } from "../runtime/types.ts";
import { CompareMode } from "./comparing/compare.ts";
import { CLASS_CODE } from "./conversions/conversion_functions.ts";
import { NAMED_FORMATS } from "./format/format.ts";
import { DAY_NAMES } from "./format/format_date.ts";
import { Period } from "./dates/periods.ts";
import { staticClass } from "../runtime/static_class.ts";

function numbered(names: readonly string[], first: number): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [name, first + index]));
}

function constants(): Record<string, number | string> {
  const { Void: _, ...types } = TYPE_CODES;
  return {
    ...types,
    Function: 13,
    Class: CLASS_CODE,
    ...CompareMode,
    ...Period,
    ...numbered(DAY_NAMES, 0),
    ...numbered(Object.keys(NAMED_FORMATS), 1),
    ...numbered(["File", "Directory", "Device", "Pipe", "Socket", "Link"], 1),
    ...numbered(["LittleEndian", "BigEndian"], 0),
    ...numbered(["Unix", "Windows", "Mac"], 0),
    Read: 1,
    Write: 2,
    Exec: 4,
    Input: 17,
    Output: 18,
    NewLine: "\n",
    Lf: "\n",
    Cr: "\r",
    CrLf: "\r\n",
    Tab: "\t",
  };
}

export const GB: NativeClass = staticClass(
  "gb",
  "Constants for types, comparisons, formats, periods, kinds of file and line ends.",
  () =>
    Object.entries(constants()).map((
      [name, value],
    ) => [name, `Const ${name} As ${typeof value === "string" ? "String" : "Integer"}`, value]),
);
