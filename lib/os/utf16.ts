import { type Bytes, fromText, toBuffer } from "./bytes.ts";

export type Utf16 = "utf-16le" | "utf-16be";

/** The UTF-16 that a byte order mark at the start announces. */
export function markedUtf16(bytes: Bytes): Utf16 | undefined {
  if (bytes.startsWith("\xff\xfe")) return "utf-16le";
  return bytes.startsWith("\xfe\xff") ? "utf-16be" : undefined;
}

/** The same text in UTF-8, without the mark. */
export function fromUtf16(bytes: Bytes, encoding: Utf16): Bytes {
  return fromText(new TextDecoder(encoding).decode(toBuffer(bytes)));
}
