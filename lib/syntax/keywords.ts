const words = (text: string): string[] => text.split(" ");

/** Statements about files and processes. A program may well have the same name. */
const SYSTEM = words(
  "Chgrp Chmod Chown Close Copy Debug Error Exec Flush Input Kill Line Link Lock Mkdir Move Open " +
    "Output Randomize Read Rmdir Seek Shell Sleep Stop Swap Unlock Wait Write",
);

/** The words that start a statement. */
export const STATEMENT_KEYWORDS: readonly string[] = [
  ...words(
    "Assert Begin Break Case Catch Class Const Continue Create Dec Default Dim Do Done Else End " +
      "Endif Enum Event Exit Export Extern Fast Finally For Function GoSub Goto If Inc Include " +
      "Inherits Lambda Let Library Loop Module Next On Print Private Procedure Property Public " +
      "Quit Raise Repeat Return Select Static Struct Sub Try Unsafe Until Use Wend While With",
  ),
  ...SYSTEM,
];

/** The words that cannot name a variable, unless written in braces: `{Next}`. */
const RESERVED = words(
  "And As ByRef Div DownTo Else Endif False For In Is Like Me Mod New Not Null Or Step Super " +
    "Then To True Xor",
);

export const KEYWORDS: readonly string[] = [
  ...new Set([
    ...STATEMENT_KEYWORDS,
    ...RESERVED,
    ...words("Append Begins Each Ends From Last Match Memory Optional Peek Pipe Watch"),
  ]),
].sort();

const lower = (list: readonly string[]) => new Set(list.map((word) => word.toLowerCase()));

export const STARTS_STATEMENT: ReadonlySet<string> = lower(STATEMENT_KEYWORDS);
export const MAY_BE_PROGRAM: ReadonlySet<string> = lower(SYSTEM);
export const IS_RESERVED: ReadonlySet<string> = lower(RESERVED);
