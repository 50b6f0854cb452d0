// From a file's bytes to source text.
import { type Bytes, fromBuffer } from "../os/bytes.ts";
import { fromUtf16, markedUtf16, type Utf16 } from "../os/utf16.ts";
import { type Source, SourceError } from "./source.ts";

export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

/** UTF-16 shows itself by its mark, or by the zero halves of its first ASCII characters. */
function utf16Encoding(bytes: Bytes): Utf16 | undefined {
  if (/^([^\0]\0){2}/.test(bytes)) return "utf-16le";
  return /^(\0[^\0]){2}/.test(bytes) ? "utf-16be" : markedUtf16(bytes);
}

function refusal(name: Bytes, why: Bytes): SourceError {
  return new SourceError(why, { source: { name, text: "" }, start: 0, end: 0 });
}

export function tooLarge(name: Bytes): SourceError {
  return refusal(name, "The script is larger than the limit of 16 MiB");
}

/** A file's bytes as source text, whatever byte order mark and line ends its editor gave it. */
export function decodeSource(name: Bytes, data: Bytes | Uint8Array): Source {
  if (data.length > MAX_SOURCE_BYTES) throw tooLarge(name);
  const bytes = typeof data === "string" ? data : fromBuffer(data);
  const encoding = utf16Encoding(bytes);
  let text = encoding ? fromUtf16(bytes, encoding) : bytes;
  if (text.startsWith("\xef\xbb\xbf")) text = text.slice(3);
  if (text.slice(0, 512).includes("\0")) {
    throw refusal(name, "This is not a text file in UTF-8 or UTF-16");
  }
  text = text.includes("\n") ? text.replace(/\r+(?=\n|$)/g, "") : text.replaceAll("\r", "\n");
  return { name, text };
}
